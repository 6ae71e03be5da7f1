//! An expression's value as a ball, at the working precision.

use cas_number::ball::{Complex, Real};
use cas_number::special::{Amplitude, hypergeometric};
use cas_number::{decimal, roots};
use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::separation;
use crate::functions::{
    AND, ASIN, ELLIPTIC_E, ELLIPTIC_F, ELLIPTIC_PI, EQUAL, GREATER, GREATER_EQUAL, HYPER, LAMBDA, LESS,
    LESS_EQUAL, NOT, OR, PIECEWISE, ROOT_OF, ROOT_SUM, UNEQUAL,
};
use crate::{Constant, Expr, Function, Symbol, Truth, View, budget};

const LARGEST_DEGREE: usize = 2000;
/// Constants up to this size may be proven real, which decides their side of a branch cut.
const LARGEST_ALGEBRAIC: usize = 200;

/// Its methods give `None` for what has no numeric value at any precision.
pub(super) struct Evaluator<'a> {
    value_of: &'a dyn Fn(Symbol) -> Option<Complex64>,
    /// The variables of enclosing sums over roots, innermost last.
    bound: Vec<(Symbol, Complex)>,
    known: FxHashMap<&'a Expr, Complex>,
}

impl<'a> Evaluator<'a> {
    pub fn new(value_of: &'a dyn Fn(Symbol) -> Option<Complex64>) -> Self {
        Self { value_of, bound: Vec::new(), known: FxHashMap::default() }
    }

    /// With `symbol` standing for every value in `ball`.
    pub fn binding(mut self, symbol: Symbol, ball: Complex) -> Self {
        self.bound.push((symbol, ball));
        self
    }

    pub fn value(&mut self, expr: &'a Expr) -> Option<Complex> {
        if let Some(value) = self.known.get(expr) {
            return Some(value.clone());
        }
        let value = budget::deeper(|| self.compute(expr))?;
        let is_real_in_disguise = !value.is_real()
            && value.im.contains_zero()
            && !expr.has_symbols()
            && expr.size() <= LARGEST_ALGEBRAIC
            && separation::least_imaginary_part(expr).is_some_and(|least| value.im.upper() < least);
        let value = value.real_if(is_real_in_disguise);
        if expr.func().is_some() {
            self.known.insert(expr, value.clone());
        }
        Some(value)
    }

    fn values(&mut self, exprs: &'a [Expr]) -> Option<Vec<Complex>> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn compute(&mut self, expr: &'a Expr) -> Option<Complex> {
        match expr.view() {
            View::Rational(value) => Some(Real::from(value).into()),
            View::Float(value) => Some(decimal::from_float(value).into()),
            View::Constant(Constant::I) => Some(Complex::I),
            View::Constant(Constant::Pi) => Some(Complex::pi()),
            View::Constant(Constant::E) => Some(Real::e().into()),
            View::Constant(Constant::EulerGamma) => Some(Complex::euler_gamma()),
            View::Constant(Constant::Catalan) => Some(Real::catalan().into()),
            View::Constant(_) | View::Text(_) => None,
            View::Symbol(symbol) => match self.bound.iter().rfind(|(bound, _)| *bound == symbol) {
                Some((_, value)) => Some(value.clone()),
                None => (self.value_of)(symbol).map(Complex::from),
            },
            View::Add(terms) => terms.iter().map(|term| self.value(term)).sum(),
            View::Mul(factors) => factors.iter().map(|factor| self.value(factor)).product(),
            View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => {
                Some(self.value(exponent)?.exp())
            }
            View::Pow(base, exponent) => Some(self.value(base)?.pow(&self.value(exponent)?)),
            View::Call(function, args) => self.call(function, args),
        }
    }

    fn call(&mut self, function: Function, args: &'a [Expr]) -> Option<Complex> {
        match args {
            [upper, lower, z] if function == HYPER => {
                let (upper, lower) = (self.values(upper.as_items()?)?, self.values(lower.as_items()?)?);
                Some(hypergeometric(&upper, &lower, &self.value(z)?))
            }
            [polynomial, term] if function == ROOT_SUM => {
                self.root_sum(polynomial.args_of(LAMBDA)?, term.args_of(LAMBDA)?)
            }
            [polynomial, variable, index] if function == ROOT_OF => {
                let coefficients = self.coefficients(polynomial, variable)?;
                let index =
                    usize::try_from(index.as_i64()?).ok().filter(|index| index + 1 < coefficients.len())?;
                Some(roots::root_at(coefficients, index).unwrap_or(Complex::UNKNOWN))
            }
            [.., angle, m]
                if [ELLIPTIC_F, ELLIPTIC_E, ELLIPTIC_PI].contains(&function)
                    && angle.args_of(ASIN).is_some() =>
            {
                let (amplitude, m) = (Amplitude::of_sine(self.value(&angle.args()[0])?), self.value(m)?);
                Some(match function {
                    _ if function == ELLIPTIC_F => amplitude.first_kind(&m),
                    _ if function == ELLIPTIC_E => amplitude.second_kind(&m),
                    _ => amplitude.third_kind(&self.value(&args[0])?, &m),
                })
            }
            _ if function == PIECEWISE => self.piecewise(args),
            _ => {
                let (evaluate, values) = (function.definition().ball?, self.values(args)?);
                Some(if values.iter().all(Complex::is_finite) { evaluate(&values) } else { Complex::UNKNOWN })
            }
        }
    }

    fn root_sum(&mut self, polynomial: &'a [Expr], term: &'a [Expr]) -> Option<Complex> {
        let coefficients = self.coefficients(&polynomial[1], &polynomial[0])?;
        let variable = term[0].as_symbol()?;
        let at_root = |root| {
            let bound = [&self.bound[..], &[(variable, root)]].concat();
            Evaluator { bound, ..Evaluator::new(self.value_of) }.value(&term[1])
        };
        roots::roots(&coefficients).unwrap_or_else(|| vec![Complex::UNKNOWN]).into_iter().map(at_root).sum()
    }

    /// The coefficients of a polynomial in any form, lowest first.
    fn coefficients(&mut self, polynomial: &'a Expr, variable: &Expr) -> Option<Vec<Complex>> {
        if polynomial == variable {
            return Some(vec![Complex::ZERO, Complex::ONE]);
        }
        if !polynomial.has(variable) {
            return Some(vec![self.value(polynomial)?]);
        }
        let mut of = |part| budget::deeper(|| self.coefficients(part, variable));
        match polynomial.view() {
            View::Add(terms) => terms.iter().try_fold(Vec::new(), |mut sum, term| {
                let term = of(term)?;
                sum.resize(sum.len().max(term.len()), Complex::ZERO);
                sum.iter_mut().zip(term).for_each(|(total, part)| *total = &*total + part);
                Some(sum)
            }),
            View::Mul(factors) => {
                factors.iter().try_fold(vec![Complex::ONE], |all, factor| convolve(&all, &of(factor)?))
            }
            View::Pow(base, exponent) => {
                let (base, count) = (of(base)?, u16::try_from(exponent.as_i64()?).ok()?);
                (0..count).try_fold(vec![Complex::ONE], |power, _| convolve(&power, &base))
            }
            _ => None,
        }
    }

    fn piecewise(&mut self, pieces: &'a [Expr]) -> Option<Complex> {
        for piece in pieces {
            let [value, condition] = piece.as_items()? else { return None };
            match self.holds(condition)? {
                Truth::Yes => return self.value(value),
                Truth::No => {}
                Truth::Unknown => break,
            }
        }
        Some(Complex::UNKNOWN)
    }

    fn holds(&mut self, condition: &'a Expr) -> Option<Truth> {
        let mut inner = |part| budget::deeper(|| self.holds(part));
        match condition.view() {
            View::Constant(Constant::True) => Some(Truth::Yes),
            View::Constant(Constant::False) => Some(Truth::No),
            View::Call(function, [part]) if function == NOT => Some(!inner(part)?),
            View::Call(function, parts) if function == AND => {
                parts.iter().try_fold(Truth::Yes, |all, part| Some(all & inner(part)?))
            }
            View::Call(function, parts) if function == OR => {
                parts.iter().try_fold(Truth::No, |any, part| Some(any | inner(part)?))
            }
            View::Call(function, [left, right]) => {
                let gap = self.value(left)? - self.value(right)?;
                let known = |yes: bool, no: bool| if yes == no { Truth::Unknown } else { yes.into() };
                let equal = known(gap.is_zero(), !gap.contains_zero());
                let above = |gap: Complex| known(gap.is_positive(), gap.is_zero() || (-gap).is_positive());
                match function {
                    _ if function == EQUAL => Some(equal),
                    _ if function == UNEQUAL => Some(!equal),
                    _ if function == GREATER => Some(above(gap)),
                    _ if function == LESS_EQUAL => Some(!above(gap)),
                    _ if function == LESS => Some(above(-gap)),
                    _ => (function == GREATER_EQUAL).then(|| !above(-gap)),
                }
            }
            _ => None,
        }
    }
}

fn convolve(a: &[Complex], b: &[Complex]) -> Option<Vec<Complex>> {
    let length = Some(a.len() + b.len() - 1).filter(|length| *length <= LARGEST_DEGREE + 1)?;
    let mut product = vec![Complex::ZERO; length];
    for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum = &*sum + a * b);
    }
    Some(product)
}
