//! An integrand as a rational function of a tower of monomials, each with its derivative.
//!
//! A new exponential or primitive is first compared with the earlier ones, as Risch's structure theorems
//! say: it depends on them exactly if its derivative, or logarithmic derivative, is a combination of theirs.

use std::rc::Rc;

use cas_core::functions::{DERIVED, LOG, TAN, TANH};
use cas_core::{Constant, Expr, Integer, Rational, Symbol, View, budget};
use rustc_hash::FxHashMap;

use crate::exponential::to_exponentials;
use crate::field::{self, Element, Field, X};
use crate::names::{NAMES, varies, x};
use crate::shape::is_logarithmic;
use crate::trig::{Ratio, multiple_angle, sine_and_cosine};

const MOST_MONOMIALS: usize = 14;
/// How often the reading may start again with a finer unit for an exponent, an angle or a root.
const MOST_RESTARTS: usize = 8;
/// Higher multiples of an angle count as unrelated to it.
const HIGHEST_MULTIPLE: i64 = 6;

pub(super) enum Kind {
    /// Its derivative lies below it. A logarithm has its `argument`.
    Primitive { argument: Option<Element> },
    /// Its derivative is `rate` times itself.
    Exponential { rate: Element, logarithm: Option<Element> },
    /// Its power of this degree is `radicand`. The field does not know that, so that sums keep their factors.
    Root { degree: u32, radicand: Element },
    /// Anything else that has a derivative in the tower.
    Other,
    /// A derivative of an unknown function that only stands in the derivatives of others.
    Last,
}

pub(super) struct Monomial {
    /// Its generator in the field.
    pub index: usize,
    pub slope: Element,
    pub kind: Kind,
    /// What its unit is filed under, if a finer one may be needed.
    source: Expr,
}

/// How circular and hyperbolic functions are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Waves {
    /// As exponentials, for Risch's algorithm. Roots are then refused.
    Exponential,
    Real,
}

struct Angle {
    value: Element,
    source: Expr,
    hyperbolic: bool,
    /// The cosine is 1 beside the tangent, if nothing else of the angle occurs.
    sine_and_cosine: [Element; 2],
}

pub(super) struct Tower {
    pub field: Rc<Field>,
    /// From `x` upwards.
    pub monomials: Vec<Monomial>,
    /// Generators for what is only locally constant, as `log(x^2) - 2*log(x)` is, and their values.
    pub local_constants: Vec<(usize, Element)>,
    /// Whether the monomials are known to be elementary and independent.
    pub is_regular: bool,
    integrand: Expr,
    waves: Waves,
    angles: Vec<Angle>,
    known: FxHashMap<Expr, Element>,
    /// By what to divide the exponent or angle of each source. The cosine's symbol is here once tangents
    /// alone have not sufficed.
    divisors: FxHashMap<Expr, Integer>,
    must_restart: bool,
    /// The generators whose derivatives are being read, and whether those have led back to them.
    open: Vec<(Expr, Element, bool)>,
}

impl Tower {
    /// The tower of `integrand` and `others`, and all these as its elements. Another that does not fit is 0.
    pub(super) fn of(integrand: &Expr, others: &[Expr], waves: Waves) -> Option<(Self, Vec<Element>)> {
        let mut divisors = FxHashMap::default();
        for _ in 0..MOST_RESTARTS {
            let mut tower = Self::new(integrand, waves, divisors);
            let mut elements: Vec<Element> = tower.read(integrand).into_iter().collect();
            if elements.is_empty() && !tower.must_restart {
                return None;
            }
            for other in others {
                elements.push(if tower.must_restart { None } else { tower.read(other) }.unwrap_or_default());
            }
            if !tower.must_restart {
                return Some((tower, elements));
            }
            divisors = tower.divisors;
        }
        None
    }

    fn new(integrand: &Expr, waves: Waves, divisors: FxHashMap<Expr, Integer>) -> Self {
        let field = field::of(&[integrand]);
        field.clear_roots_from_all_divisors();
        let kind = Kind::Primitive { argument: None };
        Self {
            known: FxHashMap::from_iter([(x().clone(), field.element(X))]),
            field,
            monomials: vec![Monomial { index: X, slope: Element::one(), kind, source: x().clone() }],
            local_constants: Vec::new(),
            is_regular: true,
            integrand: integrand.clone(),
            waves,
            angles: Vec::new(),
            divisors,
            must_restart: false,
            open: Vec::new(),
        }
    }

    fn read(&mut self, expr: &Expr) -> Option<Element> {
        if !varies(expr) {
            return Some(self.field.read(expr));
        }
        if let Some(known) = self.known.get(expr) {
            return Some(known.clone());
        }
        if let Some((_, element, is_circular)) = self.open.iter_mut().find(|open| open.0 == *expr) {
            *is_circular = true;
            return Some(element.clone());
        }
        let element = budget::deeper(|| self.read_new(expr))?;
        self.known.insert(expr.clone(), element.clone());
        Some(element)
    }

    fn read_all(&mut self, parts: &[Expr]) -> Option<Vec<Element>> {
        parts.iter().map(|part| self.read(part)).collect()
    }

    fn read_new(&mut self, expr: &Expr) -> Option<Element> {
        match (expr.view(), Ratio::call(expr)) {
            (_, Some(_)) if self.waves == Waves::Exponential => self.read(&to_exponentials(expr)),
            (_, Some((ratio, angle))) => {
                if ratio.powers.0 != -ratio.powers.1 && self.divisor(&NAMES.cosine).is_one() {
                    return self.refine(NAMES.cosine.clone(), &2.into());
                }
                let [sine, cosine] = self.wave(ratio.hyperbolic, angle)?;
                Some(sine.pow(ratio.powers.0 as i32) * cosine.pow(ratio.powers.1 as i32))
            }
            (View::Add(terms), _) => Some(Element::sum(&self.read_all(terms)?)),
            (View::Mul(factors), _) => self.read_all(factors)?.into_iter().reduce(|a, b| a * b),
            (View::Pow(base, exponent), _) => match exponent.as_rational() {
                Some(count) if count.is_integer() => Some(self.read(base)?.pow(small(count)?)),
                Some(fraction) => self.root(base, fraction),
                None => match exponent.terms().iter().find(|term| term.is_integer() && varies(base)) {
                    Some(whole) => {
                        Some(self.read(&base.pow(whole))? * self.read(&base.pow(exponent - whole))?)
                    }
                    None => self.exponential(expr, base, exponent),
                },
            },
            (View::Call(function, _), _) if function != NAMES.formal => self.call(expr),
            _ => None,
        }
    }

    fn adjoin(&mut self, value: &Expr) -> Option<(usize, Element)> {
        let index =
            (self.monomials.len() + self.open.len() < MOST_MONOMIALS).then(|| self.field.adjoin(value))?;
        Some((index, self.field.element(index)))
    }

    fn divisor(&self, source: &Expr) -> Integer {
        self.divisors.get(source).cloned().unwrap_or(Integer::ONE)
    }

    /// Asks for a new reading, in which the unit of `source` is divided by `factor`.
    fn refine<T>(&mut self, source: Expr, factor: &Integer) -> Option<T> {
        let divisor = self.divisor(&source) * factor;
        self.divisors.insert(source, divisor);
        self.must_restart = true;
        None
    }

    fn local_constant(&mut self, value: Element) -> Element {
        let symbol = Symbol::new("K").private(self.local_constants.len() as u32 + 1);
        let index = self.field.adjoin(&symbol.into());
        self.local_constants.push((index, value));
        self.is_regular = false;
        self.field.element(index)
    }

    fn root(&mut self, base: &Expr, exponent: &Rational) -> Option<Element> {
        if self.waves == Waves::Exponential {
            return None;
        }
        let radicand = self.read(base)?;
        let known = self.monomials.iter().find(|monomial| {
            matches!(&monomial.kind, Kind::Root { radicand: own, .. } if self.are_equal(own, &radicand))
                && self.field.generator(monomial.index).func() == Some(cas_core::Func::Pow)
        });
        if let Some(Monomial { index, kind: Kind::Root { degree, .. }, source, .. }) = known {
            let count = exponent * Rational::from(i64::from(*degree));
            return match count.is_integer() {
                true => Some(self.field.element(*index).pow(small(&count)?)),
                false => self.refine(source.clone(), count.denominator()),
            };
        }
        let degree = Rational::from(self.divisor(base) * exponent.denominator());
        let (index, root) = self.adjoin(&base.pow(degree.recip()))?;
        let slope = &root * self.derivative(&radicand) / (&radicand * Element::from(degree.clone()));
        let kind = Kind::Root { degree: small(&degree).filter(|degree| *degree <= 12)? as u32, radicand };
        self.monomials.push(Monomial { index, slope, kind, source: base.clone() });
        Some(root.pow(small(&(exponent * degree))?))
    }

    fn exponential(&mut self, expr: &Expr, base: &Expr, exponent: &Expr) -> Option<Element> {
        let power = self.read(exponent)?;
        let logarithm = match base.as_constant() {
            Some(Constant::E) => Some(power.clone()),
            _ if varies(base) && !varies(exponent) => None,
            _ => Some(self.read(&crate::exponential::logarithm(base))? * &power),
        };
        let rate = match &logarithm {
            Some(logarithm) => self.derivative(logarithm),
            None => self.read(base).map(|base| power * self.derivative(&base) / base)?,
        };
        let rates = self.monomials.iter().map(|monomial| match &monomial.kind {
            Kind::Exponential { rate, .. } => rate.clone(),
            Kind::Primitive { .. } if monomial.index != X => monomial.slope.clone(),
            _ => Element::zero(),
        });
        if let Some(weights) = self.rational_weights(rates.collect(), &rate) {
            let is_power = |(monomial, weight): (&Monomial, &Rational)| match &monomial.kind {
                Kind::Primitive { argument } => weight.is_zero() || argument.is_some() && weight.is_integer(),
                _ => true,
            };
            if self.monomials.iter().zip(&weights).all(is_power) {
                return self.product_of_powers(expr, logarithm, &weights);
            }
            self.is_regular = false;
        }
        let count = Rational::from(self.divisor(expr));
        let (index, unit) = self.adjoin(&base.pow(exponent / count.clone()))?;
        let scale = Element::from(count.recip());
        let (rate, logarithm) = (rate * &scale, logarithm.map(|logarithm| logarithm * scale));
        let slope = &rate * &unit;
        let kind = Kind::Exponential { rate, logarithm };
        self.monomials.push(Monomial { index, slope, kind, source: expr.clone() });
        Some(unit.pow(small(&count)?))
    }

    /// The exponential `expr` as a constant times these powers of the exponentials and logarithms' arguments.
    fn product_of_powers(
        &mut self,
        expr: &Expr,
        mut logarithm: Option<Element>,
        weights: &[Rational],
    ) -> Option<Element> {
        if let Some(place) = weights.iter().position(|weight| !weight.is_integer()) {
            return self.refine(self.monomials[place].source.clone(), weights[place].denominator());
        }
        let mut product = Element::one();
        for (monomial, weight) in self.monomials.iter().zip(weights).filter(|pair| !pair.1.is_zero()) {
            let own = self.field.element(monomial.index);
            let (base, taken) = match &monomial.kind {
                Kind::Exponential { logarithm, .. } => (own, logarithm.clone()),
                Kind::Primitive { argument } => (argument.clone()?, Some(own)),
                _ => return None,
            };
            product *= base.pow(small(weight)?);
            logarithm = logarithm.zip(taken).map(|(all, taken)| all - taken * Element::from(weight.clone()));
        }
        let scale = match logarithm {
            Some(rest) => self.field.render(&rest.cancelled()).exp(),
            None => expr / self.field.render(&product),
        };
        if !varies(&scale) && self.local_constants.iter().all(|own| !scale.has(&self.field.generator(own.0)))
        {
            return Some(self.field.read(&scale) * product);
        }
        let written = self.adjoin(expr)?.1;
        Some(self.local_constant(written / &product) * product)
    }

    /// The sine and the cosine, or two elements with their quotient if only that occurs.
    fn wave(&mut self, hyperbolic: bool, angle: &Expr) -> Option<[Element; 2]> {
        let (value, k) = (self.read(angle)?, if hyperbolic { -1 } else { 1 });
        let related = self.angles.iter().filter(|known| known.hyperbolic == hyperbolic).find_map(|known| {
            let ratio = self.rational_weights(vec![known.value.clone()], &value)?.pop()?;
            let is_low = |n: &Integer| n.abs() <= HIGHEST_MULTIPLE.into();
            (is_low(ratio.numerator()) && is_low(ratio.denominator())).then_some((known, ratio))
        });
        if let Some((known, ratio)) = related {
            let Some(count) = ratio.to_i64() else {
                return self.refine(known.source.clone(), ratio.denominator());
            };
            let [sine, cosine] = &known.sine_and_cosine;
            let term = |term: &Expr| {
                let power = |symbol: &Expr| {
                    let own = term.factors().iter().map(Expr::base_and_exponent).find(|own| own.0 == symbol);
                    own.and_then(|own| own.1.as_i64()).unwrap_or(0) as i32
                };
                Element::from(term.coefficient_and_rest().0)
                    * sine.pow(power(&NAMES.sine))
                    * cosine.pow(power(&NAMES.cosine))
            };
            let sum = |sum: Expr| Element::sum(&sum.terms().iter().map(term).collect::<Vec<_>>());
            return Some(multiple_angle(count, k).map(sum));
        }
        let divisor = Rational::from(self.divisor(angle));
        let (unit, value) = (angle / divisor.clone(), value * Element::from(divisor.recip()));
        let (rate, k) = (self.derivative(&value), Element::from(k));
        let needs_cosine = !self.divisor(&NAMES.cosine).is_one();
        let mut push = |value: &Expr, slope: &dyn Fn(&Element) -> Element, kind| {
            let (index, element) = self.adjoin(value)?;
            self.monomials.push(Monomial { index, slope: slope(&element), kind, source: angle.clone() });
            Some(element)
        };
        let sine_and_cosine = if needs_cosine {
            let values = sine_and_cosine(hyperbolic, &unit);
            let sine = push(&values[0], &|_| Element::zero(), Kind::Other)?;
            let kind = Kind::Root { degree: 2, radicand: Element::one() - &k * sine.pow(2) };
            let cosine = push(&values[1], &|_| -&(&k * &sine * &rate), kind)?;
            let place = self.monomials.len() - 2;
            self.monomials[place].slope = &cosine * &rate;
            [sine, cosine]
        } else {
            let slope = |tangent: &Element| (Element::one() + &k * tangent.pow(2)) * &rate;
            [push(&if hyperbolic { TANH } else { TAN }.call([&unit]), &slope, Kind::Other)?, Element::one()]
        };
        self.angles.push(Angle { value, source: angle.clone(), hyperbolic, sine_and_cosine });
        self.wave(hyperbolic, angle)
    }

    fn call(&mut self, expr: &Expr) -> Option<Element> {
        let View::Call(function, args) = expr.view() else { return None };
        let (last, others) = args.split_last()?;
        let argument = if others.iter().any(varies) { None } else { Some(self.read(last)?) };
        for (known, element) in self.known.clone() {
            if let (Some(own), Some(argument)) = (known.args_of(function), &argument)
                && own.split_last().is_some_and(|own| own.1 == others)
                && self.known.get(&own[others.len()]).is_some_and(|own| self.are_equal(own, argument))
            {
                return Some(element);
            }
        }
        let (index, element) = self.adjoin(expr)?;
        let is_unknown = function == DERIVED || function.is_undefined();
        let (slope, kind) = if is_unknown && !self.integrand.has(expr) {
            (Element::zero(), Kind::Last)
        } else if let Some(argument) = argument.filter(|_| function == LOG) {
            (self.derivative(&argument) / &argument, Kind::Primitive { argument: Some(argument) })
        } else {
            self.open.push((expr.clone(), element.clone(), is_unknown));
            let slope = self.read(&expr.diff(x()));
            let is_circular = self.open.pop()?.2;
            (slope?, if is_circular { Kind::Other } else { Kind::Primitive { argument: None } })
        };
        if let Kind::Primitive { .. } = kind
            && let Some(known) = self.primitive_below(&slope)
        {
            return Some(self.local_constant(element - &known) + known);
        }
        self.is_regular &= is_logarithmic(function);
        self.monomials.push(Monomial { index, slope: slope.cancelled(), kind, source: expr.clone() });
        Some(element)
    }

    /// A combination of the primitives and exponents so far whose derivative is `slope`.
    fn primitive_below(&self, slope: &Element) -> Option<Element> {
        let part = |monomial: &Monomial| match &monomial.kind {
            Kind::Primitive { .. } => Some((self.field.element(monomial.index), monomial.slope.clone())),
            Kind::Exponential { rate, logarithm } => Some((logarithm.clone()?, rate.clone())),
            _ => None,
        };
        let (parts, slopes): (Vec<Element>, Vec<Element>) = self.monomials.iter().filter_map(part).unzip();
        let weights = self.weights(slopes, slope)?;
        Some(Element::sum(&parts.iter().zip(weights).map(|(part, weight)| part * weight).collect::<Vec<_>>()))
    }
}

fn small(number: &Rational) -> Option<i32> {
    number.to_i64().filter(|number| number.abs() < 1 << 12).map(|number| number as i32)
}
