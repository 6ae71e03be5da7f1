//! Small steps of algebra that every topic needs.

use std::cmp::Ordering;

use cas_core::functions::{IM, LOG, RE};
use cas_core::number_theory::factor_integer;
use cas_core::{Complex64, Constant, Error, Expr, Integer, Property, Result, Symbol, Truth, View, budget};
use cas_poly::{Generators, Poly, RationalFunction};

/// The work for one method, after which the next is tried, and for making a result look better.
const METHOD_STEPS: u64 = 30_000_000;
const POLISH_STEPS: u64 = 2_000_000;

/// Runs a method that may run out of steps or [`give_up`].
pub(crate) fn tried<T>(method: impl FnOnce() -> Option<T>) -> Option<T> {
    budget::attempt(METHOD_STEPS, method).flatten()
}

/// Runs something optional for a short while.
pub(crate) fn briefly<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    budget::attempt(POLISH_STEPS, work).flatten()
}

/// Leaves the innermost [`tried`].
pub(crate) fn give_up() -> ! {
    budget::refuse(Error::unsupported("no method is known"))
}

pub(crate) fn infinity() -> Expr {
    Constant::Infinity.into()
}

pub(crate) fn pi() -> Expr {
    Constant::Pi.into()
}

pub(crate) fn i() -> Expr {
    Constant::I.into()
}

pub(crate) fn log(z: &Expr) -> Expr {
    LOG.call([z])
}

pub(crate) fn require_variable(expr: &Expr) -> Result<Symbol> {
    expr.as_symbol().ok_or_else(|| Error::domain(format!("expected a variable, found {expr}")))
}

/// Refuses lists, relations and what does not commute.
pub(crate) fn require_scalar(expr: &Expr) -> Result<()> {
    cas_core::syntax::apply_checked(cas_core::Func::Add, std::slice::from_ref(expr))?;
    if expr.as_items().is_some() || !expr.is_commutative() {
        return Err(Error::domain(format!("expected a scalar, found {expr}")));
    }
    Ok(())
}

/// A symbol with these properties that no input can name, and that is not in `taken`.
pub(crate) fn dummy(properties: &[Property], taken: &[&Expr]) -> Expr {
    let assumptions =
        properties.iter().try_fold(cas_core::Assumptions::default(), |all, next| all.and(*next));
    let name = Expr::fresh_symbol("_t", taken).as_symbol().expect("a fresh symbol is a symbol");
    name.assuming(assumptions.unwrap_or_default()).private(0).into()
}

/// The rational function of its parts in lowest terms, multiplied out if the denominator is one term.
pub(crate) fn normal(expr: &Expr) -> Expr {
    budget::tick();
    let is_plain = |factor: &Expr| factor.as_rational().is_some() || factor.as_symbol().is_some();
    if !expr.factors().iter().any(|factor| factor.base_and_exponent().0.is_sum())
        || expr.terms().iter().flat_map(Expr::factors).all(is_plain)
    {
        return expr.clone();
    }
    let mut generators = Generators::of([expr]);
    match generators.fraction(expr) {
        Some(value) if value.denominator().term_count() == 1 => generators.expanded(&value),
        Some(value) => generators.quotient(&value),
        None => expr.clone(),
    }
}

pub(crate) fn expand(expr: &Expr) -> Expr {
    cas_simplify::expand(expr).unwrap_or_else(|_| expr.clone())
}

pub(crate) fn factor(expr: &Expr) -> Expr {
    briefly(|| cas_simplify::factor(expr).ok()).unwrap_or_else(|| expr.clone())
}

pub(crate) fn simplify(expr: &Expr) -> Expr {
    briefly(|| cas_simplify::simplify(expr, None).ok()).unwrap_or_else(|| expr.clone())
}

/// Writes the logarithms of positive fractions by those of primes, which are independent.
pub(crate) fn prime_logarithms(expr: &Expr) -> Expr {
    let of =
        |n: &Integer| Expr::sum(factor_integer(n).into_iter().map(|(p, k)| log(&p.into()) * i64::from(k)));
    expr.replace(|part| {
        let q = part.args_of(LOG)?[0].as_rational()?;
        let is_small = q.is_positive() && q.numerator().bits().max(q.denominator().bits()) < 100;
        is_small.then(|| of(q.numerator()) - of(q.denominator()))
    })
}

/// The shortest of a few forms of a result.
pub(crate) fn tidy(expr: &Expr) -> Expr {
    if expr.size() <= 2 || expr.has_infinity() {
        return expr.clone();
    }
    let plain = briefly(|| Some(normal(&prime_logarithms(expr)))).unwrap_or_else(|| expr.clone());
    let best = if plain.size() <= expr.size() { plain } else { expr.clone() };
    let simplified = simplify(&best);
    if simplified.size() < best.size() { simplified } else { best }
}

pub(crate) fn is_zero(expr: &Expr) -> Truth {
    match expr.view() {
        View::Rational(value) => value.is_zero().into(),
        View::Float(value) => value.mantissa().is_zero().into(),
        View::Symbol(_) => Truth::No,
        View::Mul(factors) => factors.iter().fold(Truth::No, |any, factor| any | is_zero(factor)),
        View::Pow(base, _) => is_zero(base),
        _ => cas_simplify::is_identically_zero(expr),
    }
}

/// The value of a constant.
pub(crate) fn number(expr: &Expr) -> Option<Complex64> {
    match expr.as_rational() {
        Some(value) => Some(value.to_f64().into()),
        None => briefly(|| expr.evaluate_at(|_| None)),
    }
}

/// The value of a real constant, which may be infinite.
pub(crate) fn real_number(expr: &Expr) -> Option<f64> {
    match infinite_sign(expr) {
        Some(sign) => Some(f64::from(sign) * f64::INFINITY),
        None => number(expr).filter(|value| value.im == 0.0).map(|value| value.re),
    }
}

/// 1 for `oo` and -1 for `-oo`.
pub(crate) fn infinite_sign(expr: &Expr) -> Option<i32> {
    [1, -1].into_iter().find(|sign| expr.has_infinity() && *expr == infinity() * *sign)
}

/// How a real value compares with 0, where that is known.
pub(crate) fn sign(expr: &Expr) -> Option<Ordering> {
    let by_assumptions = |expr: &Expr| match () {
        () if expr.is_zero() => Some(Ordering::Equal),
        () if expr.is(Property::Positive).is_yes() => Some(Ordering::Greater),
        () => expr.is(Property::Negative).is_yes().then_some(Ordering::Less),
    };
    if let Some(sign) = infinite_sign(expr) {
        return Some(sign.cmp(&0));
    }
    by_assumptions(expr).or_else(|| match real_number(expr) {
        Some(value) if value != 0.0 => value.partial_cmp(&0.0),
        _ if is_zero(expr).is_yes() => Some(Ordering::Equal),
        _ => by_assumptions(&factor(expr)).or_else(|| by_assumptions(&normal(expr))),
    })
}

/// The order of two points of the extended real line, where that is known.
pub(crate) fn compare(a: &Expr, b: &Expr) -> Option<Ordering> {
    if let (Some(a), Some(b)) = (a.as_rational(), b.as_rational()) {
        return Some(a.cmp(b));
    }
    match (infinite_sign(a), infinite_sign(b)) {
        (None, None) => sign(&(a - b)),
        (a, b) => Some(a.unwrap_or(0).cmp(&b.unwrap_or(0))),
    }
}

/// The factors that are free of `x`, and the others.
pub(crate) fn split_factors(expr: &Expr, x: &Expr) -> (Expr, Expr) {
    let (varying, steady): (Vec<_>, Vec<_>) = expr.factors().iter().partition(|factor| factor.has(x));
    (Expr::product(steady), Expr::product(varying))
}

/// The terms that are free of `x`, and the others.
pub(crate) fn split_terms(expr: &Expr, x: &Expr) -> (Expr, Expr) {
    let (varying, steady): (Vec<_>, Vec<_>) = expr.terms().iter().partition(|term| term.has(x));
    (Expr::sum(steady), Expr::sum(varying))
}

/// The exponent of `exp(u)`.
pub(crate) fn exponent_of(expr: &Expr) -> Option<&Expr> {
    match expr.view() {
        View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => Some(exponent),
        _ => None,
    }
}

/// The fractions that the decimal numbers in `expr` are written as.
pub(crate) fn exact(expr: &Expr) -> Expr {
    expr.replace(|part| if let View::Float(x) = part.view() { Some(x.to_rational().into()) } else { None })
}

/// Rounds `result` as the shortest decimal number of `input` is rounded, if it has one.
pub(crate) fn as_exact_as(result: Expr, input: &Expr) -> Result<Expr> {
    let digits = |part: &Expr| if let View::Float(x) = part.view() { Some(x.digits()) } else { None };
    input.postorder().filter_map(digits).min().map_or(Ok(result.clone()), |digits| result.approximate(digits))
}

/// A rational function of `x`, whose other parts are free of it.
pub(crate) struct Quotient {
    pub generators: Generators,
    pub value: RationalFunction,
    pub variable: usize,
}

impl Quotient {
    pub fn of(expr: &Expr, x: &Expr) -> Option<Self> {
        let mut generators = Generators::of([expr, x]);
        let value = generators.fraction(expr)?;
        let variable = generators.variable(x)?;
        let is_used = |k: usize| value.numerator().has_variable(k) || value.denominator().has_variable(k);
        let is_rational =
            generators.exprs().enumerate().all(|(k, part)| k == variable || !part.has(x) || !is_used(k));
        is_rational.then_some(Self { generators, value, variable })
    }

    pub fn coefficients(&self, poly: &Poly) -> Vec<Expr> {
        poly.coefficients(self.variable).iter().map(|c| self.generators.expr(c)).collect()
    }
}

/// The coefficients of a polynomial in `x`, lowest first.
pub(crate) fn coefficients(expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
    let quotient = Quotient::of(expr, x).filter(|q| !q.value.denominator().has_variable(q.variable))?;
    let below = quotient.generators.expr(quotient.value.denominator());
    Some(quotient.coefficients(quotient.value.numerator()).iter().map(|c| normal(&(c / &below))).collect())
}

pub(crate) fn polynomial(coefficients: &[Expr], x: &Expr) -> Expr {
    Expr::sum(coefficients.iter().enumerate().map(|(k, c)| c * x.pow(k)))
}

/// `a` and `b` of `a + b*x`, where `b` is not 0.
pub(crate) fn linear(expr: &Expr, x: &Expr) -> Option<(Expr, Expr)> {
    let slope = normal(&expr.diff(x));
    if slope.has(x) || slope.is_zero() {
        return None;
    }
    Some(normal(&(expr - &slope * x))).filter(|rest| !rest.has(x)).map(|rest| (rest, slope))
}

/// The real and imaginary parts for a real `x`. A function of `x` with real arguments counts as real:
/// the caller knows that they are not on its branch cut.
pub(crate) fn complex_parts(expr: &Expr, x: &Expr) -> Option<(Expr, Expr)> {
    use cas_core::functions::{COS, SIN};
    let real = || Some((expr.clone(), Expr::zero()));
    let times = |(a, b): (Expr, Expr), (c, d): (Expr, Expr)| (&a * &c - &b * &d, a * d + b * c);
    if expr == x || expr.is(Property::Real).is_yes() || expr.as_text().is_some() {
        return real();
    }
    if let Some(value) = (!expr.has_symbols()).then(|| number(expr)).flatten() {
        return if value.im == 0.0 { real() } else { Some((RE.call([expr]), IM.call([expr]))) };
    }
    if expr.as_symbol().is_some() {
        return Some((RE.call([expr]), IM.call([expr])));
    }
    let args =
        if expr.args_of(crate::packs::NAMES.powers).is_some() { &expr.args()[1..] } else { expr.args() };
    let parts: Vec<_> =
        budget::deeper(|| args.iter().map(|arg| complex_parts(arg, x)).collect::<Option<_>>())?;
    match expr.view() {
        View::Add(_) => Some((Expr::sum(parts.iter().map(|p| &p.0)), Expr::sum(parts.iter().map(|p| &p.1)))),
        View::Mul(_) => parts.into_iter().reduce(times),
        View::Pow(..) if exponent_of(expr).is_some() => {
            let (size, angle) = (parts[1].0.exp(), &parts[1].1);
            Some((&size * COS.call([angle]), size * SIN.call([angle])))
        }
        View::Pow(_, exponent) if exponent.is_integer() && !parts[0].1.is_zero() => {
            let (count, (a, b)) = (exponent.as_i64().filter(|n| n.abs() <= 64)?, parts[0].clone());
            let norm = a.pow(2) + b.pow(2);
            let base = if count < 0 { (a / &norm, -b / norm) } else { (a, b) };
            std::iter::repeat_n(base, count.unsigned_abs() as usize).reduce(times)
        }
        _ if parts.iter().all(|part| part.1.is_zero())
            && (expr.has(x) || expr.base_and_exponent().1.as_i64().is_some_and(|n| n != 1)) =>
        {
            real()
        }
        _ => (!expr.has(x)).then(|| (RE.call([expr]), IM.call([expr]))),
    }
}

/// Values of the symbols for spot checks, the same on every run. Undeclared symbols are positive in the
/// even rounds, and the sizes spread as the rounds go on.
pub(crate) fn sample(symbols: &[Symbol], round: usize) -> Vec<(Expr, Expr)> {
    let value = |(place, symbol): (usize, &Symbol)| {
        let hash = ((round * 31 + place + 1) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = (hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 24;
        let spread = Expr::from(4).pow(((hash >> 8) % (round as u64 / 4 * 2 + 1)) as i64 - round as i64 / 4);
        let (whole, symbol) = ((hash % 5) as i64 + 1, Expr::from(*symbol));
        let sizes =
            [Expr::fraction((hash % 23) as i64 * 2 + 3, 16) * spread, whole.into(), (whole + 1).into()];
        let sign = if round % 2 == 1 && (round == 1 || (hash >> 20).is_multiple_of(2)) { -1 } else { 1 };
        let is_allowed =
            |value: &Expr| Property::all().all(|p| !symbol.is(p).is_yes() || value.is(p).is_yes());
        let value = sizes.iter().flat_map(|size| [size * sign, size * -sign, size * i()]).find(is_allowed);
        (symbol, value.unwrap_or_else(Expr::zero))
    };
    symbols.iter().enumerate().map(value).collect()
}
