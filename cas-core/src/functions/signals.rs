//! The functions of signal processing and statistics, and the transforms that are not worked out.

use cas_number::ball::{Complex, Magnitude, Real, precision};
use cas_number::special;

use super::Singularity::{Cut, Jump};
use super::{Binding, Definition as D, ERF, ERFC, FLOOR, Family, SIN};
use crate::assume::Values;
use crate::parts::pi;
use crate::{Property, Truth, budget};

table! {
    SINC = D::new("sinc(z)", "Sinc", "sin(z)/z, and 1 at 0.")
        .family(Family::Special).entire().even().reflects().derivatives(&["-jn(1, z)"])
        .values(|z| Values::between(-1.0, 1.0).when(z[0].is_real()))
        .double(|z| if z.norm() == 0.0 { 1.0.into() } else { z.sin() / z })
        .ball(|z| if z[0].contains_zero() { special::hypergeometric(&[], &[Complex::half() + 1], &-z[0].square().shift(-2)) } else { z[0].sin() / &z[0] })
        .at(&[("0", "1"), ("oo", "0")])
        .exact(|z| {
            let sine = Some(SIN.call(z)).filter(|sine| !sine.calls(SIN) && z[0].is(Property::Nonzero).is_yes() && !z[0].has_float())?;
            Some(sine / &z[0])
        });
    FRACTIONAL_PART = D::new("frac(x)", "frac", "The fractional part x - floor(x).")
        .family(Family::Stepped).singular(|z| vec![Jump(SIN.call([&z[0] * pi()]))])
        .values(|z| Values::between(0.0, 1.0).when(z[0].is_real())).ball(|z| &z[0] - z[0].floor())
        .exact(|z| {
            let whole = Some(FLOOR.call(z)).filter(|whole| whole.args_of(FLOOR) != Some(z) && !whole.has_infinity())?;
            Some(match whole.terms().iter().find_map(|term| term.args_of(FLOOR)).filter(|_| !z[0].calls(FLOOR)) {
                Some(rest) if whole.is_sum() => FRACTIONAL_PART.call(rest),
                _ => &z[0] - whole,
            })
        });
    KRONECKER_DELTA = D::new("KroneckerDelta(i, j)", "KroneckerDelta", "1 if both are equal, and else 0.")
        .latex(r"\delta_{#1, #2}")
        .family(Family::Stepped).singular(|z| vec![Jump(&z[0] - &z[1])]).unordered()
        .values(|_| Values::between(0.0, 1.0).and(Values::integer()))
        .exact(|z| Some((&z[0] - &z[1]).equals_zero()).filter(|equal| *equal != Truth::Unknown).map(|equal| i64::from(equal.is_yes()).into()));
    ERF_INVERSE = D::new("erfinv(y)", "InverseErf", "The inverse of the error function, between -1 and 1.")
        .latex(r"\operatorname{erf}^{-1}(#1)")
        .family(Family::Special).singular(|z| vec![Cut(1 - z[0].pow(2))]).odd()
        .derivatives(&["sqrt(pi)*exp(erfinv(y)^2)/2"]).values(|z| z[0].same_sign().when(z[0].is_within(-1.0, 1.0)))
        .ball(|z| if z[0].re.is_negative() { -inverse_of_complement(&(1 + &z[0])) } else { inverse_of_complement(&(1 - &z[0])) })
        .at(&[("0", "0"), ("1", "oo")]).exact(|z| z[0].args_of(ERF).map(|x| x[0].clone()).filter(|x| x.is(Property::Real).is_yes()));
    ERFC_INVERSE = D::new("erfcinv(y)", "InverseErfc", "The inverse of the complementary error function, between 0 and 2.")
        .latex(r"\operatorname{erfc}^{-1}(#1)")
        .family(Family::Special).singular(|z| vec![Cut(&z[0] * (2 - &z[0]))])
        .derivatives(&["-sqrt(pi)*exp(erfcinv(y)^2)/2"])
        .ball(|z| if (&z[0] - 1).is_positive() { -inverse_of_complement(&(2 - &z[0])) } else { inverse_of_complement(&z[0]) })
        .at(&[("0", "oo"), ("1", "0"), ("2", "-oo")])
        .exact(|z| z[0].args_of(ERFC).map(|x| x[0].clone()).filter(|x| x.is(Property::Real).is_yes()));

    LAPLACE_TRANSFORM = D::new("LaplaceTransform(f, t, s)", "LaplaceTransform", "A Laplace transform that is not worked out.")
        .latex(r"\mathcal{L}_{#2}\left[#1\right](#3)")
        .binds(Binding::Second);
    INVERSE_LAPLACE_TRANSFORM = D::new("InverseLaplaceTransform(F, s, t)", "InverseLaplaceTransform", "An inverse one that is not worked out.")
        .latex(r"\mathcal{L}^{-1}_{#2}\left[#1\right](#3)")
        .binds(Binding::Second);
}

/// The real `x` at which `erfc` is `y`, for `y` between 0 and about 1. Newton's method on the logarithm, which
/// is concave, gives a guess, and the values on its two sides prove it.
fn inverse_of_complement(y: &Complex) -> Complex {
    if !y.is_positive() {
        return Complex::UNKNOWN;
    }
    let (goal, root_pi) = (y.midpoint().log(), Complex::pi().pow(&Complex::half()));
    let mut x = Complex::from((-&goal.re).abs().midpoint().sqrt().midpoint());
    let mut step = Complex::ONE;
    for _ in 0..2 * precision().ilog2() + 10 {
        budget::tick();
        let value = special::erfc(&x);
        step = (value.log() - &goal) * value * x.square().exp() * &root_pi.shift(-1);
        x = (&x + &step).midpoint();
        if !step.is_finite() || step.contains_zero() {
            break;
        }
    }
    let drift = (y.radius() * (x.square().exp() * root_pi).upper())
        .max(step.upper())
        .max(Magnitude::power_of_two(4 - precision()));
    let reach = Real::around_zero(drift.shift(3));
    let side = |way: i64| {
        let point = Complex::from(&x.re + Real::ONE.shift(drift.exponent() + 2) * way);
        (special::erfc(&point) - y) * -way
    };
    if x.is_real() && drift.is_finite() && side(1).is_positive() && side(-1).is_positive() {
        (&x.re + reach.shift(1)).into()
    } else {
        Complex::UNKNOWN
    }
}
