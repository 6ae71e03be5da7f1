//! The named constants.

use crate::Syntax;

/// A constant with a name of its own. `-oo` is `-1` times [`Infinity`](Self::Infinity).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Constant {
    /// Positive infinity.
    Infinity,
    /// Infinity with no direction, such as `1/0`.
    ComplexInfinity,
    /// No value, such as `0/0`.
    Nan,
    /// The imaginary unit.
    I,
    /// The ratio of a circle's circumference to its diameter.
    Pi,
    /// The base of the natural logarithm.
    E,
    /// The Euler-Mascheroni constant.
    EulerGamma,
    /// Catalan's constant.
    Catalan,
    /// Truth.
    True,
    /// Falsehood.
    False,
}

/// In the order of the variants.
pub(crate) const CONSTANTS: [(Constant, &str, &str); 10] = [
    (Constant::Infinity, "oo", "Infinity"),
    (Constant::ComplexInfinity, "zoo", "ComplexInfinity"),
    (Constant::Nan, "nan", "Indeterminate"),
    (Constant::I, "I", "I"),
    (Constant::Pi, "pi", "Pi"),
    (Constant::E, "E", "E"),
    (Constant::EulerGamma, "EulerGamma", "EulerGamma"),
    (Constant::Catalan, "Catalan", "Catalan"),
    (Constant::True, "True", "True"),
    (Constant::False, "False", "False"),
];

impl Constant {
    /// Every constant.
    pub fn all() -> impl Iterator<Item = Self> {
        CONSTANTS.iter().map(|row| row.0)
    }

    /// The constant's name in a syntax.
    pub fn name(self, syntax: Syntax) -> &'static str {
        let (_, sympy, wolfram) = CONSTANTS[self as usize];
        syntax.pick(sympy, wolfram)
    }

    pub(crate) fn named(name: &str, syntax: Syntax) -> Option<Self> {
        Self::all().find(|constant| constant.name(syntax) == name)
    }

    pub(crate) fn is_unbounded(self) -> bool {
        matches!(self, Self::Infinity | Self::ComplexInfinity | Self::Nan)
    }
}
