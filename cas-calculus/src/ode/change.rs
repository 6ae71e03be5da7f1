//! Changes of variables. The new variables take the names `x` and `y` again.

use cas_core::Expr;
use cas_core::View;
use cas_core::functions::{COS, SIN, TAN};
use cas_core::parts::{exponent_of, split_terms};

use super::forms::{self, Fraction, factors, free_of, kernels, normal};
use super::jet::{self, at, derivative, substitute, x, y};
use super::roots::{formal, solved_for};

/// No more substitutions than this are tried on one equation.
const MOST_CANDIDATES: usize = 12;

/// `expr`, in which the symbol `new` now stands for `value`, written without the symbol `old`.
pub fn eliminated(expr: &Expr, old: &Expr, value: &Expr, new: &Expr) -> Option<Expr> {
    let mut result = if value.is_sum() || value.args().is_empty() || !value.is_product() {
        at(expr, value, new)
    } else {
        expr.clone()
    };
    if result.has(old) {
        let inverses = solved_for(&(value - new), old)?;
        result =
            at(&result, old, inverses.iter().rfind(|inverse| !inverse.has_minus_sign()).or(inverses.last())?);
    }
    Some(result).filter(|result| !result.has_infinity())
}

/// The slope of `u(x, y)` along the solutions of `y' = f`, as a function of `x` and `u`.
pub fn slope_of(f: &Expr, u: &Expr) -> Option<Expr> {
    let new = jet::private("u", 0);
    let rate = normal(&(u.diff(x()) + u.diff(y()) * f));
    Some(normal(&formal(&at(&eliminated(&rate, y(), u, &new)?, &new, y()))))
}

/// The equation with its derivatives replaced by those of `up` by `across`. It still holds the old `x` and `y`.
fn with_new_derivatives(equation: &Expr, across: &Expr, up: &Expr) -> Option<Expr> {
    let ([rx, ry], [sx, sy]) = ([across.diff(x()), across.diff(y())], [up.diff(x()), up.diff(y())]);
    let jacobian = Some(normal(&(&rx * &sy - &ry * &sx))).filter(|jacobian| !jacobian.is_zero())?;
    let [dx, dy] = [&sy - &ry * jet::p(), &rx * jet::p() - &sx].map(|part| normal(&(part / &jacobian)));
    let along = |f: &Expr| {
        let higher = (1..=jet::order(f)).map(|k| f.diff(&derivative(k)) * derivative(k + 1));
        normal(&((f.diff(x()) * &dx + f.diff(y()) * &dy + Expr::sum(higher)) / &dx))
    };
    let mut values = vec![y().clone()];
    (0..jet::order(equation)).for_each(|k| values.push(along(&values[k])));
    Some(jet::with_derivatives(equation, &values))
}

/// The equation for `up` as a function of `across`, where `across` is a function of one of the old variables.
pub fn changed(equation: &Expr, across: &Expr, up: &Expr) -> Option<Expr> {
    let (r, s) = (jet::private("r", 0), jet::private("u", 0));
    let (first, second) = if across.has(x()) { (x(), y()) } else { (y(), x()) };
    let mixed = normal(&with_new_derivatives(equation, across, up)?);
    let result = eliminated(&eliminated(&mixed, second, up, &s)?, first, across, &r)?;
    essential(&formal(&substitute(&result, &[(r, x().clone()), (s, y().clone())])))
}

/// The same in canonical coordinates of a symmetry. The result is free of `up`, so it is enough to know it on one
/// line that crosses the orbits.
pub fn in_canonical_coordinates(equation: &Expr, across: &Expr, up: &Expr) -> Option<Expr> {
    let mixed = essential(&with_new_derivatives(equation, across, up)?)?;
    let (r, order) = (jet::private("r", 0), jet::order(equation));
    let on_line = |(fixed, free, value): (&Expr, &Expr, i64)| {
        let [rest, invariant] = [&mixed, across].map(|part| at(part, fixed, &value.into()));
        if rest.has_infinity() || invariant.has_infinity() || !invariant.has(free) {
            return None;
        }
        let result = essential(&formal(&at(&eliminated(&rest, free, &invariant, &r)?, &r, x())))?;
        let top = derivative(order);
        let degree = |f: &Expr| cas_simplify::univariate::coefficients(f, &top).map(|all| all.len());
        (jet::order(&result) == order && degree(&result) == degree(&mixed)).then_some(result)
    };
    let lines = |value| [(x(), y(), value), (y(), x(), value)];
    let best = |values: &[i64]| {
        values.iter().flat_map(|value| lines(*value)).filter_map(on_line).min_by_key(Expr::size)
    };
    best(&[1, 0]).or_else(|| best(&[2, 3]))
}

/// The numerator, without the factors that hold no derivative.
pub fn essential(equation: &Expr) -> Option<Expr> {
    let fraction = Fraction::of(equation).filter(|fraction| !fraction.value.is_zero())?;
    let mut content = fraction.value.numerator().clone();
    for variable in fraction.variables(&content, |part| jet::order(part) > 0) {
        content = content.content_in(variable);
    }
    Some(fraction.generators.expr(&fraction.value.numerator().div_exact(&content)?))
        .filter(|rest| jet::order(rest) > 0)
}

/// The equation for `y'`, of one that is free of `y`.
pub fn for_slope(equation: &Expr) -> Expr {
    substitute(
        equation,
        &(1..=jet::order(equation)).map(|k| (derivative(k), derivative(k - 1))).collect::<Vec<_>>(),
    )
}

/// The equation for `y'` as a function of `y`, of one that is free of `x`.
pub fn for_slope_by_height(equation: &Expr) -> Expr {
    let mut values = vec![x().clone(), y().clone()];
    (1..jet::order(equation)).for_each(|k| values.push(y() * jet::total_derivative(&values[k])));
    jet::with_derivatives(equation, &values)
}

/// The equation without `variable`, if that is at most in a factor.
pub fn lacking(equation: &Expr, variable: &Expr) -> Option<Expr> {
    if !equation.has(variable) {
        return Some(equation.clone());
    }
    let top = derivative(jet::order(equation));
    let ratio = equation / equation.diff(&top);
    if super::sample::is_seen_to_vary(&ratio, variable) {
        None
    } else {
        essential(equation).filter(|rest| !rest.has(variable))
    }
}

/// The largest `k` for which `f` is a function of `variable^k`, going by its exponents.
pub fn common_power(f: &Expr, variable: &Expr) -> Option<Expr> {
    let mut exponents = Vec::new();
    _ = f.replace(|part| {
        let (base, exponent) = part.base_and_exponent();
        (base == variable).then(|| exponents.push(exponent.clone())).map(|()| part.clone())
    });
    let unit = exponents.first()?;
    let ratios: Vec<_> = exponents
        .iter()
        .map(|exponent| normal(&(exponent / unit)).as_rational().cloned())
        .collect::<Option<_>>()?;
    let k = unit * ratios.iter().fold(cas_core::Rational::ONE, forms::common_measure);
    Some(if k.has_minus_sign() { -k } else { k })
}

/// The functions of `variable` that `f` is built from, and simple relatives of them: likely new variables.
pub fn inner_functions(f: &Expr, variable: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    let mut pending = kernels(&normal(f));
    while let Some(kernel) = pending.pop() {
        let inner: Vec<Expr> = match kernel.view() {
            _ if !kernel.has(variable) => continue,
            _ if let Some(u) = exponent_of(&kernel) => vec![kernel.clone(), u.clone()],
            View::Pow(base, _) if base == variable => vec![kernel.clone()],
            View::Pow(base, _) => vec![base.clone()],
            View::Call(function, [u]) if function == SIN || function == COS => [COS, SIN, TAN]
                .map(|wave| wave.call([u]))
                .into_iter()
                .chain([TAN.call([u / 2]), u.clone()])
                .collect(),
            View::Call(function, [u])
                if function == cas_core::functions::SINH || function == cas_core::functions::COSH =>
            {
                vec![cas_core::functions::COSH.call([u]), cas_core::functions::SINH.call([u]), u.exp()]
            }
            View::Call(_, [u]) => vec![u.clone(), kernel.clone()],
            _ => kernel.args().iter().filter(|arg| arg.as_items().is_none()).cloned().collect(),
        };
        for part in inner.into_iter().filter(|part| {
            part.has(variable) && free_of(&(part / variable), variable).is_none_or(|k| jet::varies(&k))
        }) {
            if !found.contains(&part) {
                pending.extend(
                    kernels(&part)
                        .into_iter()
                        .filter(|deeper| *deeper != part && deeper.size() < kernel.size()),
                );
                found.push(part);
            }
        }
    }
    found
}

/// Functions of `x` and `y` that may be better unknowns than `y` in `y' = f`.
pub fn candidates(f: &Expr) -> Vec<Expr> {
    let mut found = inner_functions(f, y());
    found.extend(common_power(&normal(&(f / y())), y()).filter(|k| !k.is_one()).map(|k| y().pow(k)));
    for side in [f.clone(), f.recip()] {
        for factor in factors(&side, |factor| {
            factor.is_sum() && factor.has(y()) && factor.has(x()) && factor.size() < 60
        }) {
            let of_y = split_terms(&factor, y()).1;
            found.extend(free_of(&of_y, x()).filter(|part| part.diff(y()).has(y())));
            found.extend(
                forms::linear_in(&factor, y())
                    .map_or(Some(factor), |[rest, scale]| Some((y() + normal(&(rest / scale))).recip())),
            );
        }
    }
    found.extend(
        found
            .clone()
            .iter()
            .filter(|part| part.args_of(cas_core::functions::LOG).is_some())
            .map(|part| part.args()[0].clone()),
    );
    let mut distinct: Vec<Expr> = Vec::new();
    for part in found {
        if part != *y() && !distinct.contains(&part) && distinct.len() < MOST_CANDIDATES {
            distinct.push(part);
        }
    }
    distinct
}

/// Pairs of a new variable and a new unknown, each a function of the old one, that may simplify an equation.
pub fn new_variables(equation: &Expr) -> Vec<[Expr; 2]> {
    let choices = |variable: &Expr| {
        let mut found = inner_functions(equation, variable);
        found.retain(|part| !part.any(|inner| inner != variable && jet::is_variable(inner)));
        found.truncate(3);
        // In terms of x*y'/y, the powers that are left show which one is natural.
        let scaled: Vec<Expr> = (0..=jet::order(equation))
            .map(|k| if k == 0 { y().clone() } else { derivative(k) * y() / x().pow(k) })
            .collect();
        let parts = Fraction::of(&jet::with_derivatives(equation, &scaled)).map(|f| {
            f.generators.expr(
                &f.value
                    .numerator()
                    .div_exact(&f.value.numerator().monomial_content())
                    .unwrap_or_else(cas_poly::Poly::one),
            )
        });
        if let Some(k) = parts.and_then(|f| common_power(&f, variable)).filter(|k| !k.is_one()) {
            found.extend(k.is(cas_core::Property::Even).is_yes().then(|| variable.pow(2)));
            found.push(variable.pow(k));
        }
        found.insert(0, variable.clone());
        found.dedup();
        found
    };
    let (across, up) = (choices(x()), choices(y()));
    across
        .iter()
        .flat_map(|r| up.iter().map(move |s| [r.clone(), s.clone()]))
        .skip(1)
        .take(MOST_CANDIDATES)
        .collect()
}

/// The equation for `u`, where `y = k*u'/u`.
pub fn for_logarithmic_derivative(equation: &Expr, k: &Expr) -> Expr {
    let mut values = vec![k * jet::p() / y()];
    (0..jet::order(equation)).for_each(|order| values.push(jet::total_derivative(&values[order])));
    jet::with_derivatives(equation, &values)
}

/// `M` and `N` of `M + N*y' = 0` for the slope `f`: as it is written, and in lowest terms.
pub fn sides(f: &Expr) -> Vec<[Expr; 2]> {
    let (below, above): (Vec<_>, Vec<_>) =
        f.factors().iter().partition(|factor| factor.base_and_exponent().1.has_minus_sign());
    let mut all = vec![[-Expr::product(above), Expr::product(below).recip()]];
    all.extend(Fraction::of(f).map(|fraction| [-fraction.numerator(), fraction.denominator()]));
    all.dedup();
    all
}

/// `g`, `c`, `b` and `a` of `(a*y^2 + b*y + c)/(y + g)`.
pub fn over_linear(f: &Expr) -> Option<Vec<Expr>> {
    let fraction = Fraction::of(f)?;
    let [offset, scale] =
        forms::linear_in(&fraction.denominator(), y()).filter(|parts| !parts[1].is_zero())?;
    let mut all =
        cas_simplify::univariate::coefficients(&fraction.numerator(), y()).filter(|all| all.len() <= 3)?;
    all.resize(3, Expr::zero());
    Some([offset].iter().chain(&all).map(|c| normal(&(c / &scale))).collect())
}
