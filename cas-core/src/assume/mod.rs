//! Assumptions about symbols, and what follows from them.

mod infer;
mod interval;
#[cfg(test)]
mod tests;
mod values;

use std::ops::{BitAnd, BitOr, Not};

pub(crate) use values::Values;

use crate::Expr;

/// The answer to a question that may not be settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Truth {
    /// It holds for all allowed values.
    Yes,
    /// It holds for no allowed value.
    No,
    /// Neither could be shown.
    Unknown,
}

impl Truth {
    /// Whether the answer is yes.
    pub fn is_yes(self) -> bool {
        self == Self::Yes
    }

    /// Whether the answer is no.
    pub fn is_no(self) -> bool {
        self == Self::No
    }
}

impl Not for Truth {
    type Output = Self;
    fn not(self) -> Self {
        if self == Self::Unknown { self } else { self.is_no().into() }
    }
}

impl BitAnd for Truth {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        if self.is_yes() || other.is_no() { other } else { self }
    }
}

impl BitOr for Truth {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        !(!self & !other)
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

/// Something that can be declared of a symbol and asked of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// On the real line.
    Real,
    /// Real and above 0.
    Positive,
    /// Real and below 0.
    Negative,
    /// Real and not below 0.
    Nonnegative,
    /// Real and not above 0.
    Nonpositive,
    /// Any complex value but 0.
    Nonzero,
    /// An integer.
    Integer,
    /// An even integer.
    Even,
    /// An odd integer.
    Odd,
    /// A real multiple of `I`, but not 0.
    Imaginary,
}

const PROPERTIES: [(Property, &str, Classes); 10] = [
    (Property::Real, "real", REAL),
    (Property::Positive, "positive", POSITIVE),
    (Property::Negative, "negative", NEGATIVE),
    (Property::Nonnegative, "nonnegative", POSITIVE | ZERO),
    (Property::Nonpositive, "nonpositive", NEGATIVE | ZERO),
    (Property::Nonzero, "nonzero", NONZERO),
    (Property::Integer, "integer", INTEGER),
    (Property::Even, "even", EVEN),
    (Property::Odd, "odd", ODD),
    (Property::Imaginary, "imaginary", IMAGINARY),
];

impl Property {
    /// Every property.
    pub fn all() -> impl Iterator<Item = Self> {
        PROPERTIES.iter().map(|row| row.0)
    }

    /// The property's name in `declare` and in conditions.
    pub fn name(self) -> &'static str {
        PROPERTIES[self as usize].1
    }

    /// The property with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|property| property.name() == name)
    }

    fn classes(self) -> Classes {
        PROPERTIES[self as usize].2
    }
}

/// The complex plane falls into nine classes: 0; on each side of it the even integers, the odd integers
/// and the other real numbers; the imaginary numbers; and the rest. This is a set of them.
type Classes = u16;
const ZERO: Classes = 1;
const POSITIVE: Classes = 0b0000_1110;
const NEGATIVE: Classes = 0b0111_0000;
const EVEN: Classes = 0b0001_0011;
const ODD: Classes = 0b0010_0100;
const REAL: Classes = ZERO | POSITIVE | NEGATIVE;
const INTEGER: Classes = EVEN | ODD;
const IMAGINARY: Classes = 0b1000_0000;
const ANY: Classes = 0b1_1111_1111;
const NONREAL: Classes = ANY & !REAL;
const NONZERO: Classes = ANY & !ZERO;

/// The values that a symbol may take. The default allows every complex number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Assumptions(Classes);

impl Default for Assumptions {
    fn default() -> Self {
        Self(ANY)
    }
}

impl Assumptions {
    /// These assumptions and one more, or `None` if they contradict it.
    pub fn and(self, property: Property) -> Option<Self> {
        Some(Self(self.0 & property.classes())).filter(|left| left.0 != 0)
    }
}

impl From<Property> for Assumptions {
    fn from(property: Property) -> Self {
        Self(property.classes())
    }
}

impl Expr {
    /// Whether the value has `property`, for all values that the symbols' assumptions allow and at
    /// which it is finite.
    pub fn is(&self, property: Property) -> Truth {
        match infer::classes(self) {
            classes if classes & !property.classes() == 0 => Truth::Yes,
            classes if classes & property.classes() == 0 => Truth::No,
            _ => Truth::Unknown,
        }
    }
}
