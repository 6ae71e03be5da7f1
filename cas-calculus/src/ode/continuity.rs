//! A solution that starts from a condition must not jump where an antiderivative in it crosses a branch cut.

use cas_core::functions::{COS, COT, CSC, HEAVISIDE, INTEGRAL, SEC, SIN, SUBS, TAN};
use cas_core::{Complex64, Expr, View};
use cas_rules::context::Cache;

use super::jet::{self, x};
use super::packs::{self, briefly};
use super::sample::Program;

/// How far from the start jumps are looked for. The steps grow with the distance.
const REACH: f64 = 2e3;
const HALVINGS: usize = 44;

/// Set for a second attempt, in which antiderivatives that may jump stay quadratures.
static IS_WARY: Cache<(), bool> = Cache::new();

pub fn be_wary() {
    IS_WARY.remembered(&(), || true);
}

/// Whether an antiderivative is to be left undone.
pub fn is_distrusted(antiderivative: &Expr, variable: &Expr) -> bool {
    let is_periodic =
        |part: &Expr| [SIN, COS, TAN, COT, SEC, CSC].iter().any(|wave| part.args_of(*wave).is_some());
    let winds = |part: &Expr| has_cut(part, variable) && part.args().iter().any(|arg| arg.any(is_periodic));
    IS_WARY.remembered(&(), || false)
        && (antiderivative.any(winds) || {
            let renamed = jet::substitute(
                antiderivative,
                &[(variable.clone(), x().clone()), (x().clone(), variable.clone())],
            );
            is_seen_to_jump(&renamed, &Expr::fraction(3, 7))
        })
}

fn has_cut(part: &Expr, variable: &Expr) -> bool {
    match part.view() {
        View::Pow(base, exponent) => base.has(variable) && !exponent.is_integer(),
        View::Call(function, _) => {
            !function.is_arbitrary()
                && part.has(variable)
                && !cas_solve::breaks::is_entire(part, variable)
                && !part.is_by_cases()
        }
        _ => false,
    }
}

/// `f`, or the same with its arctangents of tangents continued from `start`, unless it is seen to jump.
pub fn continuous(f: &Expr, start: &Expr) -> Option<Expr> {
    if !is_seen_to_jump(f, start) {
        return Some(f.clone());
    }
    let unwound = f.replace(|part| packs::call("unwound", &[part, start]));
    (unwound != *f && !is_seen_to_jump(&unwound, start)).then_some(unwound)
}

/// Whether `f` has a finite jump, on the way from `start` to the first point at which it is singular or not real.
fn is_seen_to_jump(f: &Expr, start: &Expr) -> bool {
    // Quadratures are continuous, and steps are meant to jump.
    let is_sound = |part: &Expr| [INTEGRAL, SUBS, HEAVISIDE].iter().any(|head| part.args_of(*head).is_some());
    let f = f.replace(|part| is_sound(part).then(|| Expr::fraction(5, 7)));
    if !f.any(|part| has_cut(part, x())) {
        return false;
    }
    let program = Program::of([&f, &f.diff(x()), start]);
    let Some(place) = program.position(x()) else { return false };
    let base = program.point(0);
    let Some(origin) = program.run(&base).map(|values| values[2].z.re) else { return false };
    let at = |offset: f64| {
        let mut point = base.clone();
        point[place] = (origin + offset).into();
        program.run(&point).map(|values| Sample { offset, value: values[0].z, slope: values[1].z })
    };
    [1.0, -1.0].into_iter().any(|direction| briefly(|| scan(&at, direction)).is_some())
}

#[derive(Clone, Copy)]
struct Sample {
    offset: f64,
    value: Complex64,
    slope: Complex64,
}

/// The place of the first jump in this direction.
fn scan(at: &dyn Fn(f64) -> Option<Sample>, direction: f64) -> Option<f64> {
    let surprise =
        |a: Sample, b: Sample| (b.value - a.value - (a.slope + b.slope) * (b.offset - a.offset) / 2.0).norm();
    let mut last = at(direction * 1e-3)?;
    while last.offset.abs() < REACH {
        let next = at(last.offset + direction * (last.offset.abs() / 24.0).max(0.047))?;
        let (mut a, mut b) = (last, next);
        let is_rough =
            |a: Sample, b: Sample| surprise(a, b) > 1e-4 * (a.value.norm() + b.value.norm()) + 1e-9;
        for _ in 0..HALVINGS {
            if !is_rough(a, b) {
                break;
            }
            let middle = at((a.offset + b.offset) / 2.0).or_else(|| at((a.offset + 2.0 * b.offset) / 3.0));
            let Some(middle) = middle.filter(|_| (b.offset - a.offset).abs() > 1e-4) else { break };
            (a, b) = if surprise(a, middle) > surprise(middle, b) { (a, middle) } else { (middle, b) };
        }
        if is_rough(a, b) {
            // Beside a pole or a branch point, the slope accounts for a good part of the gap.
            let width = b.offset - a.offset;
            let steepest = [at(a.offset - width)?, at(b.offset + width)?]
                .map(|side| side.slope.norm())
                .into_iter()
                .fold(0.0, f64::max);
            return (steepest * width.abs() < 0.01 * surprise(a, b).min((b.value - a.value).norm()))
                .then_some(a.offset);
        }
        last = next;
    }
    None
}

/// `a`, `b` and `u` of `a + b*tan(u)`.
pub fn by_tangent(f: &Expr) -> Option<[Expr; 3]> {
    let (tangent, name) =
        (f.postorder().find(|part| part.args_of(TAN).is_some() && part.has(x()))?, jet::private("v", 0));
    let [offset, slope] = super::forms::linear_in(&f.subs(tangent, &name), &name)
        .filter(|parts| !parts.iter().any(|part| part.has(x())))?;
    Some([offset, slope, tangent.args()[0].clone()])
}
