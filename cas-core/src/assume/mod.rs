//! Assumptions about symbols, and what follows from them.

mod infer;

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
}

const PROPERTIES: [(Property, &str, u8); 9] = [
    (Property::Real, "real", REAL),
    (Property::Positive, "positive", POSITIVE),
    (Property::Negative, "negative", NEGATIVE),
    (Property::Nonnegative, "nonnegative", POSITIVE | ZERO),
    (Property::Nonpositive, "nonpositive", NEGATIVE | ZERO),
    (Property::Nonzero, "nonzero", !ZERO),
    (Property::Integer, "integer", EVEN | ODD),
    (Property::Even, "even", EVEN),
    (Property::Odd, "odd", ODD),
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

    fn classes(self) -> u8 {
        PROPERTIES[self as usize].2
    }
}

// The complex plane falls into eight classes: 0, the nonreal numbers, and on each side of 0 the even
// integers, the odd integers and the rest. What is known of a value is the set of classes it may be in.
const ZERO: u8 = 1;
const POSITIVE: u8 = 0b0000_1110;
const NEGATIVE: u8 = 0b0111_0000;
const EVEN: u8 = 0b0001_0011;
const ODD: u8 = 0b0010_0100;
const REAL: u8 = ZERO | POSITIVE | NEGATIVE;

/// The values that a symbol may take. The default allows every complex number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Assumptions(u8);

impl Default for Assumptions {
    fn default() -> Self {
        Self(u8::MAX)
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
    /// Whether the value has `property`, for all values that the symbols' assumptions allow.
    pub fn is(&self, property: Property) -> Truth {
        match infer::classes(self) {
            classes if classes & !property.classes() == 0 => Truth::Yes,
            classes if classes & property.classes() == 0 => Truth::No,
            _ => Truth::Unknown,
        }
    }
}
