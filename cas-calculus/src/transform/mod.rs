//! Integral transforms, and Fourier series. `docs/transforms.md` has the conventions.

mod builtins;
mod fourier;
mod fourier_series;
mod fractions;
mod laplace;
mod mellin;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use cas_core::decimals::{as_exact_as, exact};
use cas_core::functions::{AND, GREATER, INTEGRAL, PIECEWISE};
use cas_core::require::{require_scalar, require_variable};
use cas_core::{Error, Expr, Property, Result, Symbol, Truth, budget};
use cas_rules::{Library, context, embed};
use cas_simplify::tables::{BUILTINS, NAMES};
pub use fourier::{cosine_transform, fourier_transform, inverse_fourier_transform, sine_transform};
pub use fourier_series::{fourier_series, truncate};
pub use laplace::{inverse_laplace_transform, laplace_transform};
pub(crate) use mellin::by_convolution;
pub use mellin::{inverse_mellin_transform, mellin_transform};

static LAPLACE: Library =
    Library::new("laplace", embed!("laplace", "inverse_laplace"), &[builtins::BUILTINS, BUILTINS]);

/// The packs' name for the variable of a transform.
static S: LazyLock<Expr> = LazyLock::new(|| budget::suspended(|| Expr::symbol("_s")));

/// A transform, and where it holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transformed {
    /// The transform.
    pub value: Expr,
    /// The real part of the new variable must lie between these. Only Laplace and Mellin transforms have them.
    pub strip: [Expr; 2],
    /// A condition on the parameters that is sufficient.
    pub condition: Expr,
}

impl Transformed {
    fn everywhere(value: Expr) -> Self {
        let infinity = cas_core::parts::infinity();
        Self { value, strip: [-&infinity, infinity], condition: true.into() }
    }

    fn map(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        Self {
            value: change(&self.value),
            strip: self.strip.each_ref().map(&change),
            condition: change(&self.condition),
        }
    }
}

/// Runs a transform on the exact form of `f`, in the packs' variable `own`. Its result is in the other one.
fn transformed(
    what: &str,
    [f, from, to]: [&Expr; 3],
    own: &Expr,
    work: impl FnOnce(&Expr) -> Option<Transformed>,
) -> Result<Transformed> {
    require_variable(from)?;
    require_scalar(f).and(require_scalar(to))?;
    if to.has(from) || f.has(&S) || f.has(&NAMES.variable) {
        return Err(Error::domain(format!(
            "the new variable must differ from {from}, and the names _s and _x are reserved"
        )));
    }
    budget::guard(|| {
        let found = context::quietly(|| work(&exact(f).subs(from, own)));
        let found =
            found.filter(|found| !found.value.calls(INTEGRAL) || f.calls(INTEGRAL) || found.value.has(own));
        let found = found.ok_or_else(|| Error::unsupported(format!("no {what} of {f} is known")))?;
        let other = if *own == *S { &NAMES.variable } else { &*S };
        let named =
            found.map(|part| part.subs(other, to).replace(|bound| (bound == own).then(|| from.clone())));
        Ok(Transformed { value: as_exact_as(named.value.clone(), f)?, ..named })
    })
}

/// The result of `work` as it is, or else with the parameters of unknown sign taken to be positive, which becomes a
/// condition.
fn for_positive_parameters(f: &Expr, work: impl Fn(&Expr) -> Option<Transformed>) -> Option<Transformed> {
    work(f).or_else(|| {
        let is_open = |symbol: &Symbol| {
            let own = Expr::from(*symbol);
            own != *S && own != NAMES.variable && own.is(Property::Positive) == Truth::Unknown
        };
        let positive = |symbol: Symbol| {
            Some((Expr::from(symbol), symbol.assuming(symbol.assumptions().and(Property::Positive)?).into()))
        };
        let pairs: Vec<(Expr, Expr)> =
            f.free_symbols().into_iter().filter(is_open).filter_map(positive).collect();
        let back: Vec<_> = pairs.iter().map(|(old, new)| (new.clone(), old.clone())).collect();
        let found = (!pairs.is_empty()).then(|| work(&f.subs_all(&pairs)))??.map(|part| part.subs_all(&back));
        let signs = pairs.iter().map(|(old, _)| GREATER.call([old, &Expr::zero()]));
        Some(Transformed { condition: AND.call(signs.chain([found.condition.clone()])), ..found })
    })
}

/// A definite integral over the packs' variable, with the condition under which it is known.
fn integral(f: &Expr, low: &Expr, high: &Expr) -> Option<Transformed> {
    let value = crate::definite_integral(f, &NAMES.variable, low, high).ok()?;
    let (value, condition) = match value.args_of(PIECEWISE) {
        Some([known, other]) if other.calls(INTEGRAL) => (known.args()[0].clone(), known.args()[1].clone()),
        _ => (value, true.into()),
    };
    (!value.calls(INTEGRAL) && !value.has_infinity())
        .then(|| Transformed { condition, ..Transformed::everywhere(value) })
}
