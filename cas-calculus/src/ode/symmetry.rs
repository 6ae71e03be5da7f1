//! Point symmetries and integrating factors, found by ansatz.

use cas_core::functions::DERIVED;
use cas_core::{Expr, Function};

use super::ansatz::{Surface, combination, dependent, relations};
use super::forms::{Fraction, compact, factors, free_of, kernels, linear_in, normal};
use super::jet::{self, derivative, p, total_derivative, x, y};
use super::quadrature::{exponential, growth, integral, partial_integral, up_to_a_constant};

const MOST_SYMMETRIES: usize = 4;
const MOST_KERNELS: usize = 4;
/// The highest degree of a polynomial whose power is tried as an integrating factor.
const FACTOR_DEGREE: i64 = 7;

/// `x^i*y^j` up to a total degree, the simplest first.
fn monomials(degree: i64) -> Vec<Expr> {
    (0..=degree).flat_map(|total| (0..=total).map(move |j| x().pow(total - j) * y().pow(j))).collect()
}

/// Functions of which the components of a symmetry of `equation` may be combinations.
fn building_blocks(equation: &Expr) -> Vec<Expr> {
    let mut blocks = monomials(3);
    let negative = [(-1, 0), (0, -1), (-1, 1), (1, -1), (-1, 2), (2, -1), (-2, 0), (0, -2), (-2, 1), (1, -2)];
    blocks.extend(negative.map(|(i, j)| x().pow(i) * y().pow(j)));
    let lead = equation.diff(&derivative(jet::order(equation)));
    let mut parts = kernels(equation);
    parts.extend(factors(&lead, Expr::is_sum));
    parts.retain(|part| jet::order(part) == 0 && part.has(x()) != part.has(y()) && part.size() < 20);
    for part in parts.iter().take(MOST_KERNELS) {
        let powers = if part.is_sum() { vec![part.recip()] } else { vec![part.clone(), part.recip()] };
        blocks.extend(
            powers.iter().flat_map(|power| monomials(1).into_iter().map(move |monomial| monomial * power)),
        );
    }
    blocks
}

/// What the flow of `xi*d/dx + eta*d/dy` makes of an equation with these partial derivatives, by `x` first.
fn action(partials: &[Expr], xi: &Expr, eta: &Expr) -> Expr {
    let (mut sum, mut component, stretch) =
        (xi * &partials[0] + eta * &partials[1], eta.clone(), total_derivative(xi));
    for (k, partial) in partials.iter().enumerate().skip(2) {
        component = total_derivative(&component) - derivative(k - 1) * &stretch;
        sum += &component * partial;
    }
    sum
}

/// Some symmetries `[xi, eta]` of an equation, the simplest first.
pub fn symmetries(equation: &Expr) -> Option<Vec<Expr>> {
    let (surface, order) = (Surface::of(equation)?, jet::order(equation));
    let variables = [x().clone()].into_iter().chain((0..=order).map(derivative));
    let partials: Vec<Expr> = variables.map(|variable| equation.diff(&variable)).collect();
    let both = |block: Expr| [[Expr::zero(), block.clone()], [block, Expr::zero()]];
    let mut fields: Vec<[Expr; 2]> = building_blocks(equation).into_iter().flat_map(both).collect();
    // A flow along the solutions themselves says nothing, so the fields must be independent modulo that.
    let across: Vec<Expr> = fields.iter().map(|[xi, eta]| eta - xi * p()).collect();
    dependent(&across, Some(&surface))?.into_iter().rev().for_each(|place| _ = fields.remove(place));
    let columns: Vec<Expr> = fields.iter().map(|[xi, eta]| action(&partials, xi, eta)).collect();
    let found = relations(&columns, Some(&surface)).map(|relation| {
        Expr::list([0, 1].map(|side| compact(&combination(&relation, |place| fields[place][side].clone()))))
    });
    Some(found.take(if order == 1 { 2 } else { MOST_SYMMETRIES }).collect())
}

/// A function `u`, linear in `y`, in which `y' = f` is separable or of Chini's kind, if there is such a function.
///
/// If `u = g*y + h` has `u' = a(x)*G(u)`, then `A = f_yy/f_yyy` is `K(u)/g`, so that `A_y` is a function of `u` alone
/// (Cheb-Terrab and Kolokolnikov, 2003).
pub fn linear_invariant(f: &Expr) -> Option<Expr> {
    let second = normal(&normal(&f.diff(y())).diff(y()));
    let ratio = Some(normal(&(&second / second.diff(y())))).filter(|ratio| !ratio.has_infinity())?;
    let slope = normal(&ratio.diff(y()));
    if let Some(slope) = free_of(&slope, y()) {
        let rest = free_of(&(ratio - &slope * y()), y())?;
        return if slope.is_zero() {
            Some(y() / rest)
        } else {
            (!slope.has(x())).then(|| y() + normal(&(rest / slope)))
        };
    }
    let [shift, rate] = linear_in(&(slope.diff(x()) / slope.diff(y())), y())?;
    let scale = growth(&rate, x());
    Some(&scale * y() + integral(&(shift * &scale), x()))
}

/// An integrating factor of `m + n*y'` that is a product of powers of its own factors, or a power of a polynomial.
pub fn integrating_factor(m: &Expr, n: &Expr) -> Option<Expr> {
    let (flow, divergence) = (|f: &Expr| n * f.diff(x()) - m * f.diff(y()), n.diff(x()) - m.diff(y()));
    let mut bases = vec![x().clone(), y().clone(), x() + y(), x() - y(), x().pow(2) + y().pow(2)];
    for part in [m.clone(), n.clone(), x() * m + y() * n, x() * m - y() * n] {
        bases.extend(factors(&part, |factor| jet::varies(factor) && factor.size() < 80));
    }
    bases.extend(kernels(&(m + n * p())));
    let logarithms = bases.iter().map(cas_core::parts::log);
    let exponents: Vec<Expr> =
        logarithms.chain(monomials(2).into_iter().skip(1)).chain([x().recip(), y().recip()]).collect();
    let columns: Vec<Expr> = exponents.iter().map(flow).chain([divergence.clone()]).collect();
    if let Some(relation) =
        relations(&columns, None).find(|relation| relation.iter().any(|term| term.0 == exponents.len()))
    {
        return Some(exponential(&combination(&relation[..relation.len() - 1], |place| {
            exponents[place].clone()
        })));
    }
    let blocks = monomials(FACTOR_DEGREE);
    let flows: Vec<Expr> = blocks.iter().map(flow).collect();
    [(1, 1), (2, 1), (2, 3), (3, 1), (1, 2), (3, 2), (-1, 1)].into_iter().find_map(|(above, below)| {
        let power = Expr::fraction(above, below);
        let columns: Vec<Expr> =
            blocks.iter().zip(&flows).map(|(block, flow)| flow - &power * block * &divergence).collect();
        let relation = relations(&columns, None).next()?;
        Some(up_to_a_constant(&combination(&relation, |place| blocks[place].clone()).pow(-power.recip())))
    })
}

/// A function whose total derivative is `expr`.
pub fn first_integral(expr: &Expr) -> Option<Expr> {
    let (mut rest, mut found) = (expr.clone(), Expr::zero());
    for order in (1..=jet::order(expr)).rev() {
        let top = derivative(order);
        let part = partial_integral(&free_of(&rest.diff(&top), &top)?, &derivative(order - 1))?;
        rest = free_of(&normal(&(rest - total_derivative(&part))), &top)?;
        found += part;
    }
    Some(found + integral(&free_of(&rest, y())?, x()))
}

/// Multiples of a nonlinear equation that are total derivatives. Euler's operator is 0 on those, and linear in the
/// factor, which is sought among combinations of powers of `x`, `y` and `y'`.
pub fn exact_multiples(equation: &Expr) -> Option<Vec<Expr>> {
    let top = derivative(jet::order(equation));
    let [rest, lead] = linear_in(equation, &top)?;
    let monic = Fraction::of(&(top + rest / lead))?;
    let variables = [x(), y(), p()];
    let powers = |range: [i64; 6]| (0..3).map(move |k| range[2 * k]..=range[2 * k + 1]);
    let grid = powers([-2, 2, -3, 2, -1, 2]).zip(variables).fold(
        vec![(0, Expr::one())],
        |all, (range, variable)| {
            range
                .flat_map(|n| {
                    all.iter().map(move |(weight, part)| (weight + n.abs(), part * variable.pow(n)))
                })
                .collect()
        },
    );
    let mut grid: Vec<_> = grid.into_iter().filter(|(weight, _)| *weight <= 4).collect();
    grid.sort_by_key(|(weight, _)| *weight);
    let blocks: Vec<Expr> = grid.into_iter().map(|(_, block)| block).collect();
    let mut forms = vec![monic.numerator()];
    forms.extend((monic.value.denominator().term_count() > 1).then(|| monic.expr()));
    let multiples = |form: &Expr| {
        let columns = euler_operator(form, &blocks);
        let found = relations(&columns, None)
            .take(2)
            .map(|relation| form * combination(&relation, |place| blocks[place].clone()));
        found.collect::<Vec<_>>()
    };
    Some(forms.iter().flat_map(multiples).collect())
}

/// Euler's operator on `equation` times each factor. It is worked out once, for an unknown factor.
fn euler_operator(equation: &Expr, factors: &[Expr]) -> Vec<Expr> {
    let variables = [x(), y(), p()];
    let unknown = Function::undefined("_factor").call(variables);
    let product = &unknown * equation;
    let image = (0..=jet::order(equation))
        .rev()
        .fold(Expr::zero(), |sum, k| product.diff(&derivative(k)) - total_derivative(&sum));
    let orders = |part: &Expr| match part.args_of(DERIVED) {
        Some([name, orders, ..]) if name.as_text() == Some("_factor") => {
            orders.args().iter().map(Expr::as_i64).collect()
        }
        _ => (*part == unknown).then(|| vec![0; 3]),
    };
    let atoms: Vec<(&Expr, Vec<i64>)> =
        image.postorder().filter_map(|part| Some((part, orders(part)?))).collect();
    let weight =
        |atom: &Expr| image.replace(|part| orders(part).map(|_| Expr::from(i64::from(part == atom))));
    let weights: Vec<Expr> = atoms.iter().map(|(atom, _)| weight(atom)).collect();
    let partial = |factor: &Expr, orders: &[i64]| {
        orders
            .iter()
            .zip(variables)
            .fold(factor.clone(), |f, (count, variable)| (0..*count).fold(f, |f, _| f.diff(variable)))
    };
    factors
        .iter()
        .map(|factor| {
            Expr::sum(
                atoms.iter().zip(&weights).map(|((_, orders), weight)| partial(factor, orders) * weight),
            )
        })
        .collect()
}

/// A function that the flow of `xi*d/dx + eta*d/dy` raises at the rate 1.
pub fn flow_time(xi: &Expr, eta: &Expr, invariant: &Expr) -> Option<Expr> {
    let ways = [(xi, x(), y()), (eta, y(), x())];
    let directly =
        |(speed, along, other): (&Expr, &Expr, &Expr)| Some(integral(&free_of(speed, other)?.recip(), along));
    let on_orbit = |(speed, along, other): (&Expr, &Expr, &Expr)| {
        let level = jet::private("r", 0);
        let found = integral(&super::change::eliminated(speed, other, invariant, &level)?.recip(), along);
        (!found.calls(cas_core::functions::INTEGRAL))
            .then(|| super::roots::formal(&jet::at(&found, &level, invariant)))
    };
    ways.into_iter().find_map(directly).or_else(|| ways.into_iter().find_map(on_orbit))
}
