//! Numeric solutions of initial-value problems, by collocation at Radau points (Hairer and Wanner, *Solving Ordinary
//! Differential Equations II*, IV.5). The method is L-stable, so stiff problems need no other. Each step is a
//! polynomial, whose error is estimated by comparing it with two steps of half the length.

use cas_core::decimals::exact;
use cas_core::functions::{AND, DERIVED, DIRAC_DELTA, HEAVISIDE, INTEGRAL, LESS_EQUAL, PIECEWISE};
use cas_core::{Complex64, Error, Expr, Float, Result, View, budget};
use cas_rules::context;
use cas_simplify::decide::real_number;

use super::conditions::initial_values;
use super::curve::equation;
use super::forms::linear_in;
use super::jet::{x, y};
use super::problem::Problem;
use super::sample::Program;
use super::system::FirstOrder;

const STAGES: usize = 8;
const MOST_STEPS: usize = 20_000;
const NEWTON_ROUNDS: usize = 12;

/// The solution of an initial-value problem from `low` to `high`, as an equation for each function whose right side is
/// a `Piecewise` of polynomials. `tolerance` bounds the estimated relative error of each step.
///
/// ```
/// use cas_core::Expr;
///
/// let (equation, y) = ("Derivative(y(x), x) == x - y(x)^2".parse()?, "y(x)".parse()?);
/// let found = cas_calculus::ndsolve(&[equation], &[y], &["y(0) == 1".parse()?], [&0.into(), &2.into()], 1e-10)?;
/// assert_eq!(found[0].args()[1].subs(&Expr::symbol("x"), &1.into()).approximate(6)?.to_string(), "0.833383");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn ndsolve(
    equations: &[Expr],
    functions: &[Expr],
    conditions: &[Expr],
    range: [&Expr; 2],
    tolerance: f64,
) -> Result<Vec<Expr>> {
    budget::guard(|| {
        let problem = Problem::read(equations, functions, conditions)?;
        let system = FirstOrder::of(&problem.equations, &(0..functions.len()).collect::<Vec<_>>())
            .ok_or_else(|| {
                Error::unsupported("the equations must be linear in the highest derivative of each function")
            })?;
        let (start, values) = initial_values(&problem.conditions, &system.meanings).ok_or_else(|| {
            Error::domain("give each function and its derivatives below the highest at one point")
        })?;
        let number = |value: &Expr| {
            let found = real_number(&exact(value)).filter(|value| value.is_finite());
            found.ok_or_else(|| {
                Error::domain(format!("expected a real number, found {}", problem.restore(value, 0)))
            })
        };
        let (origin, [low, high]) = (number(&start)?, [number(range[0])?, number(range[1])?]);
        if low >= high || !(1e-14..=0.1).contains(&tolerance) {
            return Err(Error::domain(
                "the range must rise, and the tolerance must lie between 1e-14 and 0.1",
            ));
        }
        let state: Vec<f64> = values.iter().map(number).collect::<Result<_>>()?;
        let stepper = Stepper::new(&system, tolerance, &problem)?;
        let mut steps = stepper.run(origin, low.min(origin), &state)?;
        steps.reverse();
        steps.extend(stepper.run(origin, high.max(origin), &state)?);
        context::hint(format!(
            "the error of each step is estimated, not proven, to be below {tolerance:e} of the solution's size"
        ));
        let places = system.meanings.iter().enumerate().filter(|(_, meaning)| meaning.1 == 0);
        Ok(places
            .map(|(place, meaning)| problem.restore(&equation(y(), &pieces(&steps, place)), meaning.0))
            .collect())
    })
}

/// The state from `start` over `length`, which may be negative: for each component, the coefficients of a polynomial
/// in the share of the step.
struct Step {
    start: f64,
    length: f64,
    polynomials: Vec<[f64; STAGES + 1]>,
}

impl Step {
    fn at(&self, share: f64) -> Vec<f64> {
        self.polynomials.iter().map(|all| all.iter().rev().fold(0.0, |sum, c| sum * share + c)).collect()
    }
}

fn decimal(value: f64) -> Expr {
    format!("{value:e}").parse::<Float>().map_or_else(|_| cas_core::Constant::Nan.into(), Expr::from)
}

fn pieces(steps: &[Step], place: usize) -> Expr {
    let piece = |(at, step): (usize, &Step)| {
        let distance = if step.start == 0.0 { x().clone() } else { x() - decimal(step.start) };
        let size = step.polynomials[place].iter().fold(0.0, |largest, c| c.abs().max(largest));
        let terms = step.polynomials[place].iter().zip(0..).filter(|(c, _)| c.abs() > 1e-15 * size);
        let value = Expr::sum(terms.map(|(c, k)| decimal(c / step.length.powi(k)) * distance.pow(k)));
        // The outer ends are rounded outwards, so that they take in an end such as 2*pi.
        let (a, b) = (step.start, step.start + step.length);
        let margin = |is_outer: bool, end: f64| if is_outer { 4.0 * f64::EPSILON * end.abs() } else { 0.0 };
        let (low, high) =
            (a.min(b) - margin(at == 0, a.min(b)), a.max(b) + margin(at + 1 == steps.len(), a.max(b)));
        Expr::tuple([
            value,
            AND.call([LESS_EQUAL.call([&decimal(low), x()]), LESS_EQUAL.call([x(), &decimal(high)])]),
        ])
    };
    PIECEWISE.call(steps.iter().enumerate().map(piece))
}

struct Stepper {
    program: Program,
    /// For each input of the program, its place in the state, or none for `x`.
    inputs: Vec<Option<usize>>,
    /// The points at which a slope may jump.
    breaks: Vec<f64>,
    nodes: [f64; STAGES],
    /// For each node, the polynomial that is 1 there, and 0 at the others and at 0.
    basis: [[f64; STAGES + 1]; STAGES],
    tolerance: f64,
}

impl Stepper {
    fn new(system: &FirstOrder, tolerance: f64, problem: &Problem) -> Result<Self> {
        let all = Expr::list(&system.slopes);
        let has_no_value = |part: &&Expr| match part.view() {
            View::Symbol(_) => *part != x() && !system.state.contains(part),
            View::Call(function, _) => {
                function.is_undefined() || [DERIVED, DIRAC_DELTA, INTEGRAL].contains(&function)
            }
            _ => false,
        };
        if let Some(part) = all.postorder().find(has_no_value) {
            return Err(Error::domain(format!("{} has no numeric value", problem.restore(part, 0))));
        }
        let switch = |part: &Expr| match part.view() {
            View::Call(function, [u]) if function == HEAVISIDE => Some(u.clone()),
            View::Call(function, [a, b]) if function.is_relation() => Some(a - b),
            _ => None,
        };
        let place = |u: Expr| linear_in(&u, x()).and_then(|[offset, slope]| real_number(&(-offset / slope)));
        let (program, nodes) = (Program::of(&system.slopes), radau_points());
        let inputs = program
            .symbols
            .iter()
            .map(|symbol| system.state.iter().position(|known| known == symbol))
            .collect();
        let basis = nodes.map(|own| {
            let mut product = [0.0; STAGES + 1];
            product[1] = 1.0 / own;
            for other in nodes.into_iter().filter(|other| *other != own) {
                (1..=STAGES)
                    .rev()
                    .for_each(|k| product[k] = (product[k - 1] - other * product[k]) / (own - other));
            }
            product
        });
        Ok(Self {
            program,
            inputs,
            breaks: all.postorder().filter_map(switch).filter_map(place).collect(),
            nodes,
            basis,
            tolerance,
        })
    }

    fn slopes(&self, time: f64, state: &[f64]) -> Option<Vec<f64>> {
        let point: Vec<Complex64> =
            self.inputs.iter().map(|place| place.map_or(time, |k| state[k]).into()).collect();
        self.program
            .run(&point)?
            .iter()
            .map(|value| (value.z.im.abs() <= 1e-12 * value.z.re.abs()).then_some(value.z.re))
            .collect()
    }

    fn run(&self, mut time: f64, end: f64, state: &[f64]) -> Result<Vec<Step>> {
        let (mut state, mut steps, mut length) = (state.to_vec(), Vec::new(), (end - time) / 3.0);
        let mut sizes: Vec<f64> = state.iter().map(|value| value.abs()).collect();
        while time != end {
            let ahead = self.breaks.iter().copied().filter(|point| (point - time) * (end - point) > 0.0);
            let stop = ahead.fold(
                end,
                |stop, point| if (point - time).abs() < (stop - time).abs() { point } else { stop },
            );
            let is_last = 1.05 * length.abs() >= (stop - time).abs();
            let tried = if is_last { stop - time } else { length };
            if tried.abs() <= 8.0 * f64::EPSILON * time.abs() + 1e-30 && !is_last || steps.len() >= MOST_STEPS
            {
                let cause = if steps.len() >= MOST_STEPS {
                    "takes too many steps"
                } else {
                    "is singular or not real"
                };
                return Err(Error::limit(format!("the solution {cause} near {time:.6}"))
                    .with_hint("end the range before that point"));
            }
            let Some((step, error)) = self.checked_step(time, tried, &state, &sizes) else {
                length = tried / 4.0;
                continue;
            };
            length = tried * (0.8 * error.powf(-1.0 / (STAGES + 1) as f64)).clamp(0.1, 4.0);
            if error <= 1.0 {
                (time, state) = (if is_last { stop } else { time + tried }, step.at(1.0));
                sizes.iter_mut().zip(&state).for_each(|(size, value)| *size = size.max(value.abs()));
                steps.push(step);
            }
        }
        Ok(steps)
    }

    /// A step, and its error in units of the tolerance. A component that has shrunk to a millionth of its greatest
    /// size is followed no more closely than there.
    fn checked_step(&self, time: f64, length: f64, state: &[f64], sizes: &[f64]) -> Option<(Step, f64)> {
        let (whole, first) = (self.step(time, length, state)?, self.step(time, length / 2.0, state)?);
        let second = self.step(time + length / 2.0, length / 2.0, &first.at(1.0))?;
        let finer =
            |share: f64| if share < 0.5 { first.at(2.0 * share) } else { second.at(2.0 * share - 1.0) };
        let pairs = [0.02, 0.12, 0.3, 0.5, 0.7, 0.88, 1.0].map(|share| (whole.at(share), finer(share)));
        let overall = pairs
            .iter()
            .flat_map(|pair| &pair.1)
            .chain(sizes)
            .fold(1e-20, |size, value| value.abs().max(size));
        // A corner before the first node shows only in the slope at the start. Stiffness would exaggerate that.
        let (slopes, jacobian) = self.linearised(time + 1e-13 * length, state.to_vec())?;
        let damping =
            1.0 + length.abs() * jacobian.iter().flatten().fold(0.0, |size, entry| entry.abs().max(size));
        let defect =
            |k: usize| (first.polynomials[k][1] - slopes[k] * first.length).abs() * self.nodes[0] / damping;
        let of_component = |k: usize| {
            let size = pairs
                .iter()
                .fold(1e-6 * sizes[k].max(1e-6 * overall), |size, pair| size.max(pair.1[k].abs()));
            pairs.iter().fold(defect(k), |error, (a, b)| (a[k] - b[k]).abs().max(error))
                / (size * self.tolerance)
        };
        let error = (0..state.len()).map(of_component).fold(0.0, f64::max);
        Some((whole, error))
    }

    /// Newton's method for the rises of the state at the nodes.
    fn step(&self, time: f64, length: f64, state: &[f64]) -> Option<Step> {
        let (count, slope_at) = (state.len(), |basis: &[f64], node: f64| {
            (1..=STAGES).rev().fold(0.0, |sum, k| sum * node + k as f64 * basis[k])
        });
        let mut rises = vec![0.0; STAGES * count];
        for _ in 0..NEWTON_ROUNDS {
            budget::spend((rises.len().pow(3) / 64) as u64);
            let mut rows = Vec::new();
            for (stage, node) in self.nodes.into_iter().enumerate() {
                // The last node stays just inside the step, on this side of a jump at its end.
                let (now, weights) =
                    (time + length * node.min(1.0 - 1e-13), self.basis.map(|basis| slope_at(&basis, node)));
                let here: Vec<f64> =
                    state.iter().zip(&rises[stage * count..]).map(|(value, rise)| value + rise).collect();
                let (slopes, jacobian) = self.linearised(now, here)?;
                for k in 0..count {
                    let mut row = vec![0.0; rises.len() + 1];
                    (0..STAGES).for_each(|other| row[other * count + k] = weights[other]);
                    row[rises.len()] =
                        length * slopes[k] - row.iter().zip(&rises).map(|(a, b)| a * b).sum::<f64>();
                    (0..count).for_each(|j| row[stage * count + j] -= length * jacobian[j][k]);
                    rows.push(row);
                }
            }
            let moves = solved(rows)?;
            rises.iter_mut().zip(&moves).for_each(|(rise, step)| *rise += step);
            let size = |k: usize| {
                rises.iter().skip(k).step_by(count).fold(state[k].abs(), |size, rise| size.max(rise.abs()))
            };
            let floor = 1e-15 * (0..count).map(size).fold(0.0, f64::max);
            if moves
                .iter()
                .enumerate()
                .all(|(at, step)| step.abs() <= 0.1 * self.tolerance * size(at % count) + floor)
            {
                let coefficient = |k: usize, power: usize| {
                    (0..STAGES).map(|stage| rises[stage * count + k] * self.basis[stage][power]).sum()
                };
                let polynomial = |k: usize| {
                    std::array::from_fn(|power| if power == 0 { state[k] } else { coefficient(k, power) })
                };
                return Some(Step { start: time, length, polynomials: (0..count).map(polynomial).collect() });
            }
        }
        None
    }

    /// The slopes, and their derivatives by each component.
    fn linearised(&self, time: f64, mut state: Vec<f64>) -> Option<(Vec<f64>, Vec<Vec<f64>>)> {
        let slopes = self.slopes(time, &state)?;
        let mut columns = Vec::new();
        for k in 0..state.len() {
            let (value, step) = (state[k], 1e-8 * state[k].abs().max(1e-5));
            state[k] += step;
            columns
                .push(self.slopes(time, &state)?.iter().zip(&slopes).map(|(a, b)| (a - b) / step).collect());
            state[k] = value;
        }
        Some((slopes, columns))
    }
}

/// The zeros of the difference of two Legendre polynomials, moved to the range from 0 to 1.
fn radau_points() -> [f64; STAGES] {
    let difference = |z: f64| {
        let next = |(before, last): (f64, f64), n: usize| {
            (last, ((2 * n + 1) as f64 * z * last - n as f64 * before) / (n + 1) as f64)
        };
        let (before, last) = (1..STAGES).fold((1.0, z), next);
        last - before
    };
    std::array::from_fn(|k| {
        let guess = (2.0 * std::f64::consts::PI * (STAGES - 1 - k) as f64 / (2 * STAGES - 1) as f64).cos();
        let root = (0..20)
            .fold(guess, |z, _| z - difference(z) * 2e-6 / (difference(z + 1e-6) - difference(z - 1e-6)));
        (root + 1.0) / 2.0
    })
}

/// Gauss's elimination in doubles. The last column is the right side.
fn solved(mut rows: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let count = rows.len();
    for k in 0..count {
        let best = (k..count).max_by(|a, b| rows[*a][k].abs().total_cmp(&rows[*b][k].abs()))?;
        rows.swap(k, best);
        let pivot = rows[k].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(at, row)| *at != k && row[k] != 0.0) {
            let factor = row[k] / pivot[k];
            row[k..].iter_mut().zip(&pivot[k..]).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    rows.iter()
        .enumerate()
        .map(|(k, row)| Some(row[count] / row[k]).filter(|value| value.is_finite()))
        .collect()
}
