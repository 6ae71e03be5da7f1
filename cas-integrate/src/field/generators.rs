//! The generators of a field, their relations, and the reading of expressions.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use cas_core::{Complex64, Constant, Expr, Integer, Rational, View, budget};
use cas_poly::Poly;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Element, Prime, give_up};

/// The generator that is the variable of integration.
pub(crate) const X: usize = 0;
/// Roots of a higher degree are not related to their radicands.
const HIGHEST_ROOT: i64 = 60;

/// A field of rational functions, in symbols and in any other subexpressions that are met.
pub(crate) struct Field {
    generators: RefCell<Vec<Generator>>,
    /// For each radicand, the degree of a root of which all its roots that occur are powers.
    root_degrees: FxHashMap<Expr, i64>,
    pub(super) rendered: RefCell<FxHashMap<Poly, Expr>>,
}

struct Generator {
    expr: Expr,
    /// `(n, r)` if the generator's `n`-th power is `r`.
    relation: Option<(i32, Element)>,
}

/// A positive integer's small primes and what is left; anything else alone. Radicals are read by these, so
/// that `sqrt(6)` is known to be `sqrt(2)*sqrt(3)`.
pub(crate) fn small_primes(base: &Expr) -> Vec<Expr> {
    let Some(mut rest) = base.as_i64().filter(|n| *n > 1) else { return vec![base.clone()] };
    let mut parts = Vec::new();
    for prime in 2..100 {
        while rest % prime == 0 {
            parts.push(prime.into());
            rest /= prime;
        }
    }
    parts.extend((rest > 1).then(|| rest.into()));
    parts
}

fn as_root(expr: &Expr) -> Option<(Expr, Rational)> {
    match expr.view() {
        View::Constant(Constant::I) => Some(((-1).into(), Rational::new(1, 2))),
        View::Pow(base, exponent) => {
            exponent.as_rational().filter(|e| !e.is_integer()).map(|e| (base.clone(), e.clone()))
        }
        _ => None,
    }
}

impl Field {
    /// A field whose generator [`X`] is `x`, prepared for the radicals in `exprs`.
    pub(crate) fn new(exprs: &[&Expr]) -> Rc<Self> {
        let mut root_degrees: FxHashMap<Expr, i64> = FxHashMap::default();
        for expr in exprs {
            expr.any(|part| {
                if let Some((base, exponent)) = as_root(part) {
                    for radicand in small_primes(&base) {
                        let degree = root_degrees.entry(radicand).or_insert(1);
                        let common = exponent.denominator().lcm(&(*degree).into()).to_i64();
                        *degree = common.filter(|common| *common <= HIGHEST_ROOT).unwrap_or(*degree);
                    }
                }
                false
            });
        }
        let generators = vec![Generator { expr: crate::names::x().clone(), relation: None }].into();
        Rc::new(Self { generators, root_degrees, rendered: RefCell::default() })
    }

    pub(crate) fn generator_count(&self) -> usize {
        self.generators.borrow().len()
    }

    pub(crate) fn generator(&self, index: usize) -> Expr {
        self.generators.borrow()[index].expr.clone()
    }

    /// Whether some generator is a root, so that irreducible polynomials may still have common factors.
    pub(crate) fn has_relations(&self) -> bool {
        self.generators.borrow().iter().any(|generator| generator.relation.is_some())
    }

    /// Whether a generator other than [`X`] depends on `x`.
    pub(crate) fn hides_x(&self, element: &Element) -> bool {
        let generators = self.generators.borrow();
        (1..generators.len()).any(|index| crate::names::varies(&generators[index].expr) && element.has(index))
    }

    /// The handle that elements need if a generator is more than a symbol.
    pub(crate) fn handle(self: &Rc<Self>) -> Option<Rc<Self>> {
        self.generators
            .borrow()
            .iter()
            .any(|generator| generator.expr.as_symbol().is_none())
            .then(|| self.clone())
    }

    /// The generator's relation, if it has one that applies to this exponent.
    pub(super) fn relation(&self, index: usize, exponent: i32) -> Option<(i32, Element)> {
        self.generators.borrow()[index]
            .relation
            .as_ref()
            .filter(|(degree, _)| !(0..*degree).contains(&exponent))
            .cloned()
    }

    pub(super) fn unreduced_generator(&self, poly: &Poly) -> Option<usize> {
        self.generators.borrow().iter().enumerate().rposition(|(index, generator)| {
            generator.relation.as_ref().is_some_and(|(degree, _)| poly.degree(index) >= *degree as u32)
        })
    }

    /// What clears the last root from `divisor`, if that is a constant square root. Gives up if the divisor
    /// is zero by a relation that the field does not know, such as `log(4) = 2*log(2)`.
    pub(super) fn conjugate_of_divisor(&self, divisor: &Poly) -> Option<Poly> {
        let generators = self.generators.borrow();
        if divisor.variables().all(|index| generators[index].expr.as_symbol().is_some()) {
            return None;
        }
        let values: FxHashMap<usize, Complex64> =
            divisor.variables().map(|index| (index, sample(&generators[index].expr))).collect();
        let terms = divisor.terms().map(|term| {
            term.powers().map(|(index, count)| values[&index].powu(count)).product::<Complex64>()
                * term.coefficient().to_f64()
        });
        let (total, scale) =
            terms.fold((Complex64::ZERO, 0.0), |(total, scale), term| (total + term, scale + term.norm()));
        if total.norm() < 1e-12 * scale {
            give_up("a divisor may be zero");
        }
        let root = divisor.variables().filter(|index| generators[*index].relation.is_some()).last()?;
        let is_square_root = matches!(generators[root].relation, Some((2, _)));
        (is_square_root && !divisor.has_variable(X) && !crate::names::varies(&generators[root].expr))
            .then(|| divisor.substitute(root, &-Poly::variable(root)))
    }

    pub(crate) fn read(self: &Rc<Self>, expr: &Expr) -> Element {
        budget::tick();
        match expr.view() {
            View::Rational(value) => value.clone().into(),
            View::Add(terms) => {
                Element::sum(&budget::deeper(|| terms.iter().map(|term| self.read(term)).collect::<Vec<_>>()))
            }
            View::Mul(factors) => {
                factors.iter().fold(Element::one(), |product, factor| product * self.read(factor))
            }
            View::Constant(Constant::I) => self.read_power(&(-1).into(), &Rational::new(1, 2)),
            View::Pow(base, exponent) => exponent.terms().iter().fold(Element::one(), |product, term| {
                let (multiple, rest) = term.coefficient_and_rest();
                if rest.is_one() {
                    return product * self.read_power(base, &multiple);
                }
                let unit = base.pow(rest / multiple.denominator().clone());
                let count = small(multiple.numerator());
                product
                    * if unit.base_and_exponent().0 == base {
                        self.opaque(&unit, None)
                    } else {
                        self.read(&unit)
                    }
                    .pow(count)
            }),
            _ => self.opaque(expr, None),
        }
    }

    fn read_power(self: &Rc<Self>, base: &Expr, exponent: &Rational) -> Element {
        if exponent.is_integer() {
            return budget::deeper(|| self.read(base)).pow(small(exponent.numerator()));
        }
        small_primes(base).iter().fold(Element::one(), |product, radicand| {
            let own = small(exponent.denominator());
            let degree = self
                .root_degrees
                .get(radicand)
                .map(|degree| *degree as i32)
                .filter(|degree| degree % own == 0);
            let degree = degree.unwrap_or(own);
            let root = self.opaque(&radicand.pow(Expr::fraction(1, degree.into())), Some((degree, radicand)));
            product * root.pow(small((exponent * Rational::from(degree)).numerator()))
        })
    }

    fn opaque(self: &Rc<Self>, expr: &Expr, root_of: Option<(i32, &Expr)>) -> Element {
        let known = self.generators.borrow().iter().position(|generator| generator.expr == *expr);
        let index = known.unwrap_or_else(|| {
            let relation = root_of.map(|(degree, radicand)| {
                (degree, budget::deeper(|| self.read(radicand)).factored().detached())
            });
            let mut generators = self.generators.borrow_mut();
            generators.push(Generator { expr: expr.clone(), relation });
            generators.len() - 1
        });
        Element::power_of(Prime::Generator(index), 1, expr.as_symbol().is_none().then(|| self.clone()))
    }
}

fn small(n: &Integer) -> i32 {
    n.to_i64().and_then(|n| i32::try_from(n).ok()).unwrap_or_else(|| give_up("an exponent is too large"))
}

/// A value in general position, the same on every run.
pub(crate) fn sample_of(unknown: impl std::hash::Hash) -> Complex64 {
    let hash = FxBuildHasher.hash_one(unknown).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    Complex64::new(0.5 + (hash >> 44) as f64 / 2e6, 0.1 + ((hash >> 20) & 0xf_ffff) as f64 / 3e6)
}

/// The value at the sample point. What cannot be evaluated counts as one more symbol.
fn sample(expr: &Expr) -> Complex64 {
    expr.to_complex(|symbol| Some(sample_of(symbol))).unwrap_or_else(|| sample_of(expr))
}
