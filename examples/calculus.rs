//! Builds expressions with operators, and differentiates, integrates, expands and solves.

use cas::prelude::*;

fn main() -> cas::Result<()> {
    let [x] = symbols(["x"]);
    let f = x.pow(2) * exp(-&x);

    println!("derivative  {}", factor(f.diff(&x))?);
    println!("turning at  {}", Expr::list(solve(f.diff(&x), &x)?));
    println!("integral    {}", integrate(&f, &x)?);
    println!("area        {}", definite_integral(&f, &x, 0, Constant::Infinity)?);
    println!("series      {}", series(&f, &x, 0, 5)?);
    println!("peak        {}", approximate(f.subs(&x, 2), 30)?);
    Ok(())
}
