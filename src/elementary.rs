//! Symbols and the common functions, for writing expressions in Rust.

use cas_core::{Expr, functions};

/// A complex symbol for each name.
///
/// ```
/// use cas::prelude::*;
///
/// let [x, y] = symbols(["x", "y"]);
/// assert_eq!((sin(&x) * 2 + sqrt(y)).to_string(), "sqrt(y) + 2*sin(x)");
/// ```
pub fn symbols<const N: usize>(names: [&str; N]) -> [Expr; N] {
    names.map(Expr::symbol)
}

macro_rules! functions_of_one {
    ($($name:ident $entry:ident),+) => {$(
        #[doc = concat!("`", stringify!($name), "(z)`, on its principal branch.")]
        pub fn $name(z: impl Into<Expr>) -> Expr {
            functions::$entry.call([z.into()])
        }
    )+};
}

functions_of_one!(
    sqrt SQRT, exp EXP, log LOG, abs ABS, sign SIGN, floor FLOOR, ceiling CEILING,
    sin SIN, cos COS, tan TAN, cot COT, sec SEC, csc CSC, asin ASIN, acos ACOS, atan ATAN,
    sinh SINH, cosh COSH, tanh TANH, asinh ASINH, acosh ACOSH, atanh ATANH,
    gamma GAMMA, factorial FACTORIAL, erf ERF
);

/// The equation `left == right`.
pub fn equation(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    functions::EQUAL.call([left.into(), right.into()])
}
