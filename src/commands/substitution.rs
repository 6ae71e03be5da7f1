//! Substitution as the command does it: for symbols, for unknown functions with their derivatives, and for patterns.

use cas_core::functions::{DERIVATIVE, DERIVED, DICT, EQUAL, LAMBDA, RULE};
use cas_core::syntax::{Ast, Scope};
use cas_core::{Error, Expr, Function, Result, Syntax, View};
use cas_rules::{PlainHost, RuleSet};

use crate::session::{Evaluator, applied, function_name, is_callable};

/// `given` is `old, new`, or pairs, or what solving has given.
pub(super) fn substitute(
    evaluator: &mut Evaluator,
    f: &Expr,
    given: &[Ast],
    is_simultaneous: bool,
) -> Result<Expr> {
    let [only] = given else { return at_once(f, &pairs(&Ast::evaluate_all(given, evaluator)?)?) };
    let (plain, labelled) = evaluator.with_labels(only)?;
    let (is_wolfram, is_solved) = (evaluator.syntax() == Syntax::Wolfram, labelled.is_some());
    let rules = labelled.unwrap_or(plain);
    let is_set = |item: &Expr| {
        item.args_of(DICT).is_some()
            || item.as_items().is_some_and(|own| own.iter().all(|rule| rule.args_of(RULE).is_some()))
    };
    let one = |rules: &Expr| {
        let pairs = pairs(std::slice::from_ref(rules))?;
        match is_simultaneous || rules.args_of(DICT).is_some() {
            true => at_once(f, &pairs),
            false => pairs.chunks(1).try_fold(f.clone(), |f, pair| at_once(&f, pair)),
        }
    };
    match rules.as_items() {
        Some([only]) if is_set(only) && !is_wolfram => one(only),
        Some(sets) if sets.iter().all(is_set) && (is_solved || !sets.is_empty()) => {
            Ok(Expr::list(sets.iter().map(one).collect::<Result<Vec<_>>>()?))
        }
        _ => one(&rules),
    }
}

fn pairs(args: &[Expr]) -> Result<Vec<(Expr, Expr)>> {
    let pair =
        |item: &Expr| match item.args_of(EQUAL).or_else(|| item.args_of(RULE)).or_else(|| item.as_items()) {
            Some([old, new]) => Ok((old.clone(), new.clone())),
            _ => Err(Error::domain(format!("expected (old, new), old == new or old -> new, found {item}"))),
        };
    let members = |list: &Expr| {
        list.as_items()
            .or(list.args_of(cas_core::functions::MATRIX))
            .map(|_| super::flattened(std::slice::from_ref(list)))
    };
    match args {
        [old, new] if let Some(old) = members(old) => match members(new) {
            Some(new) if new.len() == old.len() => Ok(old.into_iter().zip(new).collect()),
            _ => Err(Error::domain(format!("expected a list of {} values, found {new}", old.len()))),
        },
        [old, new] if old.args_of(EQUAL).or(old.args_of(RULE)).is_none() => {
            Ok(vec![(old.clone(), new.clone())])
        }
        [all] if let Some(items) = all.as_items().or(all.args_of(DICT)) => items.iter().map(pair).collect(),
        _ => args.iter().map(pair).collect(),
    }
}

pub(super) fn at_once(f: &Expr, pairs: &[(Expr, Expr)]) -> Result<Expr> {
    if pairs.iter().any(|(old, _)| {
        old.as_symbol().is_none() && old.any(|part| part.as_wildcard().is_some()) && !f.has(old)
    }) {
        let mut rules = RuleSet::new(&[]);
        pairs.iter().try_for_each(|(old, new)| rules.add("", old, new))?;
        return Ok(f.replace(|part| Some(rules.apply(part, &mut PlainHost::default())?.1)));
    }
    let mut all = pairs.to_vec();
    for (old, new) in pairs {
        let Some((name, function, only_at)) = as_function(old, new) else { continue };
        for part in f.postorder() {
            let (orders, points) = match part.view() {
                View::Call(head, [own, orders, points @ ..])
                    if head == DERIVED && own.as_text() == Some(name) =>
                {
                    (orders.args(), points)
                }
                View::Call(head, points) if head == Function::undefined(name) => (&[][..], points),
                _ => continue,
            };
            if only_at.is_none_or(|own| own == points) {
                let points: Vec<Expr> = points.iter().map(|point| point.subs_all(&all)).collect();
                all.push((part.clone(), derivative_at(&function, orders, &points)?));
            }
        }
    }
    Ok(f.subs_all(&all))
}

/// The name of the function that a pair replaces, what replaces it, and the only arguments for which it does.
/// Where `y(x)` becomes a constant, it is taken for a coordinate, whose derivatives stay.
fn as_function<'a>(old: &'a Expr, new: &Expr) -> Option<(&'a str, Expr, Option<&'a [Expr]>)> {
    let named = |syntax| Function::named(new.as_symbol()?.name(), syntax).iter().find(|own| own.accepts(1));
    if let Some(function) = named(Syntax::Sympy).or_else(|| named(Syntax::Wolfram)) {
        let z = Expr::symbol("z");
        return as_function(old, &LAMBDA.call([&z, &function.call([&z])]));
    }
    match old.view() {
        _ if is_callable(new) => {
            Some((function_name(old).or_else(|| Some(old.as_symbol()?.name()))?, new.clone(), None))
        }
        View::Call(head, points)
            if head.is_undefined()
                && points.iter().all(|x| x.as_symbol().is_some())
                && points.iter().any(|x| new.has(x)) =>
        {
            Some((head.name(), LAMBDA.call([&Expr::tuple(points), new]), Some(points)))
        }
        _ => None,
    }
}

fn derivative_at(function: &Expr, orders: &[Expr], points: &[Expr]) -> Result<Expr> {
    let variables: Vec<Expr> =
        (0..points.len() as u32).map(|place| cas_core::Symbol::new("xi").private(place).into()).collect();
    let by = variables.iter().zip(orders).map(|(x, order)| Expr::tuple([x, order]));
    let general = applied(function, &variables)?;
    let slope = if orders.is_empty() { general } else { DERIVATIVE.call([general].into_iter().chain(by)) };
    Ok(slope.subs_all(&variables.into_iter().zip(points.iter().cloned()).collect::<Vec<_>>()))
}
