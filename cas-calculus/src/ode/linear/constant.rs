//! Constant coefficients. The poles of a Laplace transform give the modes of a solution, and a force is convolved
//! with them, unless it is a sum of powers times exponentials and waves, on which the operator is inverted directly.

use cas_core::functions::{COS, IM, RE, ROOT_OF, SIN};
use cas_core::number_theory::factorial;
use cas_core::parts::pi;
use cas_core::parts::{exponent_of, i, split_factors, split_terms};
use cas_core::{Expr, View};
use cas_series::sum::rational::{Pole, poles};
use cas_simplify::decide::number;
use cas_simplify::polish::expand;
use cas_simplify::univariate::polynomial;
use cas_solve::polynomial::{Radicals, roots};

use super::{Operator, without_multiples};
use crate::ode::forms::{by_exponentials, canonical, compact, linear_in, normal, on_surface, vanishes};
use crate::ode::jet::{self, t, x};
use crate::ode::quadrature::integral;
use crate::ode::shorten::shortened;

/// The highest power of `x` in a force on which the operator is inverted directly.
const HIGHEST_POWER: i64 = 200;

/// `x^power/power!*exp(rate*x)*(cosine*cos(frequency*x) + sine*sin(frequency*x))`.
pub struct Mode {
    power: u32,
    rate: Expr,
    frequency: Expr,
    cosine: Expr,
    sine: Expr,
}

/// `a` and `b` of `a + I*b`, as far as the form shows them.
fn parts(z: &Expr) -> (Expr, Expr) {
    let (re, im) = split_terms(&expand(z), &i());
    let im = expand(&(im / i()));
    if im.has(&i()) { (z.clone(), Expr::zero()) } else { (re, im) }
}

/// Shows the imaginary unit in roots of unity, and in the root of what looks negative. Either root of that will do, if
/// it is the same everywhere.
fn with_unit(z: &Expr) -> Expr {
    z.replace(|part| {
        let (base, n) = part.base_and_exponent();
        let turn = |angle: Expr| COS.call([&angle]) + i() * SIN.call([angle]);
        match exponent_of(part) {
            Some(u) => (u / (i() * pi())).as_rational().is_some().then(|| turn(u / i())),
            None if base.as_i64() == Some(-1) && n.as_rational().is_some() && !n.is_one() => {
                Some(turn(n * pi()))
            }
            None => {
                let is_negative = base.has_symbols() && base.terms().iter().all(Expr::has_minus_sign);
                (is_negative && n.as_rational().is_some_and(|n| n.denominator().to_i64() == Some(2)))
                    .then(|| i().pow(2 * n) * (-base).pow(n))
            }
        }
    })
}

/// The real and imaginary part of a `RootOf` of a real polynomial, by that of the pair which is above the axis.
fn parts_of_root(root: &Expr, poles: &[Pole]) -> Option<(Expr, Expr)> {
    let value = |z: &Expr| {
        number(z).filter(|_| {
            z.args_of(ROOT_OF).is_some_and(|args| !args[0].has(&i()) && args[0] == root.args()[0])
        })
    };
    let own = root.args_of(ROOT_OF).and_then(|_| value(root)).filter(|z| z.im != 0.0)?;
    let mut mirrors: Vec<&Expr> = poles
        .iter()
        .map(|pole| &pole.root)
        .filter(|z| value(z).is_some_and(|z| (z - own.conj()).norm() < 1e-12 * own.im.abs()))
        .collect();
    mirrors.dedup();
    let [mirror] = mirrors[..] else { return None };
    let (upper, sign) = if own.im > 0.0 { (root, 1) } else { (mirror, -1) };
    Some((RE.call([upper]), IM.call([upper]) * sign))
}

/// Two poles `a + I*b` and `a - I*b` make one mode with a wave.
fn modes_of(poles: &[Pole]) -> Vec<Mode> {
    let shown = |pole: &Pole| Pole {
        root: with_unit(&pole.root),
        order: pole.order,
        coefficient: with_unit(&pole.coefficient),
    };
    let poles: Vec<Pole> = poles.iter().map(shown).collect();
    let places: Vec<(Expr, Expr)> = poles
        .iter()
        .map(|pole| parts_of_root(&pole.root, &poles).unwrap_or_else(|| parts(&pole.root)))
        .collect();
    let (mut modes, mut is_taken) = (Vec::new(), vec![false; poles.len()]);
    for (at, (pole, (re, im))) in poles.iter().zip(&places).enumerate().rev() {
        let mirror = (re.clone(), expand(&-im));
        let partner =
            (0..poles.len()).find(|k| *k != at && places[*k] == mirror && poles[*k].order == pole.order);
        let (power, own) = (pole.order - 1, &pole.coefficient);
        match partner {
            _ if is_taken[at] => {}
            Some(partner) => {
                is_taken[partner] = true;
                let (other, sign) = (&poles[partner].coefficient, if im.has_minus_sign() { -1 } else { 1 });
                let (cosine, sine) = (canonical(&(own + other)), canonical(&(i() * (own - other) * sign)));
                modes.push(Mode {
                    power,
                    rate: compact(re),
                    frequency: compact(&expand(&(im * sign))),
                    cosine,
                    sine,
                });
            }
            None => modes.push(Mode {
                power,
                rate: pole.root.clone(),
                frequency: Expr::zero(),
                cosine: own.clone(),
                sine: Expr::zero(),
            }),
        }
    }
    modes
}

/// The modes whose Laplace transform is `image`, a proper fraction in `t`.
pub fn modes(image: &Expr) -> Option<Vec<Mode>> {
    Some(if image.is_zero() { Vec::new() } else { modes_of(&poles(image, t())?.0) })
}

impl Mode {
    fn waves(&self) -> [Expr; 2] {
        [COS, SIN].map(|wave| wave.call([&self.frequency * x()]))
    }

    pub fn terms(&self) -> [Expr; 2] {
        let ([cos, sin], growth) =
            (self.waves(), x().pow(self.power) * (&self.rate * x()).exp() / factorial(self.power.into()));
        [&growth * &self.cosine * cos, growth * &self.sine * sin]
    }

    /// The integral of this mode at `x - s` times the force at `s`.
    pub fn convolved(&self, force: &Expr) -> Expr {
        let [cos, sin] = self.waves();
        let pairs = [
            (&self.cosine * &cos + &self.sine * &sin, &cos),
            (&self.cosine * &sin - &self.sine * &cos, &sin),
        ];
        let term = |k: u32, (outside, inside): &(Expr, &Expr)| {
            if outside.is_zero() || inside.is_zero() {
                return Expr::zero();
            }
            let integrand =
                |term: &Expr| integral(&((-x()).pow(k) * (-&self.rate * x()).exp() * *inside * term), x());
            let scale = factorial(k.into()) * factorial((self.power - k).into());
            x().pow(self.power - k)
                * (&self.rate * x()).exp()
                * outside
                * Expr::sum(force.terms().iter().map(integrand))
                / scale
        };
        Expr::sum((0..=self.power).flat_map(|k| pairs.iter().map(move |pair| term(k, pair))))
    }
}

pub fn basis(operator: &Operator) -> Option<Vec<Expr>> {
    let at_root = |(root, count): (Expr, u32)| {
        (1..=count).rev().map(move |order| Pole { root: root.clone(), order, coefficient: Expr::zero() })
    };
    let all: Vec<Pole> =
        roots(&polynomial(&operator.0, t()), t(), Radicals::IfShort)?.into_iter().flat_map(at_root).collect();
    let of_mode = |mode: &Mode| {
        let ([cos, sin], growth) = (mode.waves(), x().pow(mode.power) * (&mode.rate * x()).exp());
        [sin, cos].into_iter().filter(|wave| !wave.is_zero()).map(move |wave| wave * &growth)
    };
    let mut found: Vec<Expr> = modes_of(&all).iter().flat_map(of_mode).collect();
    found.sort_by_key(Expr::size);
    (found.len() == operator.order()).then_some(found)
}

/// A polynomial `v` in `z` for which `characteristic(shift + d/dz)` makes `right` of it. Both are polynomials, the
/// first in `t`.
pub fn inverted(characteristic: &Expr, shift: &Expr, right: &Expr, z: &Expr) -> Option<Expr> {
    let taylor =
        (1..).scan(characteristic.clone(), |next, k| Some(std::mem::replace(next, next.diff(t()) / k)));
    let taylor: Vec<Expr> =
        taylor.take_while(|f| !f.is_zero()).map(|f| normal(&f.subs(t(), shift))).collect();
    let resonance = taylor.iter().position(|c| !vanishes(c))?;
    let (taylor, right) = (&taylor[resonance..], cas_simplify::univariate::coefficients(right, z)?);
    // In the basis z^k/k! a derivative shifts the coefficients down.
    let mut found = vec![Expr::zero(); right.len()];
    for k in (0..right.len()).rev() {
        let known = Expr::sum(taylor.iter().zip(&found[k..]).skip(1).map(|(a, b)| a * b));
        found[k] = normal(&((&right[k] * factorial(k as u64) - known) / &taylor[0]));
    }
    Some(Expr::sum(found.iter().zip(resonance..).map(|(c, k)| c * z.pow(k) / factorial(k as u64))))
}

/// The factor and the exponent of a term `c*x^k*exp(a + b*x)`, and `b`.
fn as_exponential(term: &Expr) -> Option<[Expr; 3]> {
    let (mut exponent, mut rest) = (Expr::zero(), Expr::one());
    for factor in term.factors() {
        match (exponent_of(factor), factor.base_and_exponent()) {
            (Some(u), _) => exponent += u,
            (_, (base, n))
                if !factor.has(x()) || base == x() && matches!(n.as_i64(), Some(0..=HIGHEST_POWER)) =>
            {
                rest *= factor
            }
            _ => return None,
        }
    }
    let [_, rate] = linear_in(&exponent, x())?;
    Some([rest, exponent, rate])
}

/// The response to a force that is a sum of powers times exponentials and waves.
fn to_exponentials(characteristic: &Expr, force: &Expr) -> Option<Expr> {
    let written = on_surface(force, &mut |part| match part.view() {
        _ if !part.has(x()) => part.clone(),
        View::Call(function, [u]) if function == COS => ((i() * u).exp() + (-i() * u).exp()) / 2,
        View::Call(function, [u]) if function == SIN => ((i() * u).exp() - (-i() * u).exp()) / (2 * i()),
        View::Call(..) => by_exponentials(part),
        _ => part.clone(),
    });
    let mut groups: Vec<(Expr, Expr)> = Vec::new();
    for term in expand(&written).terms() {
        let [factor, exponent, rate] = as_exponential(term)?;
        let (response, (re, im)) = (inverted(characteristic, &rate, &factor, x())?, parts(&exponent));
        for wave in [COS.call([&im]), i() * SIN.call([&im])] {
            for piece in response.terms() {
                let (scale, shape) = split_factors(&(piece * re.exp() * &wave), x());
                match groups.iter_mut().find(|group| group.0 == shape) {
                    Some(group) => group.1 += scale,
                    None => groups.push((shape, scale)),
                }
            }
        }
    }
    Some(Expr::sum(groups.iter().map(|(shape, scale)| shape * compact(&canonical(scale)))))
}

/// A solution with the right side `force`.
pub fn response(operator: &Operator, force: &Expr, basis: &[Expr]) -> Option<Expr> {
    let characteristic = polynomial(&operator.0, t());
    let (scale, force) = split_factors(force, x());
    let (mut direct, mut others) = (Expr::zero(), Expr::zero());
    for term in force.terms().iter().filter(|term| !term.is_zero() && !scale.is_zero()) {
        match to_exponentials(&characteristic, &(term * &scale)) {
            Some(found) => direct += found,
            None => others += term * &scale,
        }
    }
    if others.is_zero() {
        return Some(direct);
    }
    let convolved = Expr::sum(modes(&characteristic.recip())?.iter().map(|mode| mode.convolved(&others)));
    Some(direct + without_multiples(&shortened(&convolved), basis)).filter(|found| jet::order(found) == 0)
}
