//! The gamma and zeta functions, and the integer sequences that they continue.

use cas_number::ball::{Complex, Real};
use cas_number::special;

use super::Singularity::{Cut, Pole, Poles, Unknown};
use super::complex::distribute;
use super::singularity::cut_unless;
use super::{Definition as D, Family, LOG};
use crate::assume::Values;
use crate::code::Code;
use crate::number_theory::product_of;
use crate::{Constant, Error, Expr, Integer, Rational, budget, number_theory};

table! {
    GAMMA = D::new("gamma(z)", "Gamma", "The gamma function.")
        .latex(r"\Gamma(#1)").code(Code::OnlyInC("tgamma($0)"))
        .family(Family::Gamma).singular(|z| vec![Poles(z[0].clone())])
        .reflects().derivatives(&["gamma(z)*polygamma(0, z)"]).ball(|z| special::gamma(&z[0]))
        .values(|z| if z[0].is_positive() { Values::positive() } else { Values::REAL.when(z[0].is_real()) })
        .at(&[("oo", "oo")]).exact(|z| gamma(z[0].as_rational()?));
    UPPER_GAMMA = D::new("uppergamma(a, z)", "Gamma", "The upper incomplete gamma function.")
        .latex(r"\Gamma(#1, #2)")
        .family(Family::Special).singular(|z| cut_unless(is_natural(&(&z[0] - 1)), &z[1]))
        .derivatives(&["", "-z^(a - 1)*exp(-z)"]).ball(|z| special::upper_gamma(&z[0], &z[1]))
        .exact(|z| upper_gamma(&z[0], &z[1]));
    LOWER_GAMMA = D::new("lowergamma(a, z)", "LowerGamma", "The lower incomplete gamma function.")
        .latex(r"\gamma(#1, #2)")
        .family(Family::Special).singular(|z| [vec![Poles(z[0].clone())], cut_unless(is_natural(&z[0]), &z[1])].concat())
        .derivatives(&["", "z^(a - 1)*exp(-z)"]).ball(|z| special::lower_gamma(&z[0], &z[1]))
        .exact(|z| Some(GAMMA.call(&z[..1]) - upper_gamma(&z[0], &z[1])?));
    LOG_GAMMA = D::new("loggamma(z)", "LogGamma", "The logarithm of gamma, continued from the positive axis.")
        .latex(r"\log\Gamma(#1)").code(Code::OnlyInC("$0 > 0 ? lgamma($0) : NAN"))
        .family(Family::Special).singular(|z| vec![Cut(z[0].clone()), Poles(z[0].clone())])
        .derivatives(&["polygamma(0, z)"]).ball(|z| special::log_gamma(&z[0]))
        .values(|z| Values::REAL.when(z[0].is_positive())).at(&[("1/2", "log(pi)/2"), ("oo", "oo")])
        .exact(|z| match z[0].as_i64() {
            Some(..=0) => Some(Constant::Infinity.into()),
            Some(..=LONGEST_SUM) => Some(LOG.call([GAMMA.call(z)])),
            _ => None,
        });
    POLYGAMMA = D::new("polygamma(n, z)", "PolyGamma", "The derivative of order n + 1 of loggamma.")
        .latex(r"\psi^{(#1)}(#2)")
        .family(Family::Special).singular(|z| [vec![Unknown(z[0].clone()), Poles(z[1].clone())], cut_unless(is_natural(&z[0]), &z[1])].concat())
        .derivatives(&["", "polygamma(n + 1, z)"]).ball(|z| special::polygamma(&z[0], &z[1]))
        .exact(|z| polygamma(z[0].as_i64()?, &z[1]));
    DIGAMMA = D::new("digamma(z)", "PolyGamma", "Another name for polygamma(0, z).")
        .exact(|z| Some(POLYGAMMA.call([&Expr::zero(), &z[0]])));
    BETA = D::new("beta(a, b)", "Beta", "Euler's beta function, gamma(a)*gamma(b)/gamma(a + b).")
        .latex(r"\operatorname{B}(#1, #2)").code(Code::Formula(|z| ratio_of_gammas(z, &[&z[0] + &z[1]])))
        .family(Family::Gamma).singular(|z| vec![Poles(z[0].clone()), Poles(z[1].clone())])
        .reflects().ball(|z| special::beta(&z[0], &z[1]))
        .derivatives(&["beta(a, b)*(polygamma(0, a) - polygamma(0, a + b))",
            "beta(a, b)*(polygamma(0, b) - polygamma(0, a + b))"])
        .values(|z| Values::positive().when(z[0].is_positive() && z[1].is_positive()))
        .exact(|z| beta(z[0].as_rational()?, z[1].as_rational()?));

    FACTORIAL = D::new("factorial(n)", "Factorial", "The factorial, gamma(n + 1); also written n!.")
        .code(Code::Formula(|z| GAMMA.call([&z[0] + 1])))
        .family(Family::Factorial).singular(|z| vec![Poles(&z[0] + 1)])
        .reflects().derivatives(&["gamma(n + 1)*polygamma(0, n + 1)"]).ball(|z| special::gamma(&(&z[0] + 1)))
        .values(|z| {
            let whole = Values::integer().when(z[0].is_integer());
            Values::positive().and(whole).when(z[0].is_within(0.0, f64::INFINITY))
        })
        .at(&[("oo", "oo")]).exact(|z| factorial(z[0].as_rational()?));
    BINOMIAL = D::new("binomial(n, k)", "Binomial", "The binomial coefficient, n!/(k!*(n - k)!).")
        .latex(r"\binom{#1}{#2}").code(Code::Formula(|z| binomial_for_doubles(&z[0], &z[1])))
        .family(Family::Factorial).singular(|z| vec![Poles(&z[0] + 1)])
        .reflects().ball(|z| special::binomial(&z[0], &z[1]))
        .derivatives(&["binomial(n, k)*(polygamma(0, n + 1) - polygamma(0, n - k + 1))",
            "binomial(n, k)*(polygamma(0, n - k + 1) - polygamma(0, k + 1))"])
        .values(|z| Values::integer().when(z[0].is_integer() && z[1].is_integer()))
        .exact(|z| binomial(&z[0], &z[1]));
    FIBONACCI = D::new("fibonacci(n)", "Fibonacci", "The Fibonacci numbers 1, 1, 2, 3, 5, from n = 1.")
        .latex(r"F_{#1}").code(Code::Formula(|z| {
            let root = Expr::from(5).pow(Expr::fraction(1, 2));
            let power = ((&root + 1) / 2).pow(&z[0]);
            (&power - super::COS.call([&z[0] * Constant::Pi]) / &power) / root
        }))
        .family(Family::Special).entire()
        .values(|z| Values::integer().and(Values::positive().when(z[0].is_positive())).when(z[0].is_integer()))
        .ball(|z| {
            let root = Complex::from(Real::from(5).sqrt());
            let power = (&root + 1).shift(-1).pow(&z[0]);
            (&power - z[0].sin_cos_pi().1 / &power) / root
        })
        .exact(|z| {
            let n = z[0].as_rational().filter(|n| n.is_integer())?;
            fits(0.7 * n.to_f64().abs(), "the Fibonacci number")?;
            Some(number_theory::fibonacci(n.to_i64()?).into())
        });
    BERNOULLI = D::new("bernoulli(n)", "BernoulliB", "The Bernoulli numbers, with bernoulli(1) = 1/2.")
        .latex(r"B_{#1}")
        .family(Family::Special).entire()
        .ball(|z| if z[0].is_zero() { Complex::ONE } else { -&z[0] * special::zeta(&(1 - &z[0])) })
        .exact(|z| bernoulli(z[0].as_i64()?).map(Expr::from));
    HARMONIC = D::new("harmonic(n)", "HarmonicNumber", "The sum of 1/k from 1 to n.")
        .latex(r"H_{#1}")
        .family(Family::Special).singular(|z| vec![Poles(&z[0] + 1)])
        .reflects().derivatives(&["polygamma(1, n + 1)"]).values(|z| Values::positive().when(z[0].is_positive()))
        .ball(|z| special::polygamma(&Complex::ZERO, &(&z[0] + 1)) + Complex::euler_gamma())
        .exact(|z| match z[0].is_integer() || z[0].has_infinity() {
            true => Some(polygamma(0, &(&z[0] + 1))? + Constant::EulerGamma),
            false => None,
        });

    ZETA = D::new("zeta(s)", "Zeta", "Riemann's zeta function.")
        .family(Family::Special).singular(|z| vec![Pole(&z[0] - 1)])
        .reflects().real().ball(|z| special::zeta(&z[0]))
        .at(&[("oo", "1")]).exact(|z| zeta(z[0].as_i64()?));
    HURWITZ_ZETA = D::new("zeta(s, a)", "Zeta", "Hurwitz's zeta function.")
        .family(Family::Special).singular(|z| [vec![Pole(&z[0] - 1), Poles(z[1].clone())], cut_unless(z[0].is_integer(), &z[1])].concat())
        .derivatives(&["", "-s*zeta(s + 1, a)"]).ball(|z| special::hurwitz_zeta(&z[0], &z[1]))
        .exact(|z| match z[0].as_i64() {
            _ if z[1].is_one() => Some(ZETA.call(&z[..1])),
            Some(0) => Some(Expr::fraction(1, 2) - &z[1]),
            Some(1) => Some(Constant::ComplexInfinity.into()),
            s => hurwitz_zeta(s?, z[1].as_rational()?),
        });
}

/// By logarithms where all arguments are positive, so that no factor overflows.
fn ratio_of_gammas(above: &[Expr], below: &[Expr]) -> Expr {
    let all = |function: super::Function, args: &[Expr]| {
        args.iter().map(|z| function.call([z])).collect::<Vec<_>>()
    };
    let are_positive = above.iter().chain(below).map(|z| super::GREATER.call([z, &Expr::zero()]));
    let logarithm = Expr::sum(all(LOG_GAMMA, above)) - Expr::sum(all(LOG_GAMMA, below));
    super::PIECEWISE.call([
        Expr::tuple([logarithm.exp(), super::AND.call(are_positive)]),
        Expr::tuple([Expr::product(all(GAMMA, above)) / Expr::product(all(GAMMA, below)), true.into()]),
    ])
}

/// 0 where only the denominator has a pole.
fn binomial_for_doubles(n: &Expr, k: &Expr) -> Expr {
    let is_pole = |z: &Expr| {
        super::AND
            .call([super::LESS.call([z, &Expr::zero()]), super::EQUAL.call([z, &super::FLOOR.call([z])])])
    };
    let vanishes =
        super::AND.call([super::OR.call([is_pole(k), is_pole(&(n - k))]), super::NOT.call([is_pole(n)])]);
    let ratio = ratio_of_gammas(&[n + 1], &[k + 1, n - k + 1]);
    super::PIECEWISE.call([Expr::tuple([Expr::zero(), vanishes]), Expr::tuple([ratio, true.into()])])
}

/// Values that take more terms than this stay as calls, which `N` evaluates at once.
const LONGEST_SUM: i64 = 1000;
const LONGEST_PRODUCT: i64 = 100_000;

fn is_natural(n: &Expr) -> bool {
    n.is_integer() && !n.has_minus_sign()
}

/// Refuses an integer of more than some 20 million digits. With no budget in force the call stays as it is.
fn fits(bits: f64, what: &str) -> Option<()> {
    let fits = bits <= (1 << 26) as f64;
    if !fits && budget::in_force() {
        budget::refuse(Error::limit(format!("{what} is too large to hold")));
    }
    fits.then_some(())
}

/// `z (z + 1) ... (z + count - 1)`.
fn rising(z: &Rational, count: u32) -> Rational {
    let above = product_of(0..count.into(), &|k| z.numerator() + z.denominator() * Integer::from(k));
    Rational::new(above, z.denominator().pow(count))
}

fn factorial(n: &Rational) -> Option<Expr> {
    if !n.is_integer() || !n.is_positive() {
        return gamma(&(n + Rational::ONE));
    }
    fits(n.to_f64() * n.to_f64().log2(), "the factorial")?;
    Some(number_theory::factorial(n.to_i64()?.unsigned_abs()).into())
}

fn gamma(z: &Rational) -> Option<Expr> {
    if z.is_integer() && !z.is_positive() {
        return Some(Constant::ComplexInfinity.into());
    }
    let whole = z.floor().to_i64().filter(|whole| whole.unsigned_abs() <= LONGEST_PRODUCT as u64)?;
    let count = whole.unsigned_abs() as u32;
    let over_root_pi = match z.denominator().to_i64()? {
        1 => return Some(number_theory::factorial((count - 1).into()).into()),
        2 if whole < 0 => rising(z, count).recip(),
        2 => rising(&z.fraction(), count),
        _ => return None,
    };
    Some(Expr::from(Constant::Pi).sqrt() * over_root_pi)
}

fn upper_gamma(a: &Expr, z: &Expr) -> Option<Expr> {
    match z.as_constant() {
        _ if z.is_zero() => a.is(crate::Property::Positive).is_yes().then(|| GAMMA.call([a])),
        Some(Constant::Infinity) => Some(Expr::zero()),
        _ if a.is_one() => Some((-z).exp()),
        _ => {
            let (n, z) = (a.as_i64().filter(|n| (1..=LONGEST_SUM).contains(n))?, z.as_rational()?);
            let sum = (1..n).fold(Rational::ONE, |sum, k| sum * Rational::from(k) + z.pow(k as i32));
            Some(Expr::from(-z).exp() * sum)
        }
    }
}

fn beta(a: &Rational, b: &Rational) -> Option<Expr> {
    let is_pole = |z: &Rational| z.is_integer() && !z.is_positive();
    if (is_pole(a) || is_pole(b)) && !is_pole(&(a + b)) {
        return Some(crate::Constant::ComplexInfinity.into());
    }
    (a.is_positive() && b.is_positive()).then_some(())?;
    let by_product = |n: &Rational, other| {
        let n = n.to_i64().filter(|n| *n <= LONGEST_SUM)? as u32;
        Some((rising(&Rational::ONE, n - 1) / rising(other, n)).into())
    };
    by_product(a, b).or_else(|| by_product(b, a)).or_else(|| Some(gamma(a)? * gamma(b)? / gamma(&(a + b))?))
}

fn binomial(n: &Expr, k: &Expr) -> Option<Expr> {
    let Some((n, k)) = n.as_rational().zip(k.as_rational()) else {
        // The symmetry in k and n - k fails at the negative integers.
        let mirrored = || {
            (n - k)
                .as_i64()
                .filter(|_| (n.is(crate::Property::Negative) & n.is(crate::Property::Integer)).is_no())
        };
        return match k.as_i64().or_else(mirrored)? {
            ..0 => Some(Expr::zero()),
            0 => Some(Expr::one()),
            1 => Some(n.clone()),
            _ => None,
        };
    };
    let is_natural = n.is_integer() && !n.is_negative();
    let k = if is_natural && k.is_integer() { k.clone().min(n - k) } else { k.clone() };
    if !k.is_integer() {
        let [top, one, other] = [n.clone(), k.clone(), n - k].map(|z| gamma(&(z + Rational::ONE)));
        return Some(top? / (one? * other?));
    }
    if k.is_negative() {
        return Some(Expr::zero());
    }
    let length = (n.numerator().bits() + n.denominator().bits()) as f64 + k.to_f64().max(1.0).log2();
    fits(k.to_f64() * length, "the binomial coefficient")?;
    let count = u32::try_from(k.to_i64()?).ok()?;
    Some(match n.is_integer() {
        true => number_theory::binomial(n.numerator(), count.into()).into(),
        false => (rising(&(n - k + Rational::ONE), count) / rising(&Rational::ONE, count)).into(),
    })
}

fn bernoulli(n: i64) -> Option<Rational> {
    (n >= 0 && (n <= 2 * LONGEST_SUM || n % 2 == 1)).then(|| number_theory::bernoulli(n.unsigned_abs()))
}

fn zeta(s: i64) -> Option<Expr> {
    match s {
        1 => Some(Constant::ComplexInfinity.into()),
        ..=0 => Some((bernoulli(1_i64.checked_sub(s)?)? / Rational::from(s - 1)).into()),
        2..=LONGEST_SUM if s % 2 == 0 => {
            let ratio = bernoulli(s)?.abs() / Rational::from(number_theory::factorial(s.unsigned_abs()));
            Some((Expr::from(Constant::Pi) * 2).pow(s) * ratio / 2)
        }
        _ => None,
    }
}

/// For an integer or half-integer `a`: whether it is an integer, and the sum of `t^-s` from 1 or 1/2 up
/// to `a - 1`.
fn head_of_series(s: i64, a: &Rational) -> Option<(bool, Rational)> {
    let start = Rational::new(1, a.denominator().to_i64().filter(|d| *d <= 2)?);
    let count = (a - &start)
        .to_i64()
        .filter(|count| count.saturating_mul(s).unsigned_abs() <= 10 * LONGEST_SUM as u64)?;
    let s = i32::try_from(s).ok().filter(|s| s.unsigned_abs() <= LONGEST_SUM as u32)?;
    let terms = (count.min(0)..count.max(0)).map(|k| (&start + Rational::from(k)).pow(-s));
    Some((
        a.is_integer(),
        terms.fold(Rational::ZERO, |sum, term| sum + term) * Rational::from(count.signum()),
    ))
}

fn hurwitz_zeta(s: i64, a: &Rational) -> Option<Expr> {
    if a.is_integer() && !a.is_positive() {
        return (s > 0).then(|| Constant::ComplexInfinity.into());
    }
    let (is_whole, head) = head_of_series(s, a)?;
    let scale = if is_whole { Expr::one() } else { Expr::from(2).pow(s) - 1 };
    Some(scale * ZETA.call([Expr::from(s)]) - head)
}

fn polygamma(order: i64, z: &Expr) -> Option<Expr> {
    if z.as_constant() == Some(Constant::Infinity) {
        return Some(if order > 0 { Expr::zero() } else { z.clone() });
    }
    let z = z.as_rational()?;
    match order {
        -1 => Some(LOG_GAMMA.call([Expr::from(z.clone())])),
        ..0 => z.is_zero().then(Expr::zero),
        _ if z.is_integer() && !z.is_positive() => Some(Constant::ComplexInfinity.into()),
        0 => {
            let (is_whole, head) = head_of_series(1, z)?;
            let logarithm = if is_whole { Expr::zero() } else { LOG.call([Expr::from(2)]) * 2 };
            Some(Expr::from(head) - Constant::EulerGamma - logarithm)
        }
        _ => {
            let sum = hurwitz_zeta(order.checked_add(1)?, z)?;
            Some(distribute(
                &(Expr::from(number_theory::factorial(order.unsigned_abs())) * (order % 2 * 2 - 1)),
                &sum,
            ))
        }
    }
}
