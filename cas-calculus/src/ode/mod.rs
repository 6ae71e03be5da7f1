//! Ordinary differential equations in one unknown function.

use cas_core::functions::{ABS, COS, DERIVED, EQUAL, INTEGRAL, LOG, SIN};
use cas_core::{Error, Expr, Property, Result, View, budget};

use crate::algebra::{
    self, coefficients, dummy, expand, factor, is_zero, linear, log, normal, split_factors, tidy,
};
use crate::solve::equation::Solver;
use crate::solve::polynomial::{Radicals, roots};
use crate::solve::{residual, solve_system};

/// The equation in symbols: `derivatives[k]` stands for the derivative of order `k`.
struct Ode {
    expr: Expr,
    x: Expr,
    derivatives: Vec<Expr>,
    constants: Vec<Expr>,
}

enum Solution {
    Explicit(Expr),
    /// A function of `x` and `y` that is constant along each solution.
    Implicit(Expr),
}

/// The solutions of a differential equation for `function`, such as `y(x)`, as equations: `y(x) == ...`, or an
/// implicit one. The constants `C1`, `C2`, ... are fixed as far as the conditions, such as `y(0) == 1`, go.
///
/// ```
/// let solutions = cas_calculus::dsolve(&"Derivative(y(x), x) == y(x)".parse()?, &"y(x)".parse()?, &[])?;
/// assert_eq!(solutions[0].to_string(), "Eq(y(x), C1*exp(x))");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn dsolve(equation: &Expr, function: &Expr, conditions: &[Expr]) -> Result<Vec<Expr>> {
    budget::guard(|| {
        let ode = Ode::read(&algebra::exact(&residual(equation)?), function)?;
        let unsupported = || Error::unsupported("no method is known for this differential equation");
        let conditions: Vec<Expr> = conditions
            .iter()
            .map(|condition| Ok(algebra::exact(&residual(condition)?)))
            .collect::<Result<_>>()?;
        let solutions = match ode.linear() {
            Some(general) => vec![Solution::Explicit(general)],
            None => ode.first_order().ok_or_else(unsupported)?,
        };
        let mut found = Vec::new();
        for solution in &solutions {
            found.extend(ode.particular(solution, function, &conditions)?);
        }
        if found.is_empty() {
            found.extend(ode.equilibrium(function, &conditions));
        }
        found.dedup();
        match found.is_empty() {
            true if ode.linear().is_some() => Err(Error::domain("no solution meets the conditions")),
            true => Err(Error::unsupported("no solution that meets the conditions was found")),
            false => Ok(found),
        }
    })
}

/// The order and the point, if `part` is a value of the function or of a derivative of it.
fn as_value<'a>(part: &'a Expr, function: &Expr) -> Option<(usize, &'a Expr)> {
    let View::Call(head, _) = function.view() else { return None };
    match part.view() {
        View::Call(other, [point]) if other == head => Some((0, point)),
        View::Call(other, [name, orders, point])
            if other == DERIVED && name.as_text() == Some(head.name()) =>
        {
            Some((usize::try_from(orders.args().first()?.as_i64()?).ok()?, point))
        }
        _ => None,
    }
}

fn integral(f: &Expr, x: &Expr) -> Option<Expr> {
    cas_integrate::integrate(&tidy(f), x).ok()
}

/// `exp(u)`, with multiples of logarithms as powers.
fn exponential(u: &Expr, x: &Expr) -> Expr {
    let of_term = |term: &Expr| match split_factors(term, x) {
        (power, call) if call.args_of(LOG).is_some() => call.args()[0].pow(power),
        _ => term.exp(),
    };
    Expr::product(expand(u).terms().iter().map(of_term))
}

impl Ode {
    fn read(expr: &Expr, function: &Expr) -> Result<Self> {
        let x = match function.view() {
            View::Call(head, [x]) if head.is_undefined() && x.as_symbol().is_some() => x.clone(),
            _ => {
                return Err(Error::domain(format!(
                    "expected an unknown function such as y(x), found {function}"
                )));
            }
        };
        let values: Vec<_> = expr.postorder().filter_map(|part| as_value(part, function)).collect();
        let order = values.iter().map(|value| value.0).max().unwrap_or(0);
        if order == 0 || values.iter().any(|value| *value.1 != x) {
            return Err(Error::domain(format!(
                "the equation must hold a derivative of {function}, and no other argument of it"
            )));
        }
        budget::reserve(order as f64 * 4096.0, "the solution");
        let stem = dummy(&[], &[expr]).as_symbol().expect("a dummy is a symbol");
        let derivatives: Vec<Expr> = (0..=order as u32).map(|k| stem.private(k + 1).into()).collect();
        let names = (1..).map(|k| Expr::symbol(&format!("C{k}")));
        let constants = names.filter(|name| !expr.has(name)).take(order).collect();
        let expr = expr.replace(|part| Some(derivatives[as_value(part, function)?.0].clone()));
        Ok(Self { expr, x, derivatives, constants })
    }

    fn is_free(&self, expr: &Expr) -> bool {
        !self.derivatives.iter().any(|y| expr.has(y))
    }

    /// A linear equation: of the first order, with constant coefficients, of Euler's kind, or without `y`.
    fn linear(&self) -> Option<Expr> {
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
            with_constant_coefficients(&algebra::polynomial(&monic, &r), &r, &force, x)?
        } else if order == 1 {
            let decay = exponential(&-integral(&monic[0], x)?, x);
            (vec![decay.clone()], &decay * integral(&(force / &decay), x)?)
        } else if !scaled.iter().any(|c| c.has(x)) {
            let indicial =
                Expr::sum(scaled.iter().enumerate().map(|(k, c)| c * Expr::product((0..k).map(|j| &r - j))));
            let t = dummy(&[Property::Real], &[&self.expr, &r]);
            let (basis, particular) =
                with_constant_coefficients(&indicial, &r, &(force * x.pow(order)).subs(x, &t.exp()), &t)?;
            let back = |f: &Expr| {
                f.subs(&t, &log(x)).replace(|part| Some(exponential(algebra::exponent_of(part)?, x)))
            };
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

    fn first_order(&self) -> Option<Vec<Solution>> {
        let [y, slope] = &self.derivatives[..] else { return None };
        if let Some((m, n)) = linear(&self.expr, slope) {
            let f = normal(&(-&m / &n));
            let explicit = self.bernoulli(&f).or_else(|| self.explicit(&self.first_integral(&f, &m, &n)?));
            return explicit.or_else(|| Some(vec![Solution::Implicit(self.first_integral(&f, &m, &n)?)]));
        }
        let branch = |(f, _): &(Expr, u32)| {
            let ode = Self {
                expr: slope - f,
                x: self.x.clone(),
                derivatives: vec![y.clone(), slope.clone()],
                constants: self.constants.clone(),
            };
            ode.linear().map(|general| vec![Solution::Explicit(general)]).or_else(|| ode.first_order())
        };
        let all =
            roots(&self.expr, slope, Radicals::IfShort)?.iter().map(branch).collect::<Option<Vec<_>>>()?;
        Some(all.into_iter().flatten().collect())
    }

    /// `y' = p*y + q*y^n` is linear in `y^(1 - n)`.
    fn bernoulli(&self, f: &Expr) -> Option<Vec<Solution>> {
        let (x, y) = (&self.x, &self.derivatives[0]);
        let (mut p, mut q, mut exponent) = (Expr::zero(), Expr::zero(), None);
        let (outside, inside) = split_factors(&factor(f), y);
        for (coefficient, power) in expand(&inside).terms().iter().map(|term| split_factors(term, y)) {
            let (base, n) = if power.is_one() { (y, &Expr::zero()) } else { power.base_and_exponent() };
            if base != y
                || n.has(x)
                || n.has(y)
                || !n.is_one() && exponent.get_or_insert_with(|| n.clone()) != n
            {
                return None;
            }
            *(if n.is_one() { &mut p } else { &mut q }) += coefficient * &outside;
        }
        let power = 1 - exponent?;
        let growth = exponential(&integral(&(p * &power), x)?, x);
        let value = tidy(&(&growth * (&self.constants[0] + integral(&(q * &power / &growth), x)?)));
        let root = value.pow(power.recip());
        let signs = if power.is(Property::Even).is_yes() { vec![-1, 1] } else { vec![1] };
        Some(signs.into_iter().map(|sign| Solution::Explicit(&root * sign)).collect())
    }

    /// For `y' = f`, which is `m + n*y' = 0`: separable, exact, exact after a factor, or homogeneous.
    fn first_integral(&self, f: &Expr, m: &Expr, n: &Expr) -> Option<Expr> {
        let (x, y) = (&self.x, &self.derivatives[0]);
        let split = |part: &Expr| match algebra::exponent_of(part) {
            Some(u) => algebra::split_terms(&expand(u), y).0.exp(),
            None => {
                if part.has(y) {
                    Expr::one()
                } else {
                    part.clone()
                }
            }
        };
        let of_x = Expr::product(factor(f).factors().iter().map(split));
        let of_y = tidy(&(factor(f) / &of_x));
        if !of_y.has(x) {
            return Some(integral(&of_y.recip(), y)? - integral(&of_x, x)?);
        }
        let curl = tidy(&(m.diff(y) - n.diff(x)));
        let by = |rate: Expr, along: &Expr, other: &Expr| {
            Some(exponential(&integral(&Some(tidy(&rate)).filter(|rate| !rate.has(other))?, along)?, along))
        };
        if let Some(weight) = by(&curl / n, x, y).or_else(|| by(-&curl / m, y, x)) {
            let partial = integral(&(m * &weight), x).filter(|partial| !partial.calls(INTEGRAL))?;
            let rest = Some(tidy(&(n * weight - partial.diff(y)))).filter(|rest| !rest.has(x))?;
            return Some(partial + integral(&rest, y)?);
        }
        let v = dummy(&[], &[f]);
        let ratio = normal(&(f.diff(x) / f.diff(y)));
        let (inner, rate, along) = match tidy(&f.subs(y, &(&v * x))) {
            of_ratio if !of_ratio.has(x) => (y / x, of_ratio - &v, log(x)),
            _ if !ratio.has(x) && !ratio.has(y) => (
                y + &ratio * x,
                f.subs_all(&[(x.clone(), Expr::zero()), (y.clone(), v.clone())]) + ratio,
                x.clone(),
            ),
            _ => return None,
        };
        Some(integral(&rate.recip(), &v).filter(|found| !found.calls(INTEGRAL))?.subs(&v, &inner) - along)
    }

    /// The branches of `level == C1`, if they are short.
    fn explicit(&self, level: &Expr) -> Option<Vec<Solution>> {
        let (y, c) = (&self.derivatives[0], &self.constants[0]);
        let plain = level.replace(|part| part.args_of(ABS).map(|z| z[0].clone()));
        let is_long = coefficients(&plain, y)
            .is_some_and(|all| all.len() > 3 && all[1..all.len() - 1].iter().any(|c| !c.is_zero()));
        let values =
            (!is_long && !plain.calls(INTEGRAL)).then(|| Solver::new(y, None).all(&(plain - c), y))??;
        // exp(C1 + u) is a constant times exp(u), and that constant may then be 0 or negative.
        let absorbed = |value: &Expr| {
            let mut scales = Vec::new();
            let t = dummy(&[], &[value]);
            let rest =
                value.map_bottom_up(|part| match algebra::exponent_of(&part).and_then(|u| linear(u, c)) {
                    Some((rest, scale)) if !scale.has(&self.x) => {
                        scales.push(scale);
                        &t * exponential(&rest, &self.x)
                    }
                    _ => part,
                });
            scales.dedup();
            if scales.len() == 1 && !rest.has(c) { rest.subs(&t, c) } else { value.clone() }
        };
        (!values.is_empty())
            .then(|| values.iter().map(|value| Solution::Explicit(tidy(&absorbed(value)))).collect())
    }

    /// The point and the value of a single condition `y(a) == b`.
    fn starting_point(&self, function: &Expr, conditions: &[Expr]) -> Option<[(Expr, Expr); 2]> {
        let [condition] = conditions else { return None };
        let (call, point) = condition
            .postorder()
            .find_map(|part| Some((part, as_value(part, function).filter(|value| value.0 == 0)?.1)))?;
        let y = &self.derivatives[0];
        let (a, b) = linear(&condition.subs(call, y), y)?;
        Some([(self.x.clone(), point.clone()), (y.clone(), -a / b)])
    }

    /// A constant solution, which a general one often leaves out.
    fn equilibrium(&self, function: &Expr, conditions: &[Expr]) -> Option<Expr> {
        let [_, (y, value)] = self.starting_point(function, conditions)?;
        let at_rest = self.expr.subs_all(&[(y, value.clone()), (self.derivatives[1].clone(), Expr::zero())]);
        is_zero(&at_rest).is_yes().then(|| EQUAL.call([function, &value]))
    }

    fn particular(&self, solution: &Solution, function: &Expr, conditions: &[Expr]) -> Result<Vec<Expr>> {
        let x = &self.x;
        let general = match solution {
            Solution::Explicit(general) => general,
            Solution::Implicit(level) => {
                let value = match self.starting_point(function, conditions) {
                    Some(point) => tidy(&level.subs_all(&point)),
                    None if conditions.is_empty() => self.constants[0].clone(),
                    None => {
                        return Err(Error::unsupported(
                            "an implicit solution takes one condition, such as y(0) == 1",
                        ));
                    }
                };
                let curve = EQUAL.call([&level.subs(&self.derivatives[0], function), &value]);
                return Ok(if value.has_infinity() { Vec::new() } else { vec![curve] });
            }
        };
        if conditions.is_empty() {
            return Ok(vec![EQUAL.call([function, general])]);
        }
        let value_of = |part: &Expr| {
            let (order, point) = as_value(part, function)?;
            let derivative = (0..order).fold(general.clone(), |f, _| f.diff(x));
            Some(derivative.subs(x, point))
        };
        let equations: Vec<Expr> = conditions.iter().map(|condition| condition.replace(value_of)).collect();
        if equations.iter().any(Expr::has_infinity) || conditions.iter().zip(&equations).any(|(a, b)| a == b)
        {
            return Err(Error::unsupported(
                "each condition must give a value of the function at a regular point",
            ));
        }
        let fixed = |values: Vec<Expr>| {
            let value = general.subs_all(&self.constants.iter().cloned().zip(values).collect::<Vec<_>>());
            EQUAL.call([function, &tidy(&value)])
        };
        Ok(solve_system(&equations, &self.constants)?.into_iter().map(fixed).collect())
    }
}

/// A basis of solutions, and one solution with the force, for the monic characteristic polynomial in `r`.
fn with_constant_coefficients(
    polynomial: &Expr,
    r: &Expr,
    force: &Expr,
    x: &Expr,
) -> Option<(Vec<Expr>, Expr)> {
    let (poles, _) = crate::sum::rational::poles(&polynomial.recip(), r)?;
    let i = algebra::i();
    let parts = |z: &Expr| {
        let (re, im) = algebra::split_terms(&expand(z), &i);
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
                let (a, b) = parts(&algebra::normal(&cas_simplify::radsimp(&pole.coefficient, None).ok()?));
                let (a, b) = if a.has(&i) || b.has(&i) {
                    algebra::complex_parts(&pole.coefficient, x)?
                } else {
                    (a, b)
                };
                respond(2 * &of_x * (&a * &cos_x - &b * &sin_x), &of_s * &cos_s)?;
                respond(2 * of_x * (a * &sin_x + b * &cos_x), of_s * &sin_s)?;
            } else {
                respond(of_x * &pole.coefficient, of_s)?;
            }
        }
    }
    basis.sort_by_key(Expr::size);
    Some((basis, if response.calls(INTEGRAL) { response } else { algebra::simplify(&expand(&response)) }))
}
