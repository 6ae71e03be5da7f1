//! Minimal polynomials. Each operation gives one that vanishes by a resultant; of its irreducible factors exactly one
//! vanishes, so refuting the others proves which.

use cas_core::functions::{COS, COT, CSC, ROOT_OF, SEC, SIN, TAN};
use cas_core::{Constant, Error, Expr, Result, Symbol, View, budget};
use cas_simplify::{degree, factor, resultant};

const FEWEST_STEPS: u64 = 100_000;
const MOST_STEPS: u64 = 1 << 34;

/// The irreducible polynomial in `x`, with whole coefficients, that vanishes at `value`. Other symbols are parameters.
pub fn minimal_polynomial(value: &Expr, x: &Expr) -> Result<Expr> {
    if value.has(x) {
        return Err(Error::domain(format!("{x} must not occur in {value}")));
    }
    let [own, other] = [0, 1].map(|serial| Expr::from(Symbol::new("algebraic").private(serial)));
    let found = Search { x: own.clone(), other }.of(value)?.polynomial.subs(&own, x);
    let leading = cas_simplify::coeff(&found, x, &degree(&found, x)?)?;
    cas_simplify::expand(&if leading.has_minus_sign() { -found } else { found })
}

struct Number {
    value: Expr,
    polynomial: Expr,
}

struct Search {
    x: Expr,
    other: Expr,
}

impl Search {
    fn of(&self, value: &Expr) -> Result<Number> {
        let (x, pi) = (&self.x, Expr::from(Constant::Pi));
        let turn = |angle: &Expr| (angle / &pi).as_rational().cloned();
        budget::deeper(|| match value.view() {
            View::Rational(_) | View::Symbol(_) => self.chosen(value.clone(), &(x - value)),
            View::Constant(Constant::I) => self.chosen(value.clone(), &(x.pow(2) + 1)),
            View::Add([first, others @ ..]) => others.iter().try_fold(self.of(first)?, |sum, term| {
                let term = self.of(term)?;
                self.joined(&sum.value + &term.value, &sum.polynomial.subs(x, x - &self.other), &term)
            }),
            View::Mul([first, others @ ..]) => {
                others.iter().try_fold(self.of(first)?, |product, next| self.times(&product, &self.of(next)?))
            }
            View::Pow(base, exponent) if let Some(q) = exponent.as_rational() => {
                self.power(&self.of(base)?, q)
            }
            View::Pow(base, exponent)
                if base.as_constant() == Some(Constant::E)
                    && let Some(q) = turn(&(exponent / Constant::I)) =>
            {
                self.chosen(value.clone(), &(x.pow(Expr::from(q.denominator().clone()) * 2) - 1))
            }
            View::Call(function, [polynomial, variable, _]) if function == ROOT_OF => {
                self.chosen(value.clone(), &polynomial.subs(variable, x))
            }
            View::Call(function, [angle])
                if [SIN, COS, TAN, COT, SEC, CSC].contains(&function)
                    && let Some(q) = turn(angle) =>
            {
                let cosine = || self.cosine(&q);
                let sine = || self.cosine(&(cas_core::Rational::new(1, 2) - q.clone()));
                let reciprocal = |own: Result<Number>| self.power(&own?, &(-1).into());
                match function.name() {
                    "cos" => cosine(),
                    "sin" => sine(),
                    "sec" => reciprocal(cosine()),
                    "csc" => reciprocal(sine()),
                    "tan" => self.times(&sine()?, &reciprocal(cosine())?),
                    _ => self.times(&cosine()?, &reciprocal(sine())?),
                }
            }
            _ => Err(Error::unsupported(format!("{value} is not known to be algebraic"))),
        })
    }

    fn times(&self, a: &Number, b: &Number) -> Result<Number> {
        if a.polynomial == self.x || b.polynomial == self.x {
            return Ok(Number { value: Expr::zero(), polynomial: self.x.clone() });
        }
        self.joined(&a.value * &b.value, &a.polynomial.subs(&self.x, &self.x / &self.other), b)
    }

    fn power(&self, base: &Number, exponent: &cas_core::Rational) -> Result<Number> {
        let relation =
            self.x.pow(exponent.denominator().clone()) - self.other.pow(exponent.numerator().clone());
        self.joined(base.value.pow(exponent.clone()), &relation, base)
    }

    /// `cos(pi*p/q)` is where Chebyshev's polynomial of the degree `q` is `(-1)^p`.
    fn cosine(&self, turn: &cas_core::Rational) -> Result<Number> {
        let degree = turn.denominator().to_i64().ok_or_else(|| Error::limit("the degree is too high"))?;
        let next = |(before, last): (Expr, Expr), _| {
            Ok::<_, Error>((last.clone(), cas_simplify::expand(&(2 * &self.x * last - before))?))
        };
        let chebyshev = (1..degree).try_fold((Expr::one(), self.x.clone()), next)?.1;
        self.chosen(
            COS.call([Expr::from(turn.clone()) * Constant::Pi]),
            &(chebyshev - Expr::from(-1).pow(turn.numerator().clone())),
        )
    }

    /// The number at which `relation` vanishes when the other variable is `known`.
    fn joined(&self, value: Expr, relation: &Expr, known: &Number) -> Result<Number> {
        self.chosen(
            value,
            &resultant(&numerator(relation)?, &known.polynomial.subs(&self.x, &self.other), &self.other)?,
        )
    }

    fn chosen(&self, value: Expr, vanishing: &Expr) -> Result<Number> {
        let factored = factor(&numerator(vanishing)?)?;
        let mut candidates: Vec<&Expr> = factored
            .factors()
            .iter()
            .map(|own| own.base_and_exponent().0)
            .filter(|own| own.has(&self.x))
            .collect();
        let mut steps = FEWEST_STEPS;
        while candidates.len() > 1 && steps < MOST_STEPS {
            let is_refuted = |own: &Expr| {
                budget::attempt(steps, || {
                    cas_simplify::is_identically_zero(&own.subs(&self.x, &value)).is_no()
                })
            };
            candidates.retain(|own| is_refuted(own) != Some(true));
            steps *= 8;
        }
        match candidates[..] {
            [only] => Ok(Number { value, polynomial: only.clone() }),
            _ => Err(Error::unsupported(format!("it is not known which polynomial vanishes at {value}"))),
        }
    }
}

fn numerator(fraction: &Expr) -> Result<Expr> {
    Ok(cas_simplify::numerator_and_denominator(&cas_simplify::cancel(fraction)?).0)
}
