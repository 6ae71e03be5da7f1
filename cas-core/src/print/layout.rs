//! The arrangement that every printer shares: the order of terms, and what goes below a fraction bar.

use cas_number::Number;
use smallvec::SmallVec;

use crate::expr::compare_monomials;
use crate::functions::{DERIVATIVE, DERIVED, ORDER, SUBS};
use crate::{Constant, Expr, Func, Function, Integer, Rational, View, functions as f};

/// The terms of a sum in the order of writing: falling powers, and constants last. A series rises instead.
pub fn ordered_terms(terms: &[Expr]) -> Vec<&Expr> {
    if let Some(ordered) = terms.iter().find_map(|term| as_series(terms, term.args_of(ORDER)?)) {
        return ordered;
    }
    let mut ordered: Vec<&Expr> = terms.iter().collect();
    if ordered.iter().all(|term| !term.has_symbols()) {
        let is_imaginary = |term: &&Expr| term.factors().contains(&Constant::I.into());
        ordered.sort_by_key(is_imaginary);
    } else if terms.iter().any(|term| term.split_number().1.iter().any(|factor| !factor.has_symbols())) {
        let varying =
            |term: &Expr| term.factors().iter().filter(|factor| factor.has_symbols()).cloned().collect();
        let mut keyed: Vec<(Vec<Expr>, &Expr)> = terms.iter().map(|term| (varying(term), term)).collect();
        keyed.sort_by(|(a, _), (b, _)| a.is_empty().cmp(&b.is_empty()).then_with(|| compare_monomials(a, b)));
        ordered = keyed.into_iter().map(|(_, term)| term).collect();
    } else if ordered[0].is_number() {
        ordered.rotate_left(1);
    }
    // `1 - x` reads better than `-x + 1`.
    if let [first, second] = ordered[..]
        && first.has_minus_sign()
        && !second.has_minus_sign()
        && first.has_symbols()
    {
        ordered.reverse();
    }
    ordered
}

/// The terms from the largest to the smallest near the point that `order`, the arguments of `O`, names.
fn as_series<'a>(terms: &'a [Expr], order: &[Expr]) -> Option<Vec<&'a Expr>> {
    let (variable, is_at_infinity) = match order.get(1).and_then(Expr::as_items) {
        Some([variable, point]) => (variable.clone(), point.has_infinity()),
        _ => ((*order[0].free_symbols().first()?).into(), false),
    };
    let degree = |term: &Expr| {
        let powers = term.factors().iter().map(Expr::base_and_exponent);
        let varying =
            powers.filter(|(base, _)| base.terms().iter().any(|term| term.factors().contains(&variable)));
        let degree =
            varying.filter_map(|(_, power)| power.as_rational()).fold(Rational::ZERO, |sum, n| sum + n);
        if is_at_infinity { -degree } else { degree }
    };
    let mut ordered: Vec<&Expr> = terms.iter().collect();
    ordered.sort_by_cached_key(|term| (term.args_of(ORDER).is_some(), degree(term), term.has(&variable)));
    Some(ordered)
}

/// A product as a sign and two rows of factors.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Quotient {
    /// Whether a minus sign leads.
    pub negative: bool,
    /// The factors above the bar; none means 1.
    pub above: SmallVec<[Expr; 6]>,
    /// The factors below the bar, with positive exponents.
    pub below: SmallVec<[Expr; 4]>,
}

impl Quotient {
    /// Splits a product, a power or a number.
    pub fn of(expr: &Expr) -> Self {
        let (coefficient, factors) = expr.split_number();
        let mut quotient = Self { negative: coefficient.is_some_and(Number::is_negative), ..Self::default() };
        match coefficient {
            Some(Number::Exact(value)) if value.is_integer() && value.is_positive() => {
                quotient.above.push(expr.factors()[0].clone());
            }
            Some(Number::Exact(value)) => {
                let unless_one = |part: Integer| (!part.is_one()).then(|| Expr::from(part));
                quotient.above.extend(unless_one(value.numerator().abs()));
                quotient.below.extend(unless_one(value.denominator().clone()));
            }
            Some(Number::Inexact(value)) => {
                quotient.above.push(if quotient.negative { -value } else { value.clone() }.into())
            }
            None => {}
        }
        for factor in factors {
            match factor.view() {
                View::Pow(base, exponent) if goes_below(factor) => {
                    let positive = -exponent;
                    let power = || Expr::node(Func::Pow, &[base.clone(), positive.clone()]);
                    quotient.below.push(if positive.is_one() { base.clone() } else { power() });
                }
                View::Constant(Constant::E) => {
                    let place = quotient.above.iter().take_while(|factor| !factor.has_symbols()).count();
                    quotient.above.insert(place, factor.clone());
                }
                _ => quotient.above.push(factor.clone()),
            }
        }
        quotient
    }

    /// Writes `sqrt(3)/3` as `1/sqrt(3)`, as the Wolfram language does.
    pub(super) fn lower_square_roots(&mut self) {
        let Some(denominator) = self.below.first().and_then(Expr::as_rational).cloned() else { return };
        let cancelled = |factor: &Expr| {
            let (base, exponent) = factor.base_and_exponent();
            let rest = &denominator / base.as_rational().filter(|base| base.is_positive())?;
            (is_half(exponent) && rest.is_integer()).then_some(rest)
        };
        if let Some((place, rest)) =
            self.above.iter().enumerate().find_map(|(at, factor)| Some((at, cancelled(factor)?)))
        {
            self.below[0] = self.above.remove(place);
            if !rest.is_one() {
                self.below.insert(0, rest.into());
            }
        }
    }
}

/// Whether a power is written as a reciprocal.
pub fn goes_below(power: &Expr) -> bool {
    let View::Pow(base, exponent) = power.view() else { return false };
    let negative = exponent.as_rational().is_some_and(crate::Rational::is_negative);
    negative && base.as_constant() != Some(Constant::E) && base.is_commutative()
}

/// Whether an exponent is written as a square root.
pub fn is_half(exponent: &Expr) -> bool {
    exponent.as_rational().is_some_and(|q| q.numerator().is_one() && q.denominator().to_i64() == Some(2))
}

/// Whether a power of `expr` can be drawn without brackets around it.
pub(super) fn is_plain_base(expr: &Expr) -> bool {
    let spreads = [
        f::INTEGRAL,
        f::SUM,
        f::PRODUCT,
        f::LIMIT,
        DERIVED,
        DERIVATIVE,
        f::TRANSPOSE,
        f::INVERSE,
        f::NOT,
        f::FACTORIAL,
        f::FACTORIAL2,
        f::MOD,
        f::ROOT_SUM,
        SUBS,
    ];
    match expr.view() {
        View::Rational(value) => value.is_integer() && !value.is_negative(),
        View::Call(function, _) => relation(function).is_none() && !spreads.contains(&function),
        view => matches!(view, View::Symbol(_) | View::Constant(_)),
    }
}

/// The sign that stands between a function's arguments.
pub(super) struct Signs {
    pub ascii: &'static str,
    pub unicode: &'static str,
    pub latex: &'static str,
}

pub(super) fn relation(function: Function) -> Option<Signs> {
    let signs = [
        (f::RULE, "->", "→", "\\to"),
        (f::EQUAL, "=", "=", "="),
        (f::UNEQUAL, "!=", "≠", "\\neq"),
        (f::LESS, "<", "<", "<"),
        (f::LESS_EQUAL, "<=", "≤", "\\leq"),
        (f::GREATER, ">", ">", ">"),
        (f::GREATER_EQUAL, ">=", "≥", "\\geq"),
        (f::AND, "&", "∧", "\\wedge"),
        (f::OR, "|", "∨", "\\vee"),
        (f::XOR, "xor", "⊻", "\\oplus"),
        (f::IMPLIES, "=>", "⇒", "\\Rightarrow"),
    ];
    signs.into_iter().find(|row| row.0 == function).map(|(_, ascii, unicode, latex)| Signs {
        ascii,
        unicode,
        latex,
    })
}

/// The function, the order and the argument of a formal derivative that can be written with primes.
pub(super) fn primed(expr: &Expr) -> Option<(Function, &Expr, &Expr)> {
    let [name, orders, point] = expr.args_of(DERIVED)? else { return None };
    let [order] = orders.as_items()? else { return None };
    Some((crate::diff::derived_function(name.as_text()?, 1), order, point))
}

/// A formal derivative as SymPy writes it, with `Derivative` and, away from a symbol, `Subs`.
pub fn spelled_derivative(expr: &Expr) -> Option<Expr> {
    let [name, orders, points @ ..] = expr.args_of(DERIVED)? else { return None };
    let (name, orders) = (name.as_text()?, orders.as_items().filter(|orders| orders.len() == points.len())?);
    let (mut variables, mut by, mut moved) = (points.to_vec(), Vec::new(), Vec::new());
    for (place, order) in orders.iter().enumerate().filter(|(_, order)| !order.is_zero()) {
        let point = &points[place];
        if point.as_symbol().is_none()
            || points.iter().chain(orders).filter(|other| other.has(point)).count() > 1
        {
            variables[place] = Expr::fresh_symbol("xi", &variables.iter().chain([expr]).collect::<Vec<_>>());
            moved.push([variables[place].clone(), point.clone()]);
        }
        by.push(if order.is_one() {
            variables[place].clone()
        } else {
            Expr::tuple([&variables[place], order])
        });
    }
    let function = crate::diff::derived_function(name, points.len());
    by.insert(0, Expr::node(Func::Function(function), &variables));
    let derivative = Expr::node(Func::Function(DERIVATIVE), &by);
    Some(moved.into_iter().fold(derivative, |body, [variable, point]| {
        Expr::node(Func::Function(SUBS), &[body, variable, point])
    }))
}
