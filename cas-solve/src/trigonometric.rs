//! Polynomial equations in the sines and cosines of multiples of one angle.

use std::f64::consts::PI;

use cas_core::Expr;
use cas_core::functions::{ATAN, COS, SIN, TAN};
use cas_core::parts::{dummy, pi, split_terms};
use cas_poly::Generators;
use cas_simplify::decide::real_number;
use cas_simplify::polish::{expand, normal};
use cas_simplify::univariate::coefficients;
use cas_simplify::{decide, univariate};

use crate::equation::{Solver, common_unit, kernels};

const LARGEST_DENOMINATOR: i64 = 120;

/// The angle of which all are whole multiples, up to constants.
pub(crate) fn base_angle(expr: &Expr, x: &Expr) -> Option<Expr> {
    let angle =
        |kernel: &Expr| Some(split_terms(&expand(&kernel.args_of(SIN).or(kernel.args_of(COS))?[0]), x).1);
    common_unit(&kernels(expr, x).iter().map(angle).collect::<Option<Vec<_>>>()?)
}

/// The simple fraction that `angle/pi` seems to be.
pub(crate) fn half_turns(angle: f64) -> Option<Expr> {
    crate::check::simple_fraction(angle / PI, LARGEST_DENOMINATOR)
}

/// The cosine and sine of `count` times an angle whose cosine and sine are `c` and `s`.
fn multiple(count: i64, c: &Expr, s: &Expr) -> (Expr, Expr) {
    let step = |(a, b): (Expr, Expr), _| (expand(&(&a * c - &b * s)), expand(&(a * s + b * c)));
    let (cosine, sine) = (0..count.abs()).fold((Expr::one(), Expr::zero()), step);
    (cosine, sine * count.signum())
}

impl Solver {
    pub(crate) fn by_angles(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let (angle, all) = (base_angle(expr, x)?, kernels(expr, x));
        // With one argument throughout, its constant part need not be multiplied out.
        let angle = if all.iter().all(|kernel| kernel.args() == all[0].args()) {
            all[0].args()[0].clone()
        } else {
            angle
        };
        let c = dummy(&[], &[expr]);
        let s = dummy(&[], &[expr, &c]);
        let mut pairs = Vec::new();
        for kernel in all {
            let z = &kernel.args()[0];
            let count = normal(&(z.diff(x) / angle.diff(x))).as_i64().filter(|n| n.abs() <= 200)?;
            let (phase, (cosine, sine)) = (normal(&(z - count * &angle)), multiple(count, &c, &s));
            let (a, b) = (COS.call([&phase]), SIN.call([&phase]));
            let value =
                if kernel.args_of(SIN).is_some() { sine * a + cosine * b } else { cosine * a - sine * b };
            pairs.push((kernel, value));
        }
        let whole = expr.subs_all(&pairs);
        let mut generators = Generators::of([&whole]);
        let numerator = generators.fraction(&whole).filter(|value| !value.is_zero())?.into_parts().0;
        let mut found = Vec::new();
        for (poly, _) in numerator.factor().factors {
            let part = generators.expr(&poly);
            for value in self.angles(&part, &c, &s)? {
                let is_root = |at: &Expr| {
                    decide::is_zero(
                        &part.subs_all(&[(c.clone(), COS.call([at])), (s.clone(), SIN.call([at]))]),
                    )
                    .is_yes()
                };
                let simple = real_number(&value).and_then(half_turns).map(|turns| turns * pi());
                let value = simple.filter(|simple| *simple == value || is_root(simple)).unwrap_or(value);
                found.push(value);
            }
        }
        // The tangent alone has half the period.
        let is_tangent = whole.subs_all(&[(c.clone(), -&c), (s.clone(), -&s)]) == -&whole
            && whole.has(&c)
            && whole.has(&s)
            && found.len() == 2
            && self.window.is_none();
        let mut roots = Vec::new();
        for value in &found[..if is_tangent { 1 } else { found.len() }] {
            roots.extend(self.periodic(&angle, value, &(pi() * if is_tangent { 1 } else { 2 }), x)?);
        }
        Some(roots)
    }

    /// The angles of one turn at which a polynomial in their cosine `c` and sine `s` vanishes.
    fn angles(&mut self, poly: &Expr, c: &Expr, s: &Expr) -> Option<Vec<Expr>> {
        let t = dummy(&[], &[poly, c, s]);
        let without = |gone: &Expr, kept: &Expr| {
            let all =
                coefficients(poly, gone).filter(|all| all.iter().skip(1).step_by(2).all(Expr::is_zero))?;
            Some(
                univariate::polynomial(&all.into_iter().step_by(2).collect::<Vec<_>>(), &(1 - kept.pow(2)))
                    .subs(kept, &t),
            )
        };
        let by_table = |this: &Self, equation: &Expr, function: cas_core::Function| {
            let mut found = Vec::new();
            for value in this.polynomial(equation, &t)? {
                let cases = crate::packs::INVERSES.call("undo", &[&function.call([&t]), &value])?;
                found.extend(cases.args().iter().map(|case| case.args()[1].clone()));
            }
            Some(found)
        };
        if let Some((equation, function)) =
            without(c, s).map(|p| (p, SIN)).or_else(|| without(s, c).map(|p| (p, COS)))
        {
            return by_table(self, &equation, function);
        }
        let at = |cosine: Expr, sine: Expr| poly.subs_all(&[(c.clone(), cosine), (s.clone(), sine)]);
        let vanishes = |cosine: i32, sine: i32| decide::is_zero(&at(cosine.into(), sine.into())).is_yes();
        let (mirrored, secant) = (at(-c, -s), dummy(&[], &[poly, c, s, &t]));
        if expand(&(&mirrored - poly)).is_zero() || expand(&(mirrored + poly)).is_zero() {
            let scaled = cas_simplify::numerator_and_denominator(
                &cas_simplify::together(&at(secant.recip(), &t / &secant)).ok()?,
            )
            .0;
            let even: Vec<Expr> = coefficients(&scaled, &secant)?.into_iter().step_by(2).collect();
            let mut found = by_table(self, &univariate::polynomial(&even, &(1 + t.pow(2))), TAN)?;
            found.extend(vanishes(0, 1).then(|| pi() / 2));
            return Some(found.iter().cloned().chain(found.iter().map(|angle| angle + pi())).collect());
        }
        let norm = 1 + t.pow(2);
        let halves = self.polynomial(&at((1 - t.pow(2)) / &norm, 2 * &t / norm), &t)?;
        Some(halves.iter().map(|half| 2 * ATAN.call([half])).chain(vanishes(-1, 0).then(pi)).collect())
    }
}
