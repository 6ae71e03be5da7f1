//! Newton's method on doubles, with the residuals and their Jacobian compiled together.

use cas::prelude::*;

fn main() -> cas::Result<()> {
    let unknowns = symbols(["x", "y"]);
    let residuals: [Expr; 2] = ["x^2 + y^2 - 4".parse()?, "exp(x*y) - x - 2".parse()?];
    let jacobian = Matrix::jacobian(&residuals, &unknowns)?;
    let system = Compiled::new(&[&residuals, jacobian.entries()].concat(), &unknowns)?;

    let (mut x, mut y) = (2.0, 1.0);
    for _ in 0..8 {
        let [f, g, a, b, c, d] = system.evaluate(&[x, y])?[..] else {
            unreachable!("six outputs were compiled")
        };
        let determinant = a * d - b * c;
        x -= (d * f - b * g) / determinant;
        y -= (a * g - c * f) / determinant;
    }
    println!("x = {x}, y = {y}\n\n{}", system.to_rust("system")?);
    Ok(())
}
