//! The Mellin transform, its inverse as a series of residues, and integrals of products by convolution.

use std::cmp::Ordering;

use cas_core::effort::tried;
use cas_core::functions::{COS, FACTORIAL, GAMMA, HEAVISIDE, MAX, MIN, PIECEWISE, SIN, SUM};
use cas_core::parts::{dummy, infinity, pi, split_factors};
use cas_core::{Expr, Property, Result};
use cas_simplify::decide::{compare, sign};
use cas_simplify::polish::{expand, factor, normal, simplify};
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::linear;

use super::{S, Transformed, for_positive_parameters, transformed};
use crate::definite::mellin_entry;

/// The integral of `f*x^(s - 1)` over positive `x`, and the strip in which it converges.
pub fn mellin_transform(f: &Expr, x: &Expr, s: &Expr) -> Result<Transformed> {
    transformed("Mellin transform", [f, x, s], &NAMES.variable, |f| for_positive_parameters(f, mellin))
}

fn mellin(f: &Expr) -> Option<Transformed> {
    let (constant, f) = split_factors(f, &NAMES.variable);
    let by_terms = || {
        let sum = Some(expand(&f)).filter(Expr::is_sum)?;
        let parts: Vec<Transformed> = sum.terms().iter().map(mellin).collect::<Option<_>>()?;
        let strip = [
            MAX.call(parts.iter().map(|part| &part.strip[0])),
            MIN.call(parts.iter().map(|part| &part.strip[1])),
        ];
        Some((Expr::sum(parts.iter().map(|part| &part.value)), strip))
    };
    let (value, strip) = tried(|| mellin_entry(&f)).or_else(by_terms)?;
    let is_empty = compare(&strip[0], &strip[1]).is_some_and(Ordering::is_ge);
    (!is_empty).then(|| Transformed { strip, ..Transformed::everywhere(constant * value) })
}

/// The function of positive `x` whose Mellin transform is `f` between `low` and `high`.
pub fn inverse_mellin_transform(f: &Expr, s: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Result<Expr> {
    let original = |f: &Expr| {
        let t = dummy(&[Property::Positive], &[f, low, high]);
        let value = tried(|| Barnes::of(f, [low, high])?.at(&t))?;
        Some(Transformed::everywhere(simplify(&value).subs(&t, &NAMES.variable)))
    };
    Ok(transformed("inverse Mellin transform", [f, s, x], &S, original)?.value)
}

/// The integral of a product of two functions from the table over the positive axis, by Parseval's formula.
pub(crate) fn by_convolution(f: &Expr) -> Option<Expr> {
    let x = &NAMES.variable;
    let (powers, others): (Vec<_>, Vec<_>) =
        f.factors().iter().partition(|factor| factor.base_and_exponent().0 == x);
    let [first, second] = others[..] else { return None };
    let ((left, [a, b]), (right, [c, d])) =
        (mellin_entry(&(first * Expr::product(powers)))?, mellin_entry(second)?);
    let strip = [MAX.call([a, 1 - d]), MIN.call([b, 1 - c])];
    compare(&strip[0], &strip[1])?.is_lt().then_some(())?;
    let barnes = Barnes::of(&(left * right.subs(&S, &(1 - &*S))), [&strip[0], &strip[1]])?;
    // Where the integrand falls exponentially along the line, the exchange of the two integrals is allowed.
    (sign(&barnes.decay())? == Ordering::Greater).then(|| barnes.at(&Expr::one()))?
}

/// An integrand of Barnes: `constant * scale^s` times powers of `gamma(offset + slope*s)`, along a line.
struct Barnes {
    constant: Expr,
    scale: Expr,
    gammas: Vec<Gamma>,
    line: Expr,
}

#[derive(Clone)]
struct Gamma {
    offset: Expr,
    slope: Expr,
    power: i64,
}

impl Barnes {
    fn of(transform: &Expr, [low, high]: [&Expr; 2]) -> Option<Self> {
        let by_gammas =
            |z: &Expr| pi() / (GAMMA.call([expand(&(z / pi()))]) * GAMMA.call([expand(&(1 - z / pi()))]));
        let plain = factor(transform).map_bottom_up(|part| match (part.args_of(SIN), part.args_of(COS)) {
            (Some([z]), _) if z.has(&S) => by_gammas(z),
            (_, Some([z])) if z.has(&S) => by_gammas(&(z + pi() / 2)),
            _ => part,
        });
        let line = match (low.has_infinity(), high.has_infinity()) {
            (true, true) => Expr::zero(),
            (true, false) => high - Expr::fraction(1, 97),
            (false, true) => low + Expr::fraction(1, 97),
            (false, false) => (96 * low + high) / 97,
        };
        let mut barnes = Self { constant: Expr::one(), scale: Expr::one(), gammas: Vec::new(), line };
        for part in plain.factors() {
            let (base, power) = part.base_and_exponent();
            if !part.has(&S) {
                barnes.constant *= part;
            } else if !base.has(&S) {
                let (offset, slope) = linear(power, &S).filter(|_| base.is(Property::Positive).is_yes())?;
                (barnes.constant, barnes.scale) =
                    (barnes.constant * base.pow(offset), barnes.scale * base.pow(slope));
            } else if let Some([z]) = base.args_of(GAMMA) {
                // Poles that lie across the line are split off, as linear factors.
                let (mut z, power) = (z.clone(), power.as_i64()?);
                while power > 0 && sign(&z.subs(&S, &barnes.line))?.is_lt() {
                    cas_core::budget::tick();
                    barnes.multiply_by_linear(&z, -power)?;
                    z += 1;
                }
                barnes.multiply(&expand(&z), power)?;
            } else {
                barnes.multiply_by_linear(base, power.as_i64()?)?;
            }
        }
        Some(barnes)
    }

    /// A linear factor is a quotient of gamma functions, whose poles are all on the side of its own.
    fn multiply_by_linear(&mut self, base: &Expr, power: i64) -> Option<()> {
        let side = sign(&base.subs(&S, &self.line))? as i64;
        let unit = cas_core::functions::ABS.call([linear(base, &S)?.1]);
        self.constant *= (&unit * side).pow(power);
        let z = expand(&(base * side / unit));
        self.multiply(&(&z + 1), power).and(self.multiply(&z, -power))
    }

    fn multiply(&mut self, z: &Expr, power: i64) -> Option<()> {
        let (offset, slope) = linear(z, &S).filter(|(_, slope)| slope.as_rational().is_some())?;
        match self.gammas.iter_mut().find(|known| known.offset == offset && known.slope == slope) {
            Some(known) => known.power += power,
            None => self.gammas.push(Gamma { offset, slope, power }),
        }
        Some(())
    }

    /// The integrand falls like `exp(-pi*decay*Abs(s)/2)` along the line.
    fn decay(&self) -> Expr {
        Expr::sum(self.gammas.iter().map(|gamma| cas_core::functions::ABS.call([&gamma.slope]) * gamma.power))
    }

    /// The inverse transform at a positive `x`. The line closes on the side where the series of residues converges.
    fn at(&self, x: &Expr) -> Option<Expr> {
        (sign(&self.decay())? != Ordering::Less).then_some(())?;
        match sign(&Expr::sum(self.gammas.iter().map(|gamma| &gamma.slope * gamma.power)))? {
            Ordering::Equal => {
                let size = |gamma: &Gamma| {
                    cas_core::functions::ABS.call([&gamma.slope]).pow(&gamma.slope * gamma.power)
                };
                let radius = &self.scale * Expr::product(self.gammas.iter().map(size));
                match compare(x, &radius) {
                    // Where the integrand falls exponentially, either series continues to the other.
                    _ if self.decay().is(Property::Positive).is_yes() => {
                        self.residues(x, 1).or_else(|| self.residues(x, -1))
                    }
                    Some(order) if order.is_ne() => self.residues(x, -(order as i64)),
                    Some(_) => None,
                    None => Some(
                        self.residues(x, 1)? * HEAVISIDE.call([&radius - x])
                            + self.residues(x, -1)? * HEAVISIDE.call([x - &radius]),
                    ),
                }
            }
            side => self.residues(x, side as i64),
        }
    }

    /// The residues on the left of the line if `side` is 1, and the opposites of those on the right if it is -1.
    fn residues(&self, x: &Expr, side: i64) -> Option<Expr> {
        let whole =
            self.gammas.iter().map(|gamma| GAMMA.call([&gamma.offset + &gamma.slope * &*S]).pow(gamma.power));
        let integrand = &self.constant * (&self.scale / x).pow(&*S) * Expr::product(whole);
        // The poles repeat after this distance, within which each is found by itself.
        let period = self
            .gammas
            .iter()
            .map(|gamma| gamma.slope.as_rational().map(|slope| slope.recip().abs()))
            .collect::<Option<Vec<_>>>()?;
        let period = Expr::from(period.into_iter().reduce(|a, b| (&a * &b) / a.gcd(&b))?);
        let mut starts: Vec<Expr> = Vec::new();
        for gamma in self.gammas.iter().filter(|gamma| gamma.power > 0) {
            // Each row of poles must lie wholly on its own side of the line.
            sign(&(&gamma.offset + &gamma.slope * &self.line)).filter(|side| side.is_gt())?;
            if sign(&gamma.slope)? as i64 == side {
                let count = (&period * &gamma.slope * side).as_i64()?;
                starts.extend((0..count).map(|j| expand(&(-(&gamma.offset + j) / &gamma.slope))));
            }
        }
        let mut classes: Vec<Vec<Expr>> = Vec::new();
        for start in starts {
            match classes.iter_mut().find(|class| normal(&((&class[0] - &start) / &period)).is_integer()) {
                Some(class) => class.push(start),
                None => classes.push(vec![start]),
            }
        }
        let of_class = |class: &Vec<Expr>| {
            let first =
                class.iter().min_by_key(|start| normal(&((&class[0] - *start) * side / &period)).as_i64())?;
            self.row(&integrand, first, &(&period * -side), x)
        };
        Some(classes.iter().map(of_class).sum::<Option<Expr>>()? * side)
    }

    /// The sum of the residues at `first + n*step`. Beyond the first few, the poles must be simple or absent.
    fn row(&self, integrand: &Expr, first: &Expr, step: &Expr, x: &Expr) -> Option<Expr> {
        let argument = |gamma: &Gamma, point: &Expr| expand(&(&gamma.offset + &gamma.slope * point));
        let settles = |gamma: &Gamma| Some(argument(gamma, first).as_i64()?.abs() + 1);
        let early = self.gammas.iter().filter_map(settles).max().filter(|early| *early <= 40)?;
        let head = (0..early)
            .map(|j| crate::residue(integrand, &S, &(first + step * j)).ok())
            .sum::<Option<Expr>>()?;
        let n = dummy(&[Property::Integer, Property::Nonnegative], &[integrand, x]);
        let point = first + step * (&n + early);
        let (mut order, mut term) = (0, &self.constant * (&self.scale / x).pow(expand(&point)));
        for gamma in &self.gammas {
            let z = argument(gamma, &point);
            let has_pole = z.is(Property::Integer).is_yes() && z.is(Property::Nonpositive).is_yes();
            order += if has_pole { gamma.power } else { 0 };
            let near_pole = || Expr::from(-1).pow(-&z) / (FACTORIAL.call([-&z]) * &gamma.slope);
            term *= if has_pole { near_pole() } else { GAMMA.call([&z]) }.pow(gamma.power);
        }
        let tail = match order {
            ..=0 => Expr::zero(),
            1 => crate::summation(&term, &n, &Expr::zero(), &infinity()).ok()?,
            _ => return None,
        };
        let tail = tail.args_of(PIECEWISE).map_or(tail.clone(), |pieces| pieces[0].args()[0].clone());
        (!tail.calls(SUM) && !tail.has_infinity()).then(|| head + tail)
    }
}
