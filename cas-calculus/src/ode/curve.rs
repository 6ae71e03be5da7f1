//! The branches of a solution. One is an equation in `x` and `y`, or a tuple of two that also hold the parameter `t`.

use cas_core::functions::{EQUAL, INTEGRAL};
use cas_core::{Expr, View};

use super::forms::{compact, linear_in};
use super::jet::{self, substitute, t, x, y};
use super::packs::briefly;
use super::quadrature::{integral, level_curve};
use super::roots::{formal, solved_for};

/// An implicit solution is solved for `y` if that gives no more branches than this.
const MOST_BRANCHES: usize = 4;

pub fn equation(left: &Expr, right: &Expr) -> Expr {
    EQUAL.call([left, right])
}

/// The left side less the right side of each equation of a branch.
pub fn relations(branch: &Expr) -> Option<Vec<Expr>> {
    let equations = branch.as_items().unwrap_or(std::slice::from_ref(branch));
    equations.iter().map(|equation| equation.args_of(EQUAL).map(|sides| &sides[0] - &sides[1])).collect()
}

/// `f` of the branch `y == f`.
pub fn as_explicit(branch: &Expr) -> Option<&Expr> {
    branch.args_of(EQUAL).filter(|sides| sides[0] == *y() && !sides[1].has(y())).map(|sides| &sides[1])
}

/// `x` and `y` along a branch that gives both as functions of `t`.
pub fn as_parametric(branch: &Expr) -> Option<[&Expr; 2]> {
    let [across, up] = branch.as_items()? else { return None };
    let ([left, across], [other, up]) = (across.args_of(EQUAL)?, up.args_of(EQUAL)?) else { return None };
    (left == x() && other == y() && ![across, up].iter().any(|side| side.has(x()) || side.has(y())))
        .then_some([across, up])
}

pub fn parametric(across: &Expr, up: &Expr) -> Expr {
    Expr::tuple([equation(x(), across), equation(y(), up)])
}

/// The values of `variable` on a branch with one equation, if they are short.
fn isolated(branch: &Expr, variable: &Expr) -> Option<Vec<Expr>> {
    let [relation] = &relations(branch)?[..] else { return None };
    briefly(|| solved_for(relation, variable))
        .filter(|values| values.iter().all(|v| v.size() < 4 * relation.size() + 60))
}

/// Of the roots of a binomial of a high degree, those without a complex root of unity. A hint tells of the others.
fn principal(mut values: Vec<Expr>) -> Option<Vec<Expr>> {
    let count = values.len();
    values.retain(|value| count <= 2 || !has_root_of_unity(value));
    let is_handy = (1..=MOST_BRANCHES).contains(&values.len());
    if is_handy && values.len() < count {
        cas_rules::context::hint(format!("each of the {count} values of the root gives a solution"));
    }
    if is_handy && values.iter().any(|value| value.calls(cas_core::functions::LAMBERT_W)) {
        cas_rules::context::hint("the other branches of LambertW give solutions too");
    }
    is_handy.then_some(values)
}

/// The same curves, solved for `y` or else for `x` and `y`, where that is safe.
pub fn explicit(branch: &Expr) -> Vec<Expr> {
    if as_explicit(branch).is_some() {
        return vec![branch.clone()];
    }
    let found = match branch.as_items() {
        None => isolated(branch, y())
            .and_then(principal)
            .map(|values| values.iter().map(|value| equation(y(), value)).collect()),
        Some(_) => {
            briefly(|| without_parameter(branch).or_else(|| by_parameter(branch).map(|one| vec![one])))
        }
    };
    found.unwrap_or_else(|| vec![branch.clone()])
}

fn has_root_of_unity(value: &Expr) -> bool {
    value.any(|part| {
        *part == cas_core::parts::i()
            || matches!(part.view(), View::Pow(base, _) if base.as_i64() == Some(-1))
    })
}

/// Eliminates the parameter, if one of the equations has a single root for it.
fn without_parameter(branch: &Expr) -> Option<Vec<Expr>> {
    let [first, second] = branch.as_items().filter(|_| !branch.calls(INTEGRAL))? else { return None };
    [(first, second), (second, first)].into_iter().find_map(|(one, other)| {
        let [value] = &isolated(one, t())?[..] else { return None };
        let rest = jet::at(other, t(), value).map_args(compact);
        (rest.size() <= branch.size() + 10 && rest.has(y()) && rest.has(x())).then(|| explicit(&rest))
    })
}

/// Solves two equations for `x` and `y`, one after the other, if each has a single root.
pub fn by_parameter(branch: &Expr) -> Option<Expr> {
    if as_parametric(branch).is_some() {
        return Some(branch.clone());
    }
    let [first, second] = &relations(branch)?[..] else { return None };
    let only =
        |relation: &Expr, variable: &Expr| solved_for(relation, variable).filter(|all| all.len() == 1)?.pop();
    let orders = [
        (first, second, x(), y()),
        (second, first, x(), y()),
        (first, second, y(), x()),
        (second, first, y(), x()),
    ];
    orders.into_iter().find_map(|(one, other, early, late)| {
        let partial = only(one, early)?;
        let last = compact(&only(&jet::at(other, early, &partial), late)?);
        let values = [compact(&jet::at(&partial, late, &last)), last];
        Some(if early == x() {
            parametric(&values[0], &values[1])
        } else {
            parametric(&values[1], &values[0])
        })
    })
}

/// The branches of a solution in new variables, written in the old ones: `across` and `up` stand for `x` and `y`.
pub fn in_old_variables(branches: &Expr, across: &Expr, up: &Expr) -> Expr {
    substitute(branches, &[(x().clone(), across.clone()), (y().clone(), up.clone())])
}

/// Raises the number of each of the first `count` constants by one, which frees `C1`.
pub fn with_room(branches: &Expr, count: usize) -> Expr {
    substitute(branches, &(1..=count).map(|k| (jet::constant(k), jet::constant(k + 1))).collect::<Vec<_>>())
}

/// A branch as functions `y` of `x`, or else as pairs of `x` and `y` in the parameter.
enum Graphs {
    Functions(Vec<Expr>),
    Curves(Vec<[Expr; 2]>),
}

fn graphs(branch: &Expr) -> Option<Graphs> {
    if branch.as_items().is_some() {
        return Some(Graphs::Curves(vec![as_parametric(&by_parameter(branch)?)?.map(Expr::clone)]));
    }
    let relation = relations(branch)?.pop()?;
    let all = |variable: &Expr| briefly(|| solved_for(&relation, variable));
    let by_height = || {
        Some(principal(all(x())?)?.iter().map(|across| [jet::at(across, y(), t()), t().clone()]).collect())
    };
    // A function of both that the relation is built from may be its parameter.
    let by_part = |part: &Expr| {
        let [up] = &solved_for(&(part - t()), y())?[..] else { return None };
        let across = solved_for(&formal(&jet::at(&jet::at(&relation, part, t()), y(), up)), x())?;
        Some(
            principal(across)?
                .into_iter()
                .map(|across| [across.clone(), jet::at(up, x(), &across)])
                .collect(),
        )
    };
    let parts = || {
        let ratios = relation.postorder().filter(|part| part.is_product() && part.has(x()) && part.has(y()));
        let ratios =
            ratios.map(|part| Expr::product(part.factors().iter().filter(|factor| jet::varies(factor))));
        ratios
            .chain(super::change::inner_functions(&relation, y()))
            .filter(|part| part.has(x()))
            .take(6)
            .find_map(|part| briefly(|| by_part(&part)))
    };
    all(y()).map(Graphs::Functions).or_else(|| by_height().or_else(parts).map(Graphs::Curves))
}

/// The curves whose slope is what `branch` calls `y`. Their new constant is `C1`.
pub fn integrated(branch: &Expr) -> Option<Vec<Expr>> {
    let first = jet::constant(1);
    let of_curve = |[across, slope]: &[Expr; 2]| {
        parametric(across, &(&first + integral(&(slope * across.diff(t())), t())))
    };
    Some(match graphs(branch)? {
        Graphs::Functions(slopes) => {
            slopes.iter().map(|slope| equation(y(), &(&first + by_constants(slope)))).collect()
        }
        Graphs::Curves(curves) => curves.iter().map(of_curve).collect(),
    })
}

/// An antiderivative, taken apart for each constant that `f` is linear in.
fn by_constants(f: &Expr) -> Expr {
    let (mut rest, mut sum) = (f.clone(), Expr::zero());
    for constant in jet::constants(f) {
        let has_constant = |part: &Expr| !jet::constants(part).is_empty();
        if !rest.diff(&constant).has(&constant)
            && let Some([others, factor]) =
                linear_in(&rest, &constant).filter(|parts| !has_constant(&parts[1]))
        {
            sum += &constant * integral(&factor, x());
            rest = others;
        }
    }
    sum + integral(&rest, x())
}

/// The curves whose slope is what `branch` calls `y`, at the height that it calls `x`. Their new constant is `C1`.
pub fn integrated_by_height(branch: &Expr) -> Option<Vec<Expr>> {
    let first = jet::constant(1);
    let of_function = |slope: &Expr| match slope.is_zero() {
        true => equation(y(), &first),
        false => level_curve(&(integral(&jet::at(slope, x(), y()).recip(), y()) - x()), y(), &first),
    };
    let of_curve = |[height, slope]: &[Expr; 2]| {
        parametric(&(&first + integral(&(height.diff(t()) / slope), t())), height)
    };
    Some(match graphs(branch)? {
        Graphs::Functions(slopes) => slopes.iter().map(of_function).collect(),
        Graphs::Curves(curves) => curves.iter().map(of_curve).collect(),
    })
}

/// A simple function that is constant along the curves of a family.
pub fn invariant(branch: &Expr) -> Option<Expr> {
    let value = solved_for(&relations(branch)?.pop()?, &jet::constant(1))?.pop()?;
    let varying: Vec<Expr> = value.factors().iter().filter(|factor| jet::varies(factor)).cloned().collect();
    Some(compact(&Expr::product(varying)))
}
