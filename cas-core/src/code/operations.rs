//! The operations on doubles, each with its spelling in C and in Rust. `$0` and `$1` stand for the operands.

pub(super) struct Operation<F> {
    pub name: &'static str,
    pub run: F,
    pub c: &'static str,
    pub rust: &'static str,
}

pub(super) type Unary = Operation<fn(f64) -> f64>;
pub(super) type Binary = Operation<fn(f64, f64) -> f64>;

const fn unary(name: &'static str, run: fn(f64) -> f64, c: &'static str, rust: &'static str) -> Unary {
    Operation { name, run, c, rust }
}

const fn binary(name: &'static str, run: fn(f64, f64) -> f64, c: &'static str, rust: &'static str) -> Binary {
    Operation { name, run, c, rust }
}

#[rustfmt::skip]
pub(super) static UNARY: &[Unary] = &[
    unary("Neg", |a| -a, "-$0", "-$0"),
    unary("Not", |a| 1.0 - a, "1.0 - $0", "1.0 - $0"),
    unary("sqrt", f64::sqrt, "sqrt($0)", "f64::sqrt($0)"),
    unary("exp", f64::exp, "exp($0)", "f64::exp($0)"),
    unary("log", f64::ln, "log($0)", "f64::ln($0)"),
    unary("Abs", f64::abs, "fabs($0)", "f64::abs($0)"),
    unary("sign", |a| if a == 0.0 { a } else { a.signum() }, "($0 > 0) - ($0 < 0)", "f64::from($0 > 0.0) - f64::from($0 < 0.0)"),
    unary("Heaviside", |a| if a == 0.0 { 0.5 } else { (a.signum() + 1.0) / 2.0 }, "($0 > 0) + ($0 == 0) / 2.0", "f64::from($0 > 0.0) + f64::from($0 == 0.0) / 2.0"),
    unary("floor", f64::floor, "floor($0)", "f64::floor($0)"),
    unary("ceiling", f64::ceil, "ceil($0)", "f64::ceil($0)"),
    unary("sin", f64::sin, "sin($0)", "f64::sin($0)"),
    unary("cos", f64::cos, "cos($0)", "f64::cos($0)"),
    unary("tan", f64::tan, "tan($0)", "f64::tan($0)"),
    unary("cot", |a| 1.0 / a.tan(), "1.0 / tan($0)", "1.0 / f64::tan($0)"),
    unary("sec", |a| 1.0 / a.cos(), "1.0 / cos($0)", "1.0 / f64::cos($0)"),
    unary("csc", |a| 1.0 / a.sin(), "1.0 / sin($0)", "1.0 / f64::sin($0)"),
    unary("sinh", f64::sinh, "sinh($0)", "f64::sinh($0)"),
    unary("cosh", f64::cosh, "cosh($0)", "f64::cosh($0)"),
    unary("tanh", f64::tanh, "tanh($0)", "f64::tanh($0)"),
    unary("coth", |a| 1.0 / a.tanh(), "1.0 / tanh($0)", "1.0 / f64::tanh($0)"),
    unary("sech", |a| 1.0 / a.cosh(), "1.0 / cosh($0)", "1.0 / f64::cosh($0)"),
    unary("csch", |a| 1.0 / a.sinh(), "1.0 / sinh($0)", "1.0 / f64::sinh($0)"),
    unary("asin", f64::asin, "asin($0)", "f64::asin($0)"),
    unary("acos", f64::acos, "acos($0)", "f64::acos($0)"),
    unary("atan", f64::atan, "atan($0)", "f64::atan($0)"),
    unary("acot", |a| a.recip().atan(), "atan(1.0 / $0)", "f64::atan(1.0 / $0)"),
    unary("asec", |a| a.recip().acos(), "acos(1.0 / $0)", "f64::acos(1.0 / $0)"),
    unary("acsc", |a| a.recip().asin(), "asin(1.0 / $0)", "f64::asin(1.0 / $0)"),
    unary("asinh", f64::asinh, "asinh($0)", "f64::asinh($0)"),
    unary("acosh", f64::acosh, "acosh($0)", "f64::acosh($0)"),
    unary("atanh", f64::atanh, "atanh($0)", "f64::atanh($0)"),
    unary("acoth", |a| a.recip().atanh(), "atanh(1.0 / $0)", "f64::atanh(1.0 / $0)"),
    unary("asech", |a| a.recip().acosh(), "acosh(1.0 / $0)", "f64::acosh(1.0 / $0)"),
    unary("acsch", |a| a.recip().asinh(), "asinh(1.0 / $0)", "f64::asinh(1.0 / $0)"),
];

#[rustfmt::skip]
pub(super) static BINARY: &[Binary] = &[
    binary("Add", |a, b| a + b, "$0 + $1", "$0 + $1"),
    binary("Mul", |a, b| a * b, "$0 * $1", "$0 * $1"),
    binary("Div", |a, b| a / b, "$0 / $1", "$0 / $1"),
    binary("Pow", f64::powf, "pow($0, $1)", "f64::powf($0, $1)"),
    binary("Mod", |a, b| a - b * (a / b).floor(), "$0 - $1 * floor($0 / $1)", "$0 - $1 * f64::floor($0 / $1)"),
    binary("Max", f64::max, "fmax($0, $1)", "f64::max($0, $1)"),
    binary("Min", f64::min, "fmin($0, $1)", "f64::min($0, $1)"),
    binary("atan2", f64::atan2, "atan2($0, $1)", "f64::atan2($0, $1)"),
    binary("And", f64::min, "fmin($0, $1)", "f64::min($0, $1)"),
    binary("Or", f64::max, "fmax($0, $1)", "f64::max($0, $1)"),
    binary("Eq", |a, b| (a == b).into(), "$0 == $1", "f64::from($0 == $1)"),
    binary("Ne", |a, b| (a != b).into(), "$0 != $1", "f64::from($0 != $1)"),
    binary("Lt", |a, b| (a < b).into(), "$0 < $1", "f64::from($0 < $1)"),
    binary("Le", |a, b| (a <= b).into(), "$0 <= $1", "f64::from($0 <= $1)"),
    binary("Gt", |a, b| (a > b).into(), "$0 > $1", "f64::from($0 > $1)"),
    binary("Ge", |a, b| (a >= b).into(), "$0 >= $1", "f64::from($0 >= $1)"),
];

/// Special functions that C's `math.h` has, and Rust's library does not.
pub(super) const ONLY_IN_C: [(&str, &str); 3] =
    [("erf", "erf($0)"), ("erfc", "erfc($0)"), ("gamma", "tgamma($0)")];
