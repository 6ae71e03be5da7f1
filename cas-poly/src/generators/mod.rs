//! Expressions as polynomials: any subexpression that is not a sum, a product or a whole power of one
//! stands for a variable.
//!
//! Powers of one base share a variable where they can. With `sqrt(x)` as a variable `x` is its square,
//! `exp(2*x + y)` is `exp(x)^2 * exp(y)`, and beside `2^x`, `4^x` is a square. All of that holds for
//! every complex value.

mod read;
mod scan;
mod write;

use cas_core::{Constant, Expr, Rational, View};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Poly, RationalFunction, Tower};

/// The expressions that the variables of some polynomials stand for.
///
/// ```
/// use cas_core::Expr;
/// use cas_poly::Generators;
///
/// let expr: Expr = "(exp(2*x) - 1)/(exp(x) + 1)".parse()?;
/// let mut generators = Generators::of([&expr]);
/// let fraction = generators.fraction(&expr).unwrap();
/// assert_eq!(generators.quotient(&fraction), "exp(x) - 1".parse()?);
/// # Ok::<(), cas_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Generators {
    list: Vec<Generator>,
    /// The powers of variables that each factor met so far is.
    factors: FxHashMap<Expr, Option<Laurent>>,
    /// The variables of each base and unit.
    index: FxHashMap<(Expr, Expr), SmallVec<[usize; 1]>>,
    /// Whether a reciprocal of a sum is a variable, rather than a denominator.
    opaque_denominators: bool,
}

/// `base^(unit/root)`.
#[derive(Clone, Debug)]
struct Generator {
    base: Expr,
    unit: Expr,
    root: i64,
    expr: Expr,
}

type Laurent = SmallVec<[(usize, i64); 2]>;

/// `base^(multiple*unit)`.
struct Power {
    base: Expr,
    unit: Expr,
    multiple: Rational,
}

/// A power with a larger exponent or root is a variable of its own.
const LARGEST_EXPONENT: i64 = 1 << 30;
const LARGEST_ROOT: i64 = 1 << 12;

impl Generators {
    /// No generators yet. Reading an expression adds what it needs.
    pub fn new() -> Self {
        Self::default()
    }

    /// The generators of these expressions, in canonical order but with the constants last.
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Self {
        Self::new().scanned(exprs)
    }

    /// Like [`of`](Self::of), but `1/(x + 1)` is a generator, so that every denominator is one term.
    pub fn for_expansion(expr: &Expr) -> Self {
        Self { opaque_denominators: true, ..Self::new() }.scanned([expr])
    }

    /// What each variable stands for.
    pub fn exprs(&self) -> impl ExactSizeIterator<Item = &Expr> {
        self.list.iter().map(|generator| &generator.expr)
    }

    /// The variable that stands for `expr`.
    pub fn variable(&self, expr: &Expr) -> Option<usize> {
        self.exprs().position(|known| known == expr)
    }

    /// The relations of the generators that are roots of rational numbers, `I` among them.
    pub fn number_field(&self) -> Tower {
        let mut tower = Tower::default();
        for (variable, generator) in
            self.list.iter().enumerate().filter(|(_, generator)| generator.is_radical())
        {
            if let Some(base) = generator.base.as_rational() {
                let mut minimal = generator.relation(variable, &base.into());
                if base.is_negative() && !self.opaque_denominators {
                    // A primitive root of unity has the cyclotomic factor of the highest degree.
                    let factors = minimal.factor().factors.into_iter().map(|factor| factor.0);
                    minimal = factors.max_by_key(|factor| factor.degree(variable)).unwrap_or(minimal);
                }
                tower.adjoin(variable, minimal);
            }
        }
        tower
    }

    /// The relations of all generators that are roots, such as `sqrt(x + 1)`. This may add generators.
    pub fn radicals(&mut self) -> Option<Tower> {
        let mut relations = Vec::new();
        let mut variable = 0;
        while let Some(generator) = self.list.get(variable).cloned() {
            if generator.is_radical() && is_compound(&generator.base) {
                relations.push((generator.expr.depth(), variable, self.fraction(&generator.base)?));
            }
            if generator.is_radical()
                && !is_compound(&generator.base)
                && generator.base.as_rational().is_none()
            {
                // What was read as a power of its root gets a variable of its own.
                let known = self.variable(&generator.base);
                let base = known.unwrap_or_else(|| self.add(&generator.base, &generator.unit, 1));
                relations.push((0, variable, Poly::variable(base).into()));
            }
            variable += 1;
        }
        relations.sort();
        let mut tower = self.number_field();
        for (_, variable, base) in relations {
            // A root of its own power, as `sqrt(x^2)` may be read, has no relation to apply.
            if !base.numerator().has_variable(variable) && !base.denominator().has_variable(variable) {
                let base = tower.rationalize(base)?;
                tower.adjoin(variable, self.list[variable].relation(variable, &base));
            }
        }
        Some(tower)
    }

    fn add(&mut self, base: &Expr, unit: &Expr, root: i64) -> usize {
        let expr = base.pow(unit / root);
        self.index.entry((base.clone(), unit.clone())).or_default().push(self.list.len());
        self.list.push(Generator { base: base.clone(), unit: unit.clone(), root, expr });
        self.list.len() - 1
    }

    /// The powers whose product `factor` is, or `None` if it is a number or is to be taken apart.
    fn powers(&self, factor: &Expr) -> Option<SmallVec<[Power; 2]>> {
        let whole = |base: &Expr, multiple| {
            Some([Power { base: base.clone(), unit: Expr::one(), multiple }].into_iter().collect())
        };
        match factor.view() {
            View::Rational(_) | View::Add(_) | View::Mul(_) => None,
            View::Constant(Constant::I) => whole(&(-1).into(), Rational::new(1, 2)),
            View::Pow(base, exponent) if base.is_sum() && exponent.is_integer() => {
                let opaque = self.opaque_denominators && exponent.has_minus_sign();
                opaque.then(|| whole(factor, Rational::ONE))?
            }
            View::Pow(base, exponent) => {
                let power = |term: &Expr| {
                    let (multiple, unit) = term.coefficient_and_rest();
                    let fits = |n: &cas_core::Integer, most: i64| {
                        n.to_i64().is_some_and(|n| (-most..=most).contains(&n))
                    };
                    let small = fits(multiple.numerator(), LARGEST_EXPONENT / LARGEST_ROOT)
                        || (multiple.is_integer() && fits(multiple.numerator(), LARGEST_EXPONENT));
                    (small && fits(multiple.denominator(), LARGEST_ROOT)).then(|| Power {
                        base: base.clone(),
                        unit,
                        multiple,
                    })
                };
                let splits = !base.is_zero() && !exponent.has_float();
                let powers =
                    splits.then(|| exponent.terms().iter().map(power).collect::<Option<_>>()).flatten();
                powers.or_else(|| {
                    Some(
                        [Power { base: base.clone(), unit: exponent.clone(), multiple: Rational::ONE }]
                            .into_iter()
                            .collect(),
                    )
                })
            }
            _ => whole(factor, Rational::ONE),
        }
    }
}

impl Generator {
    fn is_radical(&self) -> bool {
        self.unit.is_one() && self.root > 1
    }

    fn relation(&self, variable: usize, base: &RationalFunction) -> Poly {
        base.denominator().shift(variable, self.root as u32) - base.numerator()
    }
}

/// Whether `base` is read through its parts, so that it is no power of its own root.
fn is_compound(base: &Expr) -> bool {
    matches!(base.view(), View::Add(_) | View::Mul(_) | View::Pow(..))
}
