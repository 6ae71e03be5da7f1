//! Legendre's elliptic integrals with parameter `m`. The first two kinds go through Carlson's symmetric
//! forms. The third is a Lauricella function, since duplication is not valid for all its complex arguments.

use super::hypergeometric::lauricella;
use crate::ball::{Complex, Magnitude, Real, precision};

/// Carlson's `R_F(x, y, 1)` and `R_D(x, y, 1)`, by duplication until a series of degree 5 suffices.
fn carlson(x: &Complex, y: &Complex) -> (Complex, Complex) {
    let mut points = [x.clone(), y.clone(), Complex::ONE];
    let mut shed = Complex::ZERO;
    for round in 0..precision() + 200 {
        let [x, y, z] = &points;
        let spread = (x - z).upper().max((y - z).upper()) / z.lower();
        if !spread.is_finite() || x.is_zero() && y.is_zero() {
            break;
        }
        let blurred = spread.exponent() < -4 && spread < (x.radius() + y.radius()).shift(3) / z.lower();
        if spread.exponent() < -precision() / 6 - 3 || blurred {
            let (first, second) = near_diagonal(&points, spread);
            return (first, second.shift(-2 * round) + shed * 3);
        }
        let [a, b, c] = points.each_ref().map(Complex::sqrt);
        let (ab, ac, bc) = (&a + &b, &a + &c, &b + &c);
        points = [&ab * &ac, &ab * &bc, &ac * &bc].map(|product| product.shift(-2));
        shed = shed + (1 / (c * &points[2])).shift(-2 * round - 2);
    }
    (Complex::UNKNOWN, Complex::UNKNOWN)
}

fn near_diagonal([x, y, z]: &[Complex; 3], spread: Magnitude) -> (Complex, Complex) {
    let real = x.is_real() && y.is_real() && z.is_real();
    let cube = spread * spread * spread;
    let error = (cube * cube).shift(10);

    let mean = (x + y + z) / 3;
    let (u, v) = (1 - x / &mean, 1 - y / &mean);
    let (w, uv) = (-(&u + &v), u * v);
    let (e2, e3) = (&uv - w.square(), uv * w);
    let series = 1 - &e2 / 10 + &e3 / 14 + e2.square() / 24 - e2 * e3 * 3 / 44;
    let first = series.widen(error).real_if(real) / mean.sqrt();

    let mean = (x + y + z * 3) / 5;
    let (u, v) = (1 - x / &mean, 1 - y / &mean);
    let (w, uv) = ((&u + &v) / -3, u * v);
    let ww = w.square();
    let (e2, e3) = (&uv - &ww * 6, (&uv * 3 - &ww * 8) * &w);
    let (e4, e5) = ((&uv - &ww) * &ww * 3, uv * ww * w);
    let series =
        1 - &e2 * 3 / 14 + &e3 / 6 + e2.square() * 9 / 88 - e4 * 3 / 22 - e2 * e3 * 9 / 52 + e5 * 3 / 26;
    (first, series.widen(error).real_if(real) / (mean.sqrt() * mean))
}

pub fn complete_k(m: &Complex) -> Complex {
    carlson(&Complex::ZERO, &(1 - m)).0
}

pub fn complete_e(m: &Complex) -> Complex {
    if (m - 1).is_zero() {
        return Complex::ONE;
    }
    let (first, second) = carlson(&Complex::ZERO, &(1 - m));
    first - second * m / 3
}

pub fn complete_pi(n: &Complex, m: &Complex) -> Complex {
    let variables = [(Complex::ONE, n.clone()), (Complex::half(), m.clone())];
    lauricella(&Complex::half(), &Complex::ONE, &variables) * Complex::pi().shift(-1)
}

/// An amplitude as whole half turns, each worth two complete integrals, and the sine of the rest.
pub struct Amplitude {
    /// Two readings where the ball lies across the edge of a strip.
    readings: Vec<(Real, Complex)>,
}

impl Amplitude {
    pub fn of_angle(angle: &Complex) -> Self {
        let turns = &angle.re / Real::pi();
        let (nearest, sine) = (turns.nearest_whole(), angle.sin());
        let offset = &turns - &nearest;
        let reading = |whole: Real| {
            let sine = if whole.shift(-1).is_integer() { sine.clone() } else { -&sine };
            (whole, sine)
        };
        let mut readings = vec![reading(nearest.clone())];
        if turns.radius().to_f64() > 0.25 {
            readings[0].1 = Complex::UNKNOWN;
        } else if !(offset.abs().shift(1) - 1).is_negative() {
            readings.push(reading(nearest + if offset.leans_negative() { -1 } else { 1 }));
        }
        Self { readings }
    }

    /// The amplitude `asin(sine)`. For a real sine beyond 1 it lies exactly on an edge, as no ball can show.
    pub fn of_sine(sine: Complex) -> Self {
        Self { readings: vec![(Real::ZERO, sine)] }
    }

    /// `part` takes the squared sine, and gives the integral over the sine.
    fn integral(&self, complete: impl Fn() -> Complex, part: impl Fn(&Complex) -> Complex) -> Complex {
        let values = self.readings.iter().map(|(turns, sine)| {
            let rest = part(&sine.square()) * sine;
            if turns.is_zero() { rest } else { rest + complete().scale(&turns.shift(1)) }
        });
        values.reduce(|one, other| one.union(&other)).unwrap_or(Complex::UNKNOWN)
    }

    pub fn first_kind(&self, m: &Complex) -> Complex {
        self.integral(|| complete_k(m), |square| carlson(&(1 - square), &(1 - m * square)).0)
    }

    pub fn second_kind(&self, m: &Complex) -> Complex {
        let part = |square: &Complex| {
            if (m - 1).is_zero() {
                return Complex::ONE;
            }
            let (first, second) = carlson(&(1 - square), &(1 - m * square));
            first - second * m * square / 3
        };
        self.integral(|| complete_e(m), part)
    }

    pub fn third_kind(&self, n: &Complex, m: &Complex) -> Complex {
        let part = |square: &Complex| {
            if (square - 1).is_zero() {
                return complete_pi(n, m);
            }
            let half = Complex::half;
            let variables = [(half(), square.clone()), (half(), m * square), (Complex::ONE, n * square)];
            lauricella(&half(), &(half() + 1), &variables)
        };
        self.integral(|| complete_pi(n, m), part)
    }
}
