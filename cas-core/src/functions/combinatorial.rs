//! Factorial powers, the integer sequences of combinatorics, and further kin of the gamma and zeta functions.

use cas_number::ball::{Complex, Real};
use cas_number::special;

use super::Singularity::{Cut, Poles, Unknown};
use super::{Definition as D, FACTORIAL, FIBONACCI, Family, GAMMA, HURWITZ_ZETA, POLYGAMMA, ZETA};
use crate::assume::Values;
use crate::number_theory::{binomial, product_of};
use crate::{Constant, Expr, Integer, budget};

table! {
    RISING_FACTORIAL = D::new("RisingFactorial(x, n)", "Pochhammer", "The product x*(x + 1)*...*(x + n - 1), gamma(x + n)/gamma(x).")
        .latex(r"{(#1)}_{#2}")
        .family(Family::Factorial).singular(|z| vec![Poles(&z[0] + &z[1])]).reflects()
        .derivatives(&["RisingFactorial(x, n)*(polygamma(0, x + n) - polygamma(0, x))", "RisingFactorial(x, n)*polygamma(0, x + n)"])
        .values(|z| Values::positive().when(z[0].is_positive() && z[1].is_within(0.0, f64::INFINITY)))
        .ball(|z| special::binomial(&(&z[0] + &z[1] - 1), &z[1]) * special::gamma(&(&z[1] + 1)))
        .exact(|z| factorial_power(&z[0], &z[1], 1).or_else(|| z[0].is_one().then(|| FACTORIAL.call(&z[1..]))));
    FALLING_FACTORIAL = D::new("FallingFactorial(x, n)", "FactorialPower", "The product x*(x - 1)*...*(x - n + 1), x!/(x - n)!.")
        .latex(r"{(#1)^{\underline{#2}}}")
        .family(Family::Factorial).singular(|z| vec![Poles(&z[0] + 1)]).reflects()
        .derivatives(&["FallingFactorial(x, n)*(polygamma(0, x + 1) - polygamma(0, x - n + 1))", "FallingFactorial(x, n)*polygamma(0, x - n + 1)"])
        .ball(|z| special::binomial(&z[0], &z[1]) * special::gamma(&(&z[1] + 1)))
        .exact(|z| factorial_power(&z[0], &z[1], -1));
    SUBFACTORIAL = D::new("subfactorial(n)", "Subfactorial", "The number of permutations that move every one of n things.")
        .latex(r"{!(#1)}")
        .family(Family::Special).entire().at(&[("oo", "oo")])
        .ball(|z| special::upper_gamma(&(&z[0] + 1), &Complex::from(-1)) / Complex::from(Real::e()))
        .exact(|z| Some((1..=index(&z[0])?).fold(Integer::ONE, |last, k| last * Integer::from(k) + Integer::from(1 - k % 2 * 2)).into()));
    LUCAS = D::new("lucas(n)", "LucasL", "The Lucas numbers 2, 1, 3, 4, 7, from n = 0.")
        .latex(r"L_{#1}")
        .family(Family::Special).entire().at(&[("oo", "oo")]).values(|z| Values::integer().when(z[0].is_integer()))
        .ball(|z| {
            let power = (Complex::from(Real::from(5).sqrt()) + 1).shift(-1).pow(&z[0]);
            &power + z[0].sin_cos_pi().1 / &power
        })
        .exact(|z| z[0].is_integer().then(|| FIBONACCI.call([&z[0] - 1]) + FIBONACCI.call([&z[0] + 1])));
    FIBONACCI_POLYNOMIAL = D::new("fibonacci(n, x)", "Fibonacci", "The Fibonacci polynomials 1, x, x^2 + 1, from n = 1.")
        .latex(r"F_{#1}(#2)")
        .exact(|z| {
            let n = index(&z[0])?;
            Some(Expr::sum((0..(n + 1) / 2).map(|k| z[1].pow(n - 2 * k - 1) * binomial(&(n - k - 1).into(), k.unsigned_abs()))))
        });
    CATALAN_NUMBER = D::new("catalan(n)", "CatalanNumber", "The Catalan numbers, binomial(2*n, n)/(n + 1).")
        .latex(r"C_{#1}")
        .family(Family::Special).singular(|z| vec![Poles(&z[0] + Expr::fraction(1, 2))]).reflects()
        .derivatives(&["catalan(n)*(log(4) + polygamma(0, n + 1/2) - polygamma(0, n + 2))"])
        .ball(|z| {
            let whole = special::binomial(&z[0].shift(1), &z[0]) / (&z[0] + 1);
            if z[0].as_nonpositive_integer().is_some() { Complex::UNKNOWN } else { whole }
        })
        .at(&[("oo", "oo")])
        .exact(|z| {
            let half = Expr::fraction(1, 2);
            let by_gammas = || Expr::from(4).pow(&z[0]) * GAMMA.call([&z[0] + &half]) / (GAMMA.call([&half]) * GAMMA.call([&z[0] + 2]));
            (&z[0] * 2).as_i64().filter(|twice| twice.abs() < 2 * LARGEST_INDEX).map(|_| by_gammas())
        });
    BELL = D::new("bell(n)", "BellB", "The number of ways to split a set of n things.")
        .latex(r"\operatorname{Bell}_{#1}")
        .at(&[("oo", "oo")]).exact(|z| Some(bell(index(&z[0])?).into()));
    EULER_NUMBER = D::new("euler(n)", "EulerE", "The Euler numbers 1, 0, -1, 0, 5, from n = 0.")
        .latex(r"E_{#1}")
        .exact(|z| Some(euler(index(&z[0])?).into()));
    GENERAL_HARMONIC = D::new("harmonic(n, m)", "HarmonicNumber", "The sum of 1/k^m from 1 to n.")
        .latex(r"H_{#1, #2}")
        .family(Family::Special).singular(|z| vec![Poles(&z[0] + 1), Cut(&z[0] + 1), Unknown(z[1].clone())])
        .derivatives(&["m*zeta(m + 1, n + 1)"]).ball(|z| special::zeta(&z[1]) - special::hurwitz_zeta(&z[1], &(&z[0] + 1)))
        .exact(|z| match z[1].as_i64() {
            Some(1) => Some(super::HARMONIC.call(&z[..1])),
            Some(0) => Some(z[0].clone()),
            Some(2..) if z[0].as_constant() == Some(Constant::Infinity) => Some(ZETA.call(&z[1..])),
            _ => Some(Expr::sum((1..=index(&z[0]).filter(|n| *n <= 1000)?).map(|k| Expr::from(k).pow(-&z[1])))),
        });
    TRIGAMMA = D::new("trigamma(z)", "trigamma", "Another name for polygamma(1, z).")
        .exact(|z| Some(POLYGAMMA.call([&Expr::one(), &z[0]])));
    DIRICHLET_ETA = D::new("dirichlet_eta(s)", "DirichletEta", "The alternating zeta function, (1 - 2^(1 - s))*zeta(s).")
        .latex(r"\eta(#1)")
        .family(Family::Special).entire().real().reflects().at(&[("1", "log(2)"), ("oo", "1")])
        .ball(|z| (1 - Complex::from(2).pow(&(1 - &z[0]))) * special::zeta(&z[0]))
        .exact(|z| z[0].is_integer().then(|| (1 - Expr::from(2).pow(1 - &z[0])) * ZETA.call(z)));
    SHIFTED_ETA = D::new("dirichlet_eta(s, a)", "dirichlet_eta", "The sum of (-1)^k/(k + a)^s from 0.")
        .latex(r"\eta(#1, #2)")
        .exact(|z| {
            let [even, odd] = [&z[1] / 2, (&z[1] + 1) / 2];
            Some(match z[0].is_one() {
                true => (POLYGAMMA.call([Expr::zero(), odd]) - POLYGAMMA.call([Expr::zero(), even])) / 2,
                false => (HURWITZ_ZETA.call([&z[0], &even]) - HURWITZ_ZETA.call([&z[0], &odd])) / Expr::from(2).pow(&z[0]),
            })
        });
}

/// Beyond this index, a sequence stays a call.
const LARGEST_INDEX: i64 = 100_000;

fn index(n: &Expr) -> Option<i64> {
    let n = n.as_i64().filter(|n| (0..=LARGEST_INDEX).contains(n))?;
    budget::spend(n.unsigned_abs());
    Some(n)
}

/// `x*(x + step)*...` with a whole number of factors. A negative number of them divides by those before `x`.
fn factorial_power(x: &Expr, count: &Expr, step: i64) -> Option<Expr> {
    let count =
        count.as_i64().filter(|count| count.abs() <= if x.has_symbols() { 1000 } else { LARGEST_INDEX })?;
    if let (Some(x), 0..) = (x.as_i64(), count) {
        return Some(
            product_of(0..count.unsigned_abs(), &|k| {
                Integer::from(x) + Integer::from(k) * Integer::from(step)
            })
            .into(),
        );
    }
    let factors = |range: std::ops::Range<i64>| Expr::product(range.map(|k| x + k * step));
    Some(if count < 0 { factors(count..0).recip() } else { factors(0..count) })
}

/// By Aitken's triangle.
fn bell(n: i64) -> Integer {
    let mut row = vec![Integer::ONE];
    for _ in 0..n {
        budget::spend((row.len() as u64).pow(2) / 64);
        let first = row[row.len() - 1].clone();
        let rest = row.iter().scan(first.clone(), |sum, above| {
            *sum += above;
            Some(sum.clone())
        });
        row = [first].into_iter().chain(rest).collect();
    }
    row.swap_remove(0)
}

/// By Seidel's triangle, whose rows are summed from alternating ends.
fn euler(n: i64) -> Integer {
    if n % 2 == 1 {
        return Integer::ZERO;
    }
    let mut row = vec![Integer::ONE];
    for _ in 0..n {
        budget::spend((row.len() as u64).pow(2) / 64);
        let sums = row.iter().rev().scan(Integer::ZERO, |sum, above| {
            *sum += above;
            Some(sum.clone())
        });
        row = [Integer::ZERO].into_iter().chain(sums).collect();
    }
    &row[row.len() - 1] * Integer::from(1 - n % 4)
}
