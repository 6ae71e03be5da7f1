//! Values in doubles at sample points, each with an estimate of its rounding error. They rule methods out before
//! any algebra is spent, and they refute solutions. They never prove anything.
//!
//! An arbitrary function is a fixed sum of exponentials. A quadrature is a fixed multiple of its integrand, which
//! is as good as any other value once all derivatives have been taken.

use std::hash::BuildHasher;

use cas_core::functions::{DERIVED, DIRAC_DELTA, INTEGRAL, PIECEWISE, ROOT_OF, ROOT_SUM, SUBS};
use cas_core::sample::Sample;
use cas_core::{Complex64, Constant, Expr, Property, Symbol, View, budget};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::jet;

/// A value is told from 0 if it is this many times its estimated error.
const MARGIN: f64 = 2e4;
const SPECIAL_FUNCTION_STEPS: u64 = 400_000;

#[derive(Clone, Copy)]
pub struct Value {
    pub z: Complex64,
    error: f64,
}

impl Value {
    fn rounded(z: Complex64, error: f64) -> Self {
        // Adding 0 turns -0 into 0, so that a real value always lies on the upper side of a cut.
        Self { z: z + Complex64::ZERO, error: error + z.l1_norm() * f64::EPSILON }
    }

    pub fn is_nonzero(self) -> bool {
        self.z.l1_norm() > MARGIN * self.error
    }

    pub fn differs_from(self, other: Self) -> bool {
        Self { z: self.z - other.z, error: self.error + other.error }.is_nonzero()
    }

    pub fn times(self, other: Self) -> Self {
        Self::rounded(
            self.z * other.z,
            self.error * other.z.l1_norm() + (self.z.l1_norm() + self.error) * other.error,
        )
    }
}

enum Step {
    Number(Complex64),
    Input(usize),
    Sum(Vec<usize>),
    Product(Vec<usize>),
    WholePower(usize, i32),
    HalfPower(usize, i32),
    Power(usize, usize),
    Exp(usize),
    Quadrature(usize),
    Arbitrary { seed: u64, orders: Vec<i32>, args: Vec<usize> },
    Call { template: Expr, inputs: Vec<(Symbol, usize)> },
}

/// Some expressions, compiled to be evaluated at many points.
#[derive(Default)]
pub struct Program {
    pub symbols: Vec<Expr>,
    steps: Vec<Step>,
    places: FxHashMap<Expr, usize>,
    outputs: Vec<usize>,
}

/// A number from 0 to 1 that depends on nothing but its arguments.
pub fn random(a: u64, b: u64) -> f64 {
    let mix = |z: u64| (z ^ (z >> 31)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (mix(mix(mix(a.wrapping_add(0x9e37_79b9)).wrapping_add(b))) >> 11) as f64 / (1u64 << 53) as f64
}

impl Program {
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Self {
        let mut program = Self::default();
        program.outputs = exprs.into_iter().map(|expr| program.place(expr)).collect();
        program
    }

    pub fn position(&self, symbol: &Expr) -> Option<usize> {
        self.symbols.iter().position(|known| known == symbol)
    }

    fn place(&mut self, expr: &Expr) -> usize {
        if let Some(known) = self.places.get(expr) {
            return *known;
        }
        budget::tick();
        let step = budget::deeper(|| self.step(expr));
        self.steps.push(step);
        self.places.insert(expr.clone(), self.steps.len() - 1);
        self.steps.len() - 1
    }

    fn all(&mut self, exprs: &[Expr]) -> Vec<usize> {
        exprs.iter().map(|expr| self.place(expr)).collect()
    }

    fn step(&mut self, expr: &Expr) -> Step {
        let halves =
            |exponent: &Expr| i32::try_from(exponent.as_rational().and((exponent * 2).as_i64())?).ok();
        match expr.view() {
            View::Symbol(_) => {
                self.symbols.push(expr.clone());
                Step::Input(self.symbols.len() - 1)
            }
            View::Add(terms) => Step::Sum(self.all(terms)),
            View::Mul(factors) => Step::Product(self.all(factors)),
            View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => {
                Step::Exp(self.place(exponent))
            }
            View::Pow(base, exponent) => match halves(exponent) {
                Some(count) if count % 2 == 0 => Step::WholePower(self.place(base), count / 2),
                Some(count) => Step::HalfPower(self.place(base), count),
                None => Step::Power(self.place(base), self.place(exponent)),
            },
            View::Call(..) => self.call(expr),
            _ => Step::Number(expr.to_complex(|_| None).unwrap_or(f64::NAN.into())),
        }
    }

    fn call(&mut self, expr: &Expr) -> Step {
        let View::Call(function, args) = expr.view() else { return Step::Number(f64::NAN.into()) };
        let arbitrary =
            |name: &str, orders, args| Step::Arbitrary { seed: FxBuildHasher.hash_one(name), orders, args };
        match args {
            [f, range] if function == INTEGRAL => Step::Quadrature(match range.as_items() {
                Some([s, low, high]) => self.place(&(f.subs(s, high) - f.subs(s, low))),
                _ => self.place(f),
            }),
            [body, s, point] if function == SUBS && body.args_of(INTEGRAL).is_some() => {
                Step::Quadrature(self.place(&body.args()[0].subs(s, point)))
            }
            _ if function == DIRAC_DELTA => Step::Number(Complex64::ZERO),
            [name, orders, points @ ..] if function == DERIVED => match name.as_text().unwrap_or_default() {
                name if name == DIRAC_DELTA.name() => Step::Number(Complex64::ZERO),
                name => {
                    let orders = orders.args().iter().map(|order| order.as_i64().unwrap_or(0) as i32);
                    arbitrary(name, orders.collect(), self.all(points))
                }
            },
            _ if function.is_undefined() => arbitrary(function.name(), vec![0; args.len()], self.all(args)),
            _ if [PIECEWISE, ROOT_SUM, ROOT_OF].contains(&function) => {
                let inputs =
                    expr.free_symbols().into_iter().map(|symbol| (symbol, self.place(&symbol.into())));
                Step::Call { template: expr.clone(), inputs: inputs.collect() }
            }
            _ => {
                let mut inputs = Vec::new();
                let mut input = |arg: &Expr| {
                    if !arg.has_symbols() && !arg.any(|part| matches!(part.view(), View::Call(..))) {
                        return arg.clone();
                    }
                    let name = jet::private("z", inputs.len());
                    inputs.extend(name.as_symbol().map(|symbol| (symbol, self.place(arg))));
                    name
                };
                let template = expr.map_args(|arg| {
                    if arg.as_items().is_some() { arg.map_args(&mut input) } else { input(arg) }
                });
                Step::Call { template, inputs }
            }
        }
    }

    /// The values of the expressions, if all are finite.
    pub fn run(&self, point: &[Complex64]) -> Option<Vec<Value>> {
        budget::spend(self.steps.len() as u64 / 8);
        let mut values: Vec<Value> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            values.push(
                step.value(&values, point).filter(|value| value.z.is_finite() && value.error.is_finite())?,
            );
        }
        Some(self.outputs.iter().map(|place| values[*place]).collect())
    }

    /// Values for the symbols that their assumptions allow. The first rounds are positive and near 1; the later ones
    /// bring a wider range and signs, first for the constants and last for the parameters.
    pub fn point(&self, round: u64) -> Vec<Complex64> {
        let value = |(place, symbol): (usize, &Expr)| {
            let signed_from = if jet::as_constant(symbol).is_some() {
                1
            } else if jet::is_variable(symbol) {
                6
            } else {
                14
            };
            let positive_round = 2 * (round as usize % 3) * usize::from(round >= 3);
            let sample = Sample::real(
                positive_round + usize::from(round >= signed_from && random(round, !(place as u64)) < 0.5),
            );
            // No two values may be equal, or differ by an integer, by chance.
            let stretch = if symbol.is(Property::Integer).is_yes() {
                1.0
            } else {
                0.7 + 0.6 * random(round, place as u64)
            };
            symbol.as_symbol().and_then(|symbol| sample.double(symbol)).unwrap_or(f64::NAN.into()) * stretch
        };
        self.symbols.iter().enumerate().map(value).collect()
    }

    /// Moves `point` by Newton's method, along one or two inputs, until the first one or two expressions are 0.
    pub fn settle(&self, point: &mut [Complex64], places: &[usize]) -> Option<()> {
        for _ in 0..40 {
            let here = self.run(point)?;
            if here[..places.len()].iter().all(|value| value.z.l1_norm() <= 4.0 * value.error) {
                return Some(());
            }
            let mut slopes = [[Complex64::ONE, Complex64::ZERO], [Complex64::ZERO, Complex64::ONE]];
            for (column, place) in places.iter().enumerate() {
                let (start, step) = (point[*place], 1e-7 * (1.0 + point[*place].norm()));
                point[*place] += step;
                let there = self.run(point)?;
                point[*place] = start;
                (0..places.len()).for_each(|row| slopes[row][column] = (there[row].z - here[row].z) / step);
            }
            let ([[a, b], [c, d]], f, g) = (slopes, here[0].z, here[places.len() - 1].z);
            let moves = [d * f - b * g, a * g - c * f].map(|z| z / (a * d - b * c));
            places.iter().zip(moves).for_each(|(place, step)| point[*place] -= step);
        }
        None
    }
}

impl Step {
    fn value(&self, values: &[Value], point: &[Complex64]) -> Option<Value> {
        let scaled = |z: Complex64, relative: f64| Value::rounded(z, z.l1_norm() * relative);
        let relative =
            |place: &usize| values[*place].error / values[*place].z.l1_norm().max(f64::MIN_POSITIVE);
        Some(match self {
            Self::Number(z) => Value::rounded(*z, 0.0),
            Self::Input(place) => Value::rounded(point[*place], 0.0),
            Self::Sum(terms) => Value::rounded(
                terms.iter().map(|term| values[*term].z).sum(),
                terms.iter().map(|term| values[*term].error).sum(),
            ),
            Self::Product(factors) => factors.iter().map(|factor| values[*factor]).reduce(Value::times)?,
            Self::WholePower(base, n) => {
                scaled(values[*base].z.powi(*n), relative(base) * f64::from(n.abs()))
            }
            Self::HalfPower(base, n) => {
                scaled(values[*base].z.sqrt().powi(*n), relative(base) * f64::from(n.abs()))
            }
            Self::Power(base, _) if values[*base].z == Complex64::ZERO => values[*base],
            Self::Power(base, exponent) => {
                let (log, n) = (values[*base].z.ln(), values[*exponent]);
                scaled((log * n.z).exp(), relative(base) * n.z.l1_norm() + 2.0 * n.error * log.l1_norm())
            }
            Self::Exp(u) => scaled(values[*u].z.exp(), values[*u].error),
            Self::Quadrature(f) => Value::rounded(values[*f].z * 0.731, values[*f].error),
            Self::Arbitrary { seed, orders, args } => {
                let wave = |k: u64| {
                    let rate =
                        |place: usize| (k as f64 - 1.9) * (0.3 + 0.2 * random(*seed, k * 64 + place as u64));
                    let exponent: Complex64 =
                        args.iter().enumerate().map(|(at, arg)| values[*arg].z * rate(at)).sum();
                    exponent.exp()
                        * orders.iter().enumerate().map(|(at, n)| rate(at).powi(*n)).product::<f64>()
                        / 4.0
                };
                let waves = [0, 1, 3, 4].map(wave);
                let noise = args.iter().map(|arg| values[*arg].error).sum::<f64>() + f64::EPSILON;
                Value::rounded(waves.iter().sum(), noise * waves.iter().map(Complex64::l1_norm).sum::<f64>())
            }
            Self::Call { template, inputs } => {
                let input =
                    |symbol| inputs.iter().find(|input| input.0 == symbol).map(|input| values[input.1].z);
                let slow =
                    || budget::attempt(SPECIAL_FUNCTION_STEPS, || template.evaluate_at(input)).flatten();
                let z = template.to_complex(input).or_else(slow)?;
                let noise: f64 = inputs.iter().map(|input| values[input.1].error).sum();
                Value::rounded(z, 4.0 * (noise + f64::EPSILON) * (1.0 + z.l1_norm()))
            }
        })
    }
}

/// Whether a sample shows that `expr` is not 0.
pub fn is_seen_nonzero(expr: &Expr) -> bool {
    let program = Program::of([expr]);
    (0..3).find_map(|round| program.run(&program.point(round))).is_some_and(|values| values[0].is_nonzero())
}

/// Whether samples show that `expr` depends on `variable`.
pub fn is_seen_to_vary(expr: &Expr, variable: &Expr) -> bool {
    let program = Program::of([expr]);
    let differs = |round| {
        let mut point = program.point(round);
        let before = program.run(&point)?[0];
        point[program.position(variable)?] *= 1.01;
        Some(before.differs_from(program.run(&point)?[0]))
    };
    (0..3).find_map(differs).unwrap_or(false)
}

/// Whether samples show that `f` is no product of a function of `x` and one of `y`.
pub fn is_seen_entangled(f: &Expr) -> bool {
    let program = Program::of([f]);
    let differs = |round| {
        let corner = |across: f64, up: f64| {
            let mut point = program.point(round);
            point[program.position(jet::x())?] *= across;
            point[program.position(jet::y())?] *= up;
            Some(program.run(&point)?[0])
        };
        Some(
            corner(1.0, 1.0)?
                .times(corner(1.02, 1.03)?)
                .differs_from(corner(1.02, 1.0)?.times(corner(1.0, 1.03)?)),
        )
    };
    (0..3).find_map(differs).unwrap_or(false)
}
