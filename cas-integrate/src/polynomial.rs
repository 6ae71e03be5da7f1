//! Polynomial arithmetic on expressions, for the packs.

use cas_core::{Budget, Error, ErrorKind, Expr, View, budget};

use crate::cache::NORMAL_FORMS;
use crate::field::{self, Element, Field, Univariate, X};
use crate::measure::weighted_size;
use crate::names::{split_constant, varies, x};

/// The work allowed for a normal form that is only wanted for its looks.
const STEPS_TO_COMPACT: u64 = 30_000;
const MOST_COEFFICIENTS: usize = 1000;

/// `expr` as one factored fraction, with every call and radical as an unknown.
pub(crate) fn normal(expr: &Expr) -> Expr {
    if is_plainly_normal(expr) {
        expr.clone()
    } else {
        NORMAL_FORMS.remembered(expr, || normal_in_field(expr))
    }
}

/// Without sums there is nothing to cancel, and nothing factors out of `n + 1`.
fn is_plainly_normal(expr: &Expr) -> bool {
    let is_symbol = |term: &Expr| term.as_symbol().is_some();
    let is_plain = |factor: &Expr| {
        factor.base_and_exponent().0.args().is_empty() && factor.base_and_exponent().1.is_number()
    };
    expr.factors().iter().all(is_plain)
        || (expr.is_sum() && expr.args().iter().all(|term| term.is_integer() || is_symbol(term)))
}

fn normal_in_field(expr: &Expr) -> Expr {
    let field = field::of(&[expr]);
    let element = field.read(expr);
    let plain = field.render(&element);
    if field.has_relations() && element.powers().iter().filter(|(_, exponent)| *exponent > 0).count() > 1 {
        let other = budget::attempt(STEPS_TO_COMPACT / 10, || field.render(&element.multiplied_out()));
        return other.filter(|other| other.size() < plain.size()).unwrap_or(plain);
    }
    plain
}

/// The shorter of `expr` and its normal form.
pub(crate) fn compact(expr: &Expr) -> Expr {
    if !expr.any(Expr::is_sum) {
        return expr.clone();
    }
    let normal = budget::attempt(STEPS_TO_COMPACT, || normal(expr));
    normal.filter(|normal| weighted_size(normal, 1) < weighted_size(expr, 1)).unwrap_or_else(|| expr.clone())
}

pub(crate) fn is_zero(expr: &Expr) -> bool {
    expr.is_zero()
        || (!is_plainly_normal(expr) && expr.any(Expr::is_sum) && field::of(&[expr]).read(expr).is_zero())
}

/// The coefficients of a polynomial, from the constant term up.
pub(crate) fn coefficients(polynomial: &Expr) -> Option<Vec<Expr>> {
    written_coefficients(polynomial).or_else(|| {
        let field = field::of(&[polynomial]);
        Some(
            read(&field, polynomial)?
                .coefficients()
                .iter()
                .map(|coefficient| field.render(coefficient))
                .collect(),
        )
    })
}

/// The coefficients as they stand, if each power of `x` is written once.
fn written_coefficients(polynomial: &Expr) -> Option<Vec<Expr>> {
    let mut coefficients = Vec::new();
    for term in polynomial.terms() {
        let (constant, power) = split_constant(term);
        let (base, exponent) = power.base_and_exponent();
        let degree = if power.is_one() {
            0
        } else {
            usize::try_from(exponent.as_i64().filter(|_| base == x())?).ok()?
        };
        if degree > MOST_COEFFICIENTS {
            return None;
        }
        coefficients.resize(coefficients.len().max(degree + 1), Expr::zero());
        if degree > 0 && !coefficients[degree].is_zero() {
            return None;
        }
        coefficients[degree] += constant;
    }
    Some(coefficients)
}

fn read(field: &std::rc::Rc<Field>, polynomial: &Expr) -> Option<Univariate> {
    let element = field.read(polynomial);
    (!field.hides_x(&element)).then(|| field.dense(&element))?
}

/// The quotient and the remainder.
pub(crate) fn divide(dividend: &Expr, divisor: &Expr) -> Option<[Expr; 2]> {
    let field = field::of(&[dividend, divisor]);
    let (quotient, remainder) = read(&field, dividend)?.div_rem(&read(&field, divisor)?);
    Some([quotient.render(&field), remainder.render(&field)])
}

/// The numerator and the denominator of a rational function in lowest terms, each by powers of `x`.
pub(crate) fn fraction(function: &Expr) -> Option<[Expr; 2]> {
    let field = field::of(&[function]);
    let element = field.read(function).factored();
    let denominator = element.denominator_in(X);
    let side = |element| Some(field.dense(element)?.render(&field));
    (!field.hides_x(&element)).then_some([side(&(&element * &denominator))?, side(&denominator)?])
}

/// Multiplies out the sums of which `opens` holds, through products and positive integer powers.
pub(crate) fn multiply_out(expr: &Expr, opens: &dyn Fn(&Expr) -> bool) -> Expr {
    const MOST_TERMS: usize = 3000;
    let mut terms = vec![Expr::one()];
    for factor in expr.factors() {
        let (base, exponent) = factor.base_and_exponent();
        match exponent.as_i64().filter(|count| *count > 0 && base.is_sum() && varies(base) && opens(base)) {
            Some(count) => {
                let opened: Expr =
                    budget::deeper(|| base.args().iter().map(|term| multiply_out(term, opens)).sum());
                let parts = grouped(&opened, opens);
                for _ in 0..count {
                    if terms.len() * parts.len() > MOST_TERMS {
                        budget::refuse(Error::limit("the expansion is too long"));
                    }
                    let products = terms.iter().flat_map(|term| parts.iter().map(move |part| term * part));
                    terms = collected(products);
                }
            }
            None => terms.iter_mut().for_each(|term| *term *= factor),
        }
    }
    Expr::sum(terms)
}

/// The terms of a sum, of which those that need not be opened stay together.
fn grouped(sum: &Expr, opens: &dyn Fn(&Expr) -> bool) -> Vec<Expr> {
    let (mut apart, together): (Vec<Expr>, Vec<Expr>) =
        sum.terms().iter().cloned().partition(|term| varies(term) && opens(term));
    apart.extend((!together.is_empty()).then(|| Expr::sum(together)));
    apart
}

/// Adds like products without opening any that is a sum.
fn collected(products: impl Iterator<Item = Expr>) -> Vec<Expr> {
    let (mut sums, others): (Vec<Expr>, Vec<Expr>) = products.partition(Expr::is_sum);
    sums.extend(Expr::sum(others).terms().iter().cloned());
    sums
}

/// `[i, j]` with `i*a + j*b = 1` and the least `|i|`, for coprime `a` and `b > 1`.
pub(crate) fn bezout(a: i64, b: i64) -> Option<[Expr; 2]> {
    let i = (1..=b.min(1000)).flat_map(|i| [-i, i]).find(|i| (i * a - 1) % b == 0)?;
    Some([i.into(), ((1 - i * a) / b).into()])
}

/// The monic greatest common divisor.
pub(crate) fn gcd(a: &Expr, b: &Expr) -> Option<Expr> {
    let field = field::of(&[a, b]);
    Some(read(&field, a)?.gcd(&read(&field, b)?).render(&field))
}

/// The inverse of `a` modulo a coprime polynomial.
pub(crate) fn inverse_modulo(a: &Expr, modulus: &Expr) -> Option<Expr> {
    let field = field::of(&[a, modulus]);
    Some(read(&field, a)?.inverse_modulo(&read(&field, modulus)?)?.render(&field))
}

/// The irreducible polynomials whose roots are the residues of `above/below`, after Rothstein and Trager.
pub(crate) fn residues(above: &Expr, below: &Expr) -> Option<Vec<Expr>> {
    let (field, residue) = (field::of(&[above, below]), &crate::names::NAMES.root);
    let [a, b] = [below.clone(), above - residue * below.diff(x())]
        .map(|side| field.read(&side).split(|prime| prime.has(X)));
    let resultant = Element::from_poly(a?.0.resultant(&b?.0, X), field.handle()).factored();
    let factors = resultant.powers().iter().map(|(prime, _)| field.render_poly(&prime.to_poly()));
    (!resultant.is_zero()).then(|| {
        factors.filter(|factor| factor.has(residue)).map(|factor| factor.subs(residue, x())).collect()
    })
}

/// Whether no constant divisor in `expr` is zero on some branch of its roots, as `a - sqrt(a^2)` is.
pub(crate) fn has_sound_divisors(expr: &Expr) -> bool {
    let is_doubtful = |base: &Expr| {
        base.is_sum()
            && !varies(base)
            && base
                .any(|part| !part.base_and_exponent().1.is_integer() || matches!(part.view(), View::Call(..)))
    };
    let is_zero_divisor = |base: &Expr| {
        let outcome = Budget::new().steps(STEPS_TO_COMPACT).run(|| Ok(field::of(&[base]).read(base).recip()));
        outcome.is_err_and(|error| error.kind() == ErrorKind::Unsupported)
    };
    !expr.any(|part| matches!(part.base_and_exponent(), (base, exponent) if exponent.has_minus_sign() && is_doubtful(base) && is_zero_divisor(base)))
}
