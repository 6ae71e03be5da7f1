//! Python's built-in functions on lists and text.

use cas_core::syntax::{Ast, Scope, items};
use cas_core::{Error, Expr, Func, Result, Syntax, Truth, budget};
use cas_linalg::formula;

use super::types::{Held, Members, Ranges, Rest, Setting, Text};
use crate::session::Evaluator;

pub(super) const BYTES_PER_ITEM: f64 = 100.0;

commands! {
    /// The integers from start to before stop. With one argument they start at 0.
    fn range(start: i64, stop: Option<i64>, step: i64 = "1") -> Vec<Expr> {
        let (start, stop) = stop.map_or((0, start), |stop| (start, stop));
        progression(&start.into(), &(Expr::from(stop) - step.signum()), &step.into())
    }
        .example("[k^2 for k in range(1, 4)]", "[1, 4, 9]");

    /// The number of items or entries.
    fn len(items: Members) -> usize { Ok(items.len()) }
        .example("len(solve(x^3 == x, x))", "3");

    /// The items as a list.
    fn list(items: Members) -> Vec<Expr> { Ok(items) }
        .example("list(Matrix([[1, 2], [3, 4]]))", "[1, 2, 3, 4]");

    /// The items as a tuple.
    fn tuple(items: Members) -> Expr { Ok(Expr::tuple(items)) }
        .example("tuple([1, 2])", "(1, 2)");

    /// The dictionary of a list of pairs.
    fn dict(pairs: Members) -> Expr { Ok(cas_core::functions::DICT.call(pairs)) }
        .example("dict(zip([x, y], [1, 2]))", "{x: 1, y: 2}");

    /// The sum of a list, or with ranges (k, low, high) that of a term.
    fn sum(&mut evaluator, items: Held, range: Ranges) -> Expr {
        match &range[..] {
            [] => total(Func::Add, &items::members(&items.evaluate(evaluator)?)?),
            [start] if start.as_items().is_none() && !start.is_variable() => {
                total(Func::Add, &[vec![start.clone()], items::members(&items.evaluate(evaluator)?)?].concat())
            }
            _ => super::calculus::repeated(evaluator, Func::Add, &items, &range),
        }
    }
        .example("sum(k, (k, 1, 10)) + sum([1, 2, 3])", "61");

    /// The product of a list, or with ranges (k, low, high) that of a term.
    fn prod(&mut evaluator, items: Held, range: Ranges) -> Expr {
        match range.is_empty() {
            true => total(Func::Mul, &items::members(&items.evaluate(evaluator)?)?),
            false => super::calculus::repeated(evaluator, Func::Mul, &items, &range),
        }
    }
        .example("prod(x - k for k in range(3))", "x*(x - 2)*(x - 1)");

    /// The items in rising order. What are not real numbers come in a fixed order of their own.
    fn sorted(&mut evaluator, items: Members; key: Option<Held>, reverse: bool = "False") -> Vec<Expr> {
        let keys = key.map_or(Ok(items.clone()), |key| mapped(evaluator, &key, &items))?;
        let mut sorted = sorted_by(items, &keys);
        if reverse {
            sorted.reverse();
        }
        Ok(sorted)
    }
        .example("sorted([pi, 3, sqrt(10)])", "[3, pi, sqrt(10)]");

    /// The items from the last to the first.
    fn reversed(items: Members) -> Vec<Expr> { Ok(items.into_iter().rev().collect()) }
        .example("reversed([1, 2])", "[2, 1]");

    /// Tuples of the lists' first items, of their second items, and so on.
    fn zip(items: Members, further: Rest<Members>) -> Vec<Expr> {
        let length = further.iter().map(Vec::len).fold(items.len(), usize::min);
        Ok((0..length).map(|place| Expr::tuple([&items].into_iter().chain(&further).map(|own| &own[place]))).collect())
    }
        .example("zip([x, y], [1, 2])", "[(x, 1), (y, 2)]");

    /// Each item after its place.
    fn enumerate(items: Members, start: Expr = "0") -> Vec<(Expr, Expr)> {
        Ok(items.into_iter().enumerate().map(|(place, item)| (&start + place, item)).collect())
    }
        .example("enumerate([a, b])", "[(0, a), (1, b)]");

    /// The function's value at each item.
    fn map(&mut evaluator, function: Held, items: Members) -> Vec<Expr> { mapped(evaluator, &function, &items) }
        .example("map(lambda u: u^2, [1, x])", "[1, x**2]");

    /// The condition that all the items hold.
    fn all(conditions: Members) -> Expr { Ok(cas_core::functions::AND.call(conditions)) }
        .example("all(isprime(k) for k in [2, 3])", "True");

    /// The condition that one of the items holds.
    fn any(conditions: Members) -> Expr { Ok(cas_core::functions::OR.call(conditions)) }
        .example("any(isprime(k) for k in [8, 9])", "False");

    /// The value as text.
    fn str(value: Expr) -> String { Ok(text_of(&value, Syntax::Sympy)) }
        .aliases(&["sstr"]).example("'y = ' + str(x^2)", "y = x**2");

    /// Shows the values on one line.
    fn print(&mut evaluator, value: Rest<Setting>; sep: Text = "' '", end: Option<Text>) -> String {
        let mut line = printed(evaluator, &value, &sep)?;
        line.extend(end.as_deref().map(|end| end.trim_end_matches('\n')));
        evaluator.printed.push(line.clone());
        Ok(line)
    }
        .example("print('area:', pi*r^2)", "area: pi*r**2");

    /// The value itself.
    fn display(value: Expr) -> Expr { Ok(value) }
        .example("display(x + x)", "2*x");

    /// Does nothing: --format chooses how results look.
    fn init_printing(&mut evaluator, setting: Rest<Setting>) -> super::types::Change {
        drop(setting);
        Ok(super::types::Change(evaluator.session.clone()))
    }
        .aliases(&["init_session", "init_vprinting"]).example("init_printing(use_unicode=True)\n1 + 1", "2");
}

/// Text without its quotes, and anything else as it is written.
pub(crate) fn text_of(value: &Expr, syntax: Syntax) -> String {
    value.as_text().map_or_else(|| value.to_text(syntax), str::to_owned)
}

pub(super) fn printed(evaluator: &mut Evaluator, values: &[Ast], separator: &str) -> Result<String> {
    let values = Ast::evaluate_all(values, evaluator)?;
    Ok(values.iter().map(|value| text_of(value, evaluator.syntax())).collect::<Vec<_>>().join(separator))
}

pub(super) fn mapped(evaluator: &mut Evaluator, function: &Ast, items: &[Expr]) -> Result<Vec<Expr>> {
    items.iter().map(|item| evaluator.invoke(function, vec![item.clone()])).collect()
}

/// The sum or the product of values that may be matrices.
pub(super) fn total(func: Func, values: &[Expr]) -> Result<Expr> {
    formula::apply(func, values)
}

/// From `first` in equal steps, as far as `last`.
pub(super) fn progression(first: &Expr, last: &Expr, step: &Expr) -> Result<Vec<Expr>> {
    let span = cas_simplify::expand(&((last - first) / step))?;
    // A decimal step may fall short of the end by a rounding.
    let span = if span.has_float() { span + Expr::fraction(1, 1_000_000_000) } else { span };
    let count = cas_core::functions::FLOOR.call([span]);
    let unknown = || Error::domain(format!("the steps of {step} from {first} to {last} cannot be counted"));
    let count = count.as_rational().ok_or_else(unknown)?.to_f64() + 1.0;
    budget::reserve(count * BYTES_PER_ITEM, "the list");
    Ok((0..count as i64).inspect(|_| budget::tick()).map(|k| first + step * k).collect())
}

/// Real numbers by their values, and then anything else.
pub(super) fn sorted_by(items: Vec<Expr>, keys: &[Expr]) -> Vec<Expr> {
    const DIGITS: u32 = 50;
    let key = |key: &Expr| {
        let is_real = !key.has_symbols() && key.is(cas_core::Property::Real) == Truth::Yes;
        let value = if key.is_number() {
            Some(key.clone())
        } else {
            key.approximate(DIGITS).ok().filter(|_| is_real)
        };
        (value.is_none(), value, key.clone())
    };
    let mut keyed: Vec<_> = keys.iter().map(key).zip(items).collect();
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    keyed.into_iter().map(|pair| pair.1).collect()
}
