//! Linear equations in one unknown function.

use cas_core::functions::{COS, INTEGRAL, SIN};
use cas_core::parts::{dummy, exponent_of, log, split_factors, split_terms};
use cas_core::{Expr, Property, parts};
use cas_simplify::polish::{expand, normal, tidy};
use cas_simplify::{complex_parts, polish, univariate};

use super::{Ode, exponential, integral};

impl Ode {
    /// A linear equation: of the first order, with constant coefficients, of Euler's kind, or without `y`.
    pub(super) fn linear(&self) -> Option<Expr> {
        let x = &self.x;
        let factors: Vec<Expr> = self.derivatives.iter().map(|y| normal(&self.expr.diff(y))).collect();
        if !factors.iter().all(|factor| self.is_free(factor)) {
            return None;
        }
        let (order, zeros) = (factors.len() - 1, self.derivatives.iter().map(|y| (y.clone(), Expr::zero())));
        let force = -self.expr.subs_all(&zeros.collect::<Vec<_>>()) / &factors[order];
        let monic: Vec<Expr> = factors.iter().map(|factor| normal(&(factor / &factors[order]))).collect();
        let scaled: Vec<Expr> =
            monic.iter().enumerate().map(|(k, c)| normal(&(c * x.pow(order - k)))).collect();
        let r = dummy(&[], &[&self.expr]);
        let (basis, particular) = if !monic.iter().any(|c| c.has(x)) {
            with_constant_coefficients(&univariate::polynomial(&monic, &r), &r, &force, x)?
        } else if order == 1 {
            let decay = exponential(&-integral(&monic[0], x)?, x);
            (vec![decay.clone()], &decay * integral(&(force / &decay), x)?)
        } else if !scaled.iter().any(|c| c.has(x)) {
            let indicial =
                Expr::sum(scaled.iter().enumerate().map(|(k, c)| c * Expr::product((0..k).map(|j| &r - j))));
            let t = dummy(&[Property::Real], &[&self.expr, &r]);
            let (basis, particular) =
                with_constant_coefficients(&indicial, &r, &(force * x.pow(order)).subs(x, &t.exp()), &t)?;
            let back =
                |f: &Expr| f.subs(&t, &log(x)).replace(|part| Some(exponential(exponent_of(part)?, x)));
            (!particular.calls(INTEGRAL)).then(|| (basis.iter().map(back).collect(), back(&particular)))?
        } else if monic[0].is_zero() {
            let lower = Self {
                expr: self.expr.clone(),
                x: x.clone(),
                derivatives: self.derivatives[1..].to_vec(),
                constants: self.constants[1..].to_vec(),
            };
            return Some(
                &self.constants[0]
                    + expand(&lower.linear()?)
                        .terms()
                        .iter()
                        .map(|term| integral(term, x))
                        .sum::<Option<Expr>>()?,
            );
        } else {
            return None;
        };
        // A multiple of a basic solution belongs to its constant.
        let terms = expand(&particular);
        let kept = Expr::sum(terms.terms().iter().filter(|term| !basis.contains(&split_factors(term, x).1)));
        Some(Expr::sum(self.constants.iter().zip(&basis).map(|(c, y)| c * y)) + tidy(&kept))
    }
}

/// A basis of solutions, and one solution with the force, for the monic characteristic polynomial in `r`.
fn with_constant_coefficients(
    polynomial: &Expr,
    r: &Expr,
    force: &Expr,
    x: &Expr,
) -> Option<(Vec<Expr>, Expr)> {
    let (poles, _) = cas_series::sum::rational::poles(&polynomial.recip(), r)?;
    let i = parts::i();
    let parts = |z: &Expr| {
        let (re, im) = split_terms(&expand(z), &i);
        (re, expand(&(im / &i)))
    };
    let s = dummy(&[], &[polynomial, force, x]);
    let (mut basis, mut response) = (Vec::new(), Expr::zero());
    // The response to an impulse at s is a sum of products of a function of x and one of s.
    let mut respond = |of_x: Expr, of_s: Expr| {
        if !force.is_zero() && !of_x.is_zero() {
            response += of_x * integral(&(of_s.subs(&s, x) * force), x)?;
        }
        Some(())
    };
    for pole in poles.iter().rev() {
        let ((re, im), n) = (parts(&pole.root), pole.order - 1);
        let is_paired = !im.is_zero()
            && !polynomial.has(&i)
            && poles.iter().any(|other| parts(&other.root) == (re.clone(), expand(&-&im)));
        if is_paired && im.has_minus_sign() {
            continue;
        }
        let rate = if is_paired { &re } else { &pole.root };
        let wave = |t: &Expr| (COS.call([&im * t]), SIN.call([&im * t]));
        let ((cos_x, sin_x), (cos_s, sin_s), growth) = (wave(x), wave(&s), (rate * x).exp());
        let shapes = if is_paired { vec![sin_x.clone(), cos_x.clone()] } else { vec![Expr::one()] };
        basis.extend(shapes.iter().map(|shape| x.pow(n) * &growth * shape));
        for j in 0..=n {
            let factorials = cas_core::number_theory::factorial(j.into())
                * cas_core::number_theory::factorial((n - j).into());
            let (of_x, of_s) = (x.pow(n - j) * &growth / factorials, (-&s).pow(j) * (-rate * &s).exp());
            if is_paired {
                let (a, b) = parts(&polish::normal(&cas_simplify::radsimp(&pole.coefficient, None).ok()?));
                let (a, b) =
                    if a.has(&i) || b.has(&i) { complex_parts(&pole.coefficient, x)? } else { (a, b) };
                respond(2 * &of_x * (&a * &cos_x - &b * &sin_x), &of_s * &cos_s)?;
                respond(2 * of_x * (a * &sin_x + b * &cos_x), of_s * &sin_s)?;
            } else {
                respond(of_x * &pole.coefficient, of_s)?;
            }
        }
    }
    basis.sort_by_key(Expr::size);
    Some((basis, if response.calls(INTEGRAL) { response } else { polish::simplify(&expand(&response)) }))
}
