//! The generators of a field, their relations, and the reading of expressions.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use cas_core::{Complex64, Constant, Expr, Integer, Rational, Truth, View, budget};
use rustc_hash::FxHashMap;

use super::zeros::refuse_division;
use super::{Element, Prime, X, too_large};
use crate::Poly;

/// Roots of a higher degree are not related to their radicands.
const HIGHEST_ROOT: i64 = 60;

/// A field of rational functions, in symbols and in any other subexpressions that are met.
///
/// ```
/// use cas_core::Expr;
/// use cas_poly::Field;
///
/// let expr: Expr = "1/(sqrt(2) - 1) + (x^2 - 1)/(x + 1)".parse()?;
/// let field = Field::new(&Expr::symbol("x"), &[&expr], Expr::equals_zero);
/// assert_eq!(field.render(&field.read(&expr)), "x + sqrt(2)".parse()?);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub struct Field {
    pub(super) is_zero: fn(&Expr) -> Truth,
    clears_all_divisors: Cell<bool>,
    pub(super) generators: RefCell<Vec<Generator>>,
    /// For each radicand, the degree of a root of which all its roots that occur are powers.
    root_degrees: FxHashMap<Expr, i64>,
    pub(super) rendered: RefCell<FxHashMap<Poly, Expr>>,
}

pub(super) struct Generator {
    pub expr: Expr,
    /// Whether it depends on the main variable.
    pub varies: bool,
    pub sample: OnceCell<Complex64>,
    /// `(n, r)` if the generator's `n`-th power is `r`.
    relation: Option<(i32, Element)>,
}

/// A positive integer's small primes and what is left; anything else alone. Radicals are read by these, so
/// that `sqrt(6)` is known to be `sqrt(2)*sqrt(3)`.
pub fn small_primes(base: &Expr) -> Vec<Expr> {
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
    /// The generator that is the main variable.
    pub const VARIABLE: usize = 0;

    /// A field with this main variable, prepared for the radicals in `exprs`. `is_zero` decides about the
    /// constants whose terms cancel at a sample point.
    pub fn new(variable: &Expr, exprs: &[&Expr], is_zero: fn(&Expr) -> Truth) -> Rc<Self> {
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
        let main =
            Generator { expr: variable.clone(), varies: true, sample: OnceCell::new(), relation: None };
        let (generators, rendered) = (vec![main].into(), RefCell::default());
        Rc::new(Self { is_zero, clears_all_divisors: false.into(), generators, root_degrees, rendered })
    }

    /// From now on, constant square roots are also cleared from divisors that have the main variable.
    pub fn clear_roots_from_all_divisors(&self) {
        self.clears_all_divisors.set(true);
    }

    /// The index of the generator for `expr`, which is taken whole and gets no relation.
    pub fn adjoin(self: &Rc<Self>, expr: &Expr) -> usize {
        self.index_of(expr, None)
    }

    /// The generator at `index`, as an element.
    pub fn element(self: &Rc<Self>, index: usize) -> Element {
        Element::power_of(Prime::Generator(index), 1, self.handle())
    }

    /// A polynomial in the generators, as an element.
    pub fn polynomial(self: &Rc<Self>, poly: Poly) -> Element {
        Element::from_poly(poly, self.handle())
    }

    /// How many generators there are so far.
    pub fn generator_count(&self) -> usize {
        self.generators.borrow().len()
    }

    /// What the generator at `index` stands for.
    pub fn generator(&self, index: usize) -> Expr {
        self.generators.borrow()[index].expr.clone()
    }

    /// Whether some generator is a root, so that irreducible polynomials may still have common factors.
    pub fn has_relations(&self) -> bool {
        self.generators.borrow().iter().any(|generator| generator.relation.is_some())
    }

    /// Whether there is a root or several other constants that are not symbols, which may be related.
    pub fn may_have_relations(&self) -> bool {
        let generators = self.generators.borrow();
        let mut constants = generators.iter().filter(|own| !own.varies && own.expr.as_symbol().is_none());
        self.has_relations() || constants.nth(1).is_some()
    }

    /// Whether a generator of `element` other than the main variable depends on that.
    pub fn hides_x(&self, element: &Element) -> bool {
        let generators = self.generators.borrow();
        (1..generators.len()).any(|index| generators[index].varies && element.has(index))
    }

    /// The handle that elements need if a generator is more than a symbol.
    pub fn handle(self: &Rc<Self>) -> Option<Rc<Self>> {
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

    /// What clears the last root from `divisor`, if that is a constant square root. Refuses a divisor that
    /// vanishes around the sample point, as `a - sqrt(a^2)` does.
    pub(super) fn conjugate_of_divisor(&self, divisor: &Poly) -> Option<Poly> {
        if self.may_vanish(divisor) {
            refuse_division();
        }
        let generators = self.generators.borrow();
        let root = divisor.variables().filter(|index| generators[*index].relation.is_some()).last()?;
        let is_square_root = matches!(generators[root].relation, Some((2, _)));
        (is_square_root
            && (self.clears_all_divisors.get() || !divisor.has_variable(X))
            && !generators[root].varies)
            .then(|| divisor.substitute(root, &-Poly::variable(root)))
    }

    /// `expr` as an element. What is not a sum, a product or a power becomes a generator.
    pub fn read(self: &Rc<Self>, expr: &Expr) -> Element {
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
        let prime = Prime::Generator(self.index_of(expr, root_of));
        Element::power_of(prime, 1, expr.as_symbol().is_none().then(|| self.clone()))
    }

    fn index_of(self: &Rc<Self>, expr: &Expr, root_of: Option<(i32, &Expr)>) -> usize {
        let known = self.generators.borrow().iter().position(|generator| generator.expr == *expr);
        known.unwrap_or_else(|| {
            let relation = root_of.map(|(degree, radicand)| {
                (degree, budget::deeper(|| self.read(radicand)).factored().detached())
            });
            let mut generators = self.generators.borrow_mut();
            let varies = expr.has(&generators[X].expr);
            generators.push(Generator { expr: expr.clone(), varies, sample: OnceCell::new(), relation });
            generators.len() - 1
        })
    }
}

fn small(n: &Integer) -> i32 {
    n.to_i64().and_then(|n| i32::try_from(n).ok()).unwrap_or_else(|| too_large("an exponent"))
}
