//! The shape and properties of a real matrix, as declared of a symbol or inferred of a formula.

use std::fmt;

/// Something that may be known of a real matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatrixProperty {
    /// The rank is the smaller of the two sizes.
    FullRank,
    /// It equals its transpose.
    Symmetric,
    /// Symmetric and positive definite.
    Spd,
    /// Symmetric and positive semidefinite.
    Spsd,
    /// Zero off the diagonal.
    Diagonal,
    /// Zero above the diagonal.
    LowerTriangular,
    /// Zero below the diagonal.
    UpperTriangular,
    /// Ones on the diagonal.
    UnitDiagonal,
    /// The columns are orthonormal, or the rows if there are fewer of those.
    Orthogonal,
    /// The identity with its rows in some order.
    Permutation,
}

use MatrixProperty::*;

const NAMES: [(MatrixProperty, &str); 10] = [
    (FullRank, "full_rank"),
    (Symmetric, "symmetric"),
    (Spd, "spd"),
    (Spsd, "spsd"),
    (Diagonal, "diagonal"),
    (LowerTriangular, "lower_triangular"),
    (UpperTriangular, "upper_triangular"),
    (UnitDiagonal, "unit_diagonal"),
    (Orthogonal, "orthogonal"),
    (Permutation, "permutation"),
];

/// Premises and what follows from them, ordered so that one pass draws every conclusion.
const IMPLICATIONS: [(&[MatrixProperty], MatrixProperty); 12] = [
    (&[Permutation], Orthogonal),
    (&[Orthogonal], FullRank),
    (&[Diagonal], LowerTriangular),
    (&[Diagonal], UpperTriangular),
    (&[LowerTriangular, UpperTriangular], Diagonal),
    (&[LowerTriangular, UnitDiagonal], FullRank),
    (&[UpperTriangular, UnitDiagonal], FullRank),
    (&[Spd], Spsd),
    (&[Spd], FullRank),
    (&[Spsd, FullRank], Spd),
    (&[Spsd], Symmetric),
    (&[Diagonal], Symmetric),
];

impl MatrixProperty {
    /// Every property.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.into_iter().map(|row| row.0)
    }

    /// The name in a declaration.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// The property with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|property| property.name() == name)
    }

    /// Whether only a square matrix can have it.
    pub fn needs_square(self) -> bool {
        matches!(self, Symmetric | Spd | Spsd | Permutation)
    }
}

/// A shape with properties. A vector is a matrix of one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MatrixType {
    rows: u32,
    columns: u32,
    properties: u16,
}

impl MatrixType {
    /// A matrix of which only the shape is known.
    pub fn new(rows: u32, columns: u32) -> Self {
        Self { rows, columns, properties: 0 }
    }

    /// The number of rows.
    pub fn rows(self) -> u32 {
        self.rows
    }

    /// The number of columns.
    pub fn columns(self) -> u32 {
        self.columns
    }

    /// Whether there are as many rows as columns.
    pub fn is_square(self) -> bool {
        self.rows == self.columns
    }

    /// Whether the property is known to hold.
    pub fn has(self, property: MatrixProperty) -> bool {
        self.properties & 1 << property as u16 != 0
    }

    /// This type with the property and all that follows. One that the shape rules out is ignored.
    #[must_use]
    pub fn with(mut self, property: MatrixProperty) -> Self {
        if self.has(property) {
            return self;
        }
        self.add(property);
        for (premises, conclusion) in IMPLICATIONS {
            if premises.iter().all(|premise| self.has(*premise)) {
                self.add(conclusion);
            }
        }
        self
    }

    fn add(&mut self, property: MatrixProperty) {
        if self.is_square() || !property.needs_square() {
            self.properties |= 1 << property as u16;
        }
    }

    /// The type of the transpose.
    #[must_use]
    pub fn transposed(self) -> Self {
        let sides = 1 << LowerTriangular as u16 | 1 << UpperTriangular as u16;
        let flip = if self.has(LowerTriangular) == self.has(UpperTriangular) { 0 } else { sides };
        Self { rows: self.columns, columns: self.rows, properties: self.properties ^ flip }
    }
}

/// The shape, as `3x4`.
impl fmt::Display for MatrixType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.rows, self.columns)
    }
}
