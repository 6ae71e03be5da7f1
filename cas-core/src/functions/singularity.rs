//! What kind of function an entry is, and where it fails to be analytic.

use crate::{Expr, Property, View};

/// Functions that obey the same kind of identities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// The logarithm.
    Logarithm,
    /// The sine and its kin.
    Circular,
    /// The hyperbolic sine and its kin.
    Hyperbolic,
    /// The inverses of these two families, and Lambert's W.
    Inverse,
    /// The size, direction and parts of a complex number. None has a complex derivative.
    ComplexPart,
    /// Functions of real values that are defined by cases.
    Stepped,
    /// The gamma and beta functions.
    Gamma,
    /// The factorial and the binomial coefficient.
    Factorial,
    /// The other special functions.
    Special,
    /// A function that a program has added.
    Custom,
    /// Undefined functions, containers, relations and deferred operations.
    Other,
}

/// A set on which a call is not analytic, given by an expression in its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Singularity {
    /// A pole where the expression is 0.
    Pole(Expr),
    /// Poles where it is 0, -1, -2 and so on.
    Poles(Expr),
    /// A branch point where it is 0, and a cut where it is negative.
    Cut(Expr),
    /// A further branch point, or a point at which cuts meet, where it is 0.
    BranchPoint(Expr),
    /// For real arguments, a jump or corner where it is 0.
    Jump(Expr),
    /// Nothing is known of how the call depends on this argument.
    Unknown(Expr),
}

impl Singularity {
    /// The expression that gives the set.
    pub fn expr(&self) -> &Expr {
        let (Self::Pole(u)
        | Self::Poles(u)
        | Self::Cut(u)
        | Self::BranchPoint(u)
        | Self::Jump(u)
        | Self::Unknown(u)) = self;
        u
    }
}

impl Expr {
    /// All the singularities of the outermost operation, as a function of its arguments. `None` if they are
    /// not known, as for an undefined function: that is never a proof that there are none.
    ///
    /// ```
    /// use cas_core::{Expr, functions::Singularity};
    ///
    /// let call: Expr = "asin(2x)".parse()?;
    /// assert_eq!(call.singularities(), Some(vec![Singularity::Cut("1 - 4x^2".parse()?)]));
    /// assert_eq!("f(x)".parse::<Expr>()?.singularities(), None);
    /// # Ok::<(), cas_core::Error>(())
    /// ```
    pub fn singularities(&self) -> Option<Vec<Singularity>> {
        Some(match self.view() {
            View::Call(function, args) => function.definition().singularities?(args),
            View::Pow(base, exponent) if exponent.is(Property::Integer).is_yes() => {
                let is_plain = exponent.is(Property::Nonnegative).is_yes();
                if is_plain { Vec::new() } else { vec![Singularity::Pole(base.clone())] }
            }
            View::Pow(base, _) if !base.is(Property::Positive).is_yes() => {
                vec![Singularity::Cut(base.clone())]
            }
            _ => Vec::new(),
        })
    }

    /// Whether the outermost operation is one of several smooth functions, by cases.
    pub fn is_by_cases(&self) -> bool {
        let View::Call(function, _) = self.view() else { return false };
        function != super::DIRAC_DELTA
            && self
                .singularities()
                .is_some_and(|all| all.iter().any(|one| matches!(one, Singularity::Jump(_))))
    }
}

/// The cut along the negative axis that a power `z^nu` brings, unless `nu` is whole.
pub(super) fn cut_unless(is_whole: bool, z: &Expr) -> Vec<Singularity> {
    if is_whole { Vec::new() } else { vec![Singularity::Cut(z.clone())] }
}
