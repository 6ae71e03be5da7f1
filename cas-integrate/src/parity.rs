//! The parts of an expression that are even and odd in a square root.

use cas_core::{Expr, View, budget};

use crate::names::varies;
use crate::polynomial::normal;

/// Higher powers of a sum that is neither even nor odd are not multiplied out.
const HIGHEST_POWER: u64 = 16;

pub(crate) struct SquareRoot<'a> {
    pub root: &'a Expr,
    pub square: &'a Expr,
    /// Whether a denominator that is neither even nor odd may be multiplied by its conjugate.
    pub conjugates: bool,
}

/// `even + odd*root`.
#[derive(Clone)]
struct Parts {
    even: Expr,
    odd: Expr,
}

impl SquareRoot<'_> {
    /// Two terms with the sum `expr`, in which the root occurs only as a factor or under a power.
    pub(crate) fn separate(&self, expr: &Expr) -> Option<[Expr; 2]> {
        let Parts { even, odd } = self.parts(expr)?;
        Some([even, odd * self.root])
    }

    /// The exponent, if `expr` is an integer power of the root.
    fn exponent_in(&self, expr: &Expr) -> Option<i64> {
        let ((base, exponent), (own_base, own)) = (expr.base_and_exponent(), self.root.base_and_exponent());
        (base == own_base && (own.is_one() || !exponent.is_integer())).then(|| (exponent / own).as_i64())?
    }

    fn parts(&self, expr: &Expr) -> Option<Parts> {
        let even = |even| Parts { even, odd: Expr::zero() };
        if !varies(expr) || !expr.has(self.root.base_and_exponent().0) {
            return Some(even(expr.clone()));
        }
        if let Some(count) = self.exponent_in(expr) {
            let power = self.square.pow(count.div_euclid(2));
            return Some(if count % 2 == 0 { even(power) } else { Parts { even: Expr::zero(), odd: power } });
        }
        let all: Vec<Parts> =
            budget::deeper(|| expr.args().iter().map(|arg| self.parts(arg)).collect::<Option<_>>())?;
        match expr.view() {
            View::Add(_) => Some(Parts {
                even: Expr::sum(all.iter().map(|part| &part.even)),
                odd: Expr::sum(all.iter().map(|part| &part.odd)),
            }),
            View::Mul(_) => all.into_iter().reduce(|a, b| self.multiply(&a, &b)),
            View::Pow(_, exponent) if exponent.is_integer() => self.power(&all[0], exponent.as_i64()?),
            View::Pow(_, exponent) if all[0].even.is_zero() && !varies(exponent) => {
                Some(even((&all[0].odd * self.root).pow(exponent)))
            }
            _ if all.iter().all(|part| part.odd.is_zero()) => {
                Some(even(expr.with_args(&all.into_iter().map(|part| part.even).collect::<Vec<_>>())))
            }
            _ => None,
        }
    }

    fn multiply(&self, a: &Parts, b: &Parts) -> Parts {
        Parts {
            even: &a.even * &b.even + Expr::product([&a.odd, &b.odd, self.square]),
            odd: &a.even * &b.odd + &a.odd * &b.even,
        }
    }

    fn power(&self, base: &Parts, count: i64) -> Option<Parts> {
        if base.odd.is_zero() {
            return Some(Parts { even: base.even.pow(count), odd: Expr::zero() });
        }
        if base.even.is_zero() {
            let (power, zero) = (base.odd.pow(count) * self.square.pow(count.div_euclid(2)), Expr::zero());
            return Some(if count % 2 == 0 {
                Parts { even: power, odd: zero }
            } else {
                Parts { even: zero, odd: power }
            });
        }
        if count.unsigned_abs() > HIGHEST_POWER || (count < 0 && !self.conjugates) {
            return None;
        }
        let factor = Parts { even: base.even.clone(), odd: &base.odd * count.signum() };
        let power = (1..count.abs()).fold(factor.clone(), |power, _| self.multiply(&power, &factor));
        if count > 0 {
            return Some(power);
        }
        let norm = normal(&(base.even.pow(2) - base.odd.pow(2) * self.square));
        (!norm.is_zero())
            .then(|| Parts { even: power.even * norm.pow(count), odd: power.odd * norm.pow(count) })
    }
}

/// `expr` without the square root of `square`, if that cancels in it and in each of its other radicands.
pub(crate) fn clear_root(expr: &Expr, square: &Expr) -> Option<Expr> {
    let root = square.sqrt();
    let even_part = |part: &Expr| {
        let Parts { even, odd } = SquareRoot { root: &root, square, conjugates: true }.parts(part)?;
        normal(&odd).is_zero().then(|| normal(&even))
    };
    even_part(&expr.replace(|part| match part.view() {
        View::Pow(base, exponent) if !exponent.is_integer() && base != square => {
            Some(even_part(base)?.pow(exponent))
        }
        _ => None,
    }))
}
