//! Adds a function, and a rule that integrates it.

use cas::prelude::*;

const RULES: &str = "
symbols x
given a, b: free(_, x)

## The sigmoid is the derivative of log(1 + exp(z)).
sigmoid_of_linear: integrate(sigmoid(a_. + b_.*x), x) -> log(1 + exp(a + b*x))/b
";

fn main() -> cas::Result<()> {
    let sigmoid = FunctionBuilder::new("sigmoid(z)")
        .derivatives(&["sigmoid(z)*(1 - sigmoid(z))"])
        .numeric(|z| 1.0 / (1.0 + (-z).exp()))
        .build()?;
    let [t] = symbols(["t"]);
    let slope = sigmoid.call([2 * &t]).diff(&t);
    println!("{slope}");
    println!("{:?} at 0", Compiled::new(&[slope], &[t])?.evaluate(&[0.0])?);

    let mut session = Session::new();
    session.add_function(sigmoid)?;
    session.load_rules("sigmoid.rules", RULES)?;
    if let Some(integral) = session.execute("integrate(3*sigmoid(2t + 1) + t, t)")? {
        println!("{integral}");
    }
    Ok(())
}
