//! All complex roots of a polynomial, by the Aberth-Ehrlich iteration.
//!
//! Around approximations `z_i`, the discs of radius `n |p(z_i) / (lead prod(z_i - z_j))|` hold all the roots,
//! and each connected group of discs holds as many roots as it has discs.

use std::cell::RefCell;
use std::cmp::Ordering;

use num_complex::Complex64;

use crate::ball::{Complex, Magnitude, Real, precision, with_precision};
use crate::budget;

/// The value and slope of a polynomial, lowest coefficient first.
fn horner(coefficients: &[Complex], z: &Complex) -> (Complex, Complex) {
    let start = (Complex::ZERO, Complex::ZERO);
    coefficients.iter().rev().fold(start, |(value, slope), c| (&value * z + c, slope * z + value))
}

/// Points on the circles that the upper hull of the coefficients' sizes suggests.
fn first_guesses(coefficients: &[Complex]) -> Vec<Complex> {
    let height = |k: usize| coefficients[k].upper().exponent() as f64;
    let mut guesses = Vec::new();
    while guesses.len() + 1 < coefficients.len() {
        let from = guesses.len();
        let slope = |to: usize| (height(to) - height(from)) / (to - from) as f64;
        let to =
            (from + 1..coefficients.len()).max_by(|a, b| slope(*a).total_cmp(&slope(*b))).unwrap_or(from + 1);
        let log_radius = -slope(to);
        guesses.extend((from..to).map(|k| {
            let angle = std::f64::consts::TAU * k as f64 / (to - from) as f64 + 0.7 + from as f64;
            let point = Complex64::from_polar(log_radius.fract().exp2(), angle);
            Complex::from(point).shift(log_radius as i64)
        }));
    }
    guesses
}

fn refine(coefficients: &[Complex], roots: &mut [Complex]) {
    let mut settled = vec![false; roots.len()];
    for _ in 0..100 + precision() {
        for i in 0..roots.len() {
            if settled[i] {
                continue;
            }
            let (value, slope) = horner(coefficients, &roots[i]);
            let others = roots.iter().enumerate().filter(|(j, _)| *j != i);
            let repulsion: Complex = others.map(|(_, other)| 1 / (&roots[i] - other)).sum();
            let step = value.midpoint() / (slope - &value * repulsion).midpoint();
            settled[i] = value.contains_zero() || step.upper() < roots[i].upper().shift(2 - precision());
            if !settled[i] {
                roots[i] = (&roots[i] - step.midpoint()).midpoint();
            }
        }
        if !settled.contains(&false) {
            break;
        }
    }
}

/// The same iteration in machine numbers, unless they overflow or cannot tell two roots apart.
fn refined_in_doubles(coefficients: &[Complex], guesses: &[Complex]) -> Option<Vec<Complex>> {
    let [coefficients, mut roots] =
        [coefficients, guesses].map(|all| all.iter().map(Complex::to_complex64).collect::<Vec<_>>());
    let mut settled = vec![false; roots.len()];
    for _ in 0..100 {
        for i in 0..roots.len() {
            budget::spend(roots.len() as u64 / 16);
            let (z, zero) = (roots[i], Complex64::ZERO);
            let (value, slope, size) =
                coefficients.iter().rev().fold((zero, zero, 0.0), |(value, slope, size), c| {
                    (value * z + c, slope * z + value, size * z.norm() + c.norm())
                });
            settled[i] = value.norm() <= 4.0 * f64::EPSILON * size;
            if !settled[i] {
                let repulsion: Complex64 =
                    (0..roots.len()).filter(|j| *j != i).map(|j| (z - roots[j]).inv()).sum();
                roots[i] -= value / (slope - value * repulsion);
            }
        }
        if !settled.contains(&false) {
            break;
        }
    }
    let is_apart = |i: usize| {
        roots[i].norm().is_normal()
            && roots[..i].iter().all(|other| (other - roots[i]).norm() > 1e-9 * other.norm())
    };
    (0..roots.len()).all(is_apart).then(|| roots.iter().map(|root| Complex::from(*root)).collect())
}

/// Balls around the roots, with multiplicity. Isolated real roots of a real polynomial are exactly real.
pub fn roots(coefficients: &[Complex]) -> Option<Vec<Complex>> {
    let zeros = coefficients.iter().position(|c| !c.is_zero())?;
    let coefficients = &coefficients[zeros..];
    let lead = coefficients.last().filter(|lead| !lead.contains_zero())?;
    if !coefficients.iter().all(Complex::is_finite) {
        return None;
    }
    let mut points = first_guesses(coefficients);
    match refined_in_doubles(coefficients, &points) {
        Some(close) => points = close,
        None => with_precision(64, || refine(coefficients, &mut points)),
    }
    refine(coefficients, &mut points);

    let degree = points.len();
    let others = |i: usize| (0..degree).filter(move |j| *j != i);
    let distance = |i: usize, j: usize| (&points[i] - &points[j]).lower();
    let radius = |i: usize| {
        let size = horner(coefficients, &points[i]).0.upper() * degree as f64 / lead.lower();
        others(i).fold(size, |size, j| size / distance(i, j))
    };
    let radii: Vec<_> = (0..degree).map(radius).collect();
    let cluster = radii.iter().fold(Magnitude::ZERO, |sum, radius| sum + *radius).shift(1);
    let real = coefficients.iter().all(Complex::is_real);
    let balls = (0..degree).map(|i| {
        // With this much room, the mirror image of a disc that meets the axis meets no other disc.
        let isolated = others(i).all(|j| distance(i, j) > (radii[i] + radii[j]).shift(2));
        let ball = points[i].clone().widen(if isolated { radii[i] } else { cluster });
        let on_axis = real && isolated && ball.im.contains_zero();
        ball.real_if(on_axis)
    });
    Some(balls.chain(vec![Complex::ZERO; zeros]).collect())
}

/// The roots of a polynomial at some precision, in order.
struct Solved {
    coefficients: Vec<Complex>,
    precision: i64,
    roots: Option<Vec<Complex>>,
}

thread_local! {
    /// The last few, since all roots are found at once but asked for one by one, each at several precisions.
    static SOLVED: RefCell<Vec<Solved>> = const { RefCell::new(Vec::new()) };
}

pub fn root_at(coefficients: Vec<Complex>, index: usize) -> Option<Complex> {
    const KEPT: usize = 4;
    let root = |solved: &Solved| solved.roots.as_ref()?.get(index).cloned();
    let is_same = |solved: &&Solved| solved.precision == precision() && solved.coefficients == coefficients;
    SOLVED.with_borrow(|all| all.iter().find(is_same).map(root)).unwrap_or_else(|| {
        let solved =
            Solved { roots: roots(&coefficients).and_then(in_order), precision: precision(), coefficients };
        SOLVED.with_borrow_mut(|all| {
            all.truncate(KEPT - 1);
            all.insert(0, solved);
            root(&all[0])
        })
    })
}

/// Real roots come first and rise; the others go by real part, then by the size of
/// the imaginary part, the negative one first. Real parts that the precision cannot separate count as equal.
fn in_order(mut roots: Vec<Complex>) -> Option<Vec<Complex>> {
    let vague =
        |root: &Complex| !root.is_real() && root.im.contains_zero() || root.accuracy() < precision() / 2;
    if roots.iter().any(vague) {
        return None;
    }
    let compare = |a: &Real, b: &Real| (a - b).is_positive().cmp(&(a - b).is_negative());
    let order = |a: &Complex, b: &Complex| {
        (b.is_real().cmp(&a.is_real()))
            .then_with(|| compare(&a.re, &b.re))
            .then_with(|| compare(&a.im.abs(), &b.im.abs()))
            .then_with(|| compare(&a.im, &b.im))
    };
    // Overlap is not transitive, so the library's sort, which may panic on such an order, does not serve.
    for sorted in 1..roots.len() {
        let place = roots[..sorted].partition_point(|root| order(root, &roots[sorted]) != Ordering::Greater);
        roots[place..=sorted].rotate_right(1);
    }
    Some(roots)
}
