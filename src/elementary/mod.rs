//! Symbols, constants and all functions, for writing expressions in Rust.

#[rustfmt::skip]
mod table;

use cas_core::{Constant, Expr, Function, Property, Symbol, Syntax, functions};
pub use table::*;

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

macro_rules! constants {
    ($($(#[$doc:meta])+ $name:ident $constant:ident;)+) => {$(
        $(#[$doc])+
        pub fn $name() -> Expr {
            Constant::$constant.into()
        }
    )+};
}

constants! {
    /// The ratio of a circle's circumference to its diameter.
    pi Pi;
    /// The base of the natural logarithm, `E`.
    euler_number E;
    /// `I`, whose square is -1.
    imaginary_unit I;
    /// Positive infinity, `oo`.
    infinity Infinity;
    /// The Euler-Mascheroni constant.
    euler_gamma EulerGamma;
    /// Catalan's constant.
    catalan_constant Catalan;
}

/// The symbol of this name of which the property is declared.
pub fn symbol_with(name: &str, property: Property) -> Expr {
    Symbol::new(name).assuming(property.into()).into()
}

/// The call of the table's function that has this name and takes these arguments.
fn call(name: &str, args: Vec<Expr>) -> Expr {
    let known = Function::named(name, Syntax::Sympy).iter().find(|function| function.accepts(args.len()));
    known.copied().unwrap_or_else(|| Function::undefined(name)).call(args)
}

/// The equation `left == right`.
pub fn equation(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    functions::EQUAL.call([left.into(), right.into()])
}
