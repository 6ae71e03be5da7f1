//! Plans BLAS and LAPACK calls for a matrix formula, and writes them as C.

use cas::prelude::*;

fn main() -> cas::Result<()> {
    let matrix = |name, shape| Expr::from(Symbol::new(name).matrix(shape));
    let x = matrix("X", MatrixType::new(2500, 500).with(MatrixProperty::FullRank));
    let y = matrix("y", MatrixType::new(2500, 1));

    let estimate = inverse(&(transpose(&x)? * &x))? * transpose(&x)? * y;
    let plan = kernels(&[(Expr::symbol("b"), estimate)])?;
    println!("{plan}\n\n{}", plan.to_c("least_squares")?);
    Ok(())
}
