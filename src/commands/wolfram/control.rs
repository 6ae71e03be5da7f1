//! Iterators, conditions and local names.

use cas_core::functions::LIST;
use cas_core::syntax::{Ast, Node, Scope};
use cas_core::{Error, ErrorKind, Expr, Func, Property, Result, budget};

use crate::commands::lists::{BYTES_PER_ITEM, printed, progression};
use crate::commands::types::{Held, Rest};
use crate::session::Evaluator;

/// A longer sum is first tried in closed form.
const MOST_TERMS_WRITTEN_OUT: usize = 1000;

commands! {
    /// The list of the values over {k, high}, {k, low, high, step} or {k, list}. The first range is outermost.
    fn Table(&mut evaluator, value: Held, range: Rest<Held>) -> Expr { table(evaluator, &value, &range) }
        .example("Table[j, {i, 2}, {j, i}]", "{{1}, {1, 2}}");

    /// A finite or infinite sum, the first range outermost. An empty one is 0.
    fn Sum(&mut evaluator, term: Held, range: Held, further: Rest<Held>) -> Expr {
        repeated(evaluator, Func::Add, &term, &[vec![range], further].concat())
    }
        .example("Sum[j, {i, 1, 3}, {j, 1, i}] + Sum[k, {k, 5, 1}]", "10");

    /// A finite or infinite product, the first range outermost. An empty one is 1.
    fn Product(&mut evaluator, term: Held, range: Held, further: Rest<Held>) -> Expr {
        repeated(evaluator, Func::Mul, &term, &[vec![range], further].concat())
    }
        .example("Product[k, {k, 1, 7, 2}]", "105");

    /// One value if the condition holds, and the other if not.
    fn If(&mut evaluator, condition: Held, then: Held, otherwise: Held = "Null") -> Expr {
        evaluator.cases([(Some(&condition), &then), (None, &otherwise)].into_iter())
    }
        .example("f[n_] := If[n == 0, 1, n f[n - 1]]\nf[5]", "120");

    /// The value after the first condition that holds.
    fn Which(&mut evaluator, case: Rest<Held>) -> Expr {
        match case.as_chunks::<2>() {
            (pairs, []) => evaluator.cases(pairs.iter().map(|[condition, value]| (Some(condition), value))),
            _ => Err(Error::domain("write Which[condition, value, ...]")),
        }
    }
        .example("Which[1 > 2, a, True, b]", "b");

    /// The value of the body with local names, as in {a = 1, b}.
    fn Module(&mut evaluator, names: Held, body: Held) -> Expr {
        let locals = locals(evaluator, &names)?;
        evaluator.with_locals(locals, |inner| inner.step(&body))
    }
        .wolfram(&["Module", "With"]).example("Module[{a = 2, b}, b = a^2; a + b]", "6");

    /// Like Module, where the names also reach into the values of other names.
    fn Block(&mut evaluator, names: Held, body: Held) -> Expr {
        let locals = locals(evaluator, &names)?;
        evaluator.with_rebound(locals, |inner| inner.step(&body))
    }
        .example("f = x^2\nBlock[{x = 3}, f]", "9");

    /// The value where the condition holds. It may give the signs of symbols, and say that they are real or whole.
    fn Assuming(&mut evaluator, condition: Held, value: Held) -> Expr { evaluator.assuming(&condition, |inner| value.evaluate(inner)) }
        .example("Assuming[a > 0, Sqrt[a^2]]", "a");

    /// The function applied n times.
    fn Nest(&mut evaluator, function: Held, start: Expr, n: i64) -> Expr {
        (0..n).try_fold(start, |value, _| next(evaluator, &function, vec![value]))
    }
        .example("Nest[1 + 1/# &, 1, 3]", "5/3");

    /// The start, and the function applied up to n times.
    fn NestList(&mut evaluator, function: Held, start: Expr, n: i64) -> Vec<Expr> {
        budget::reserve(n as f64 * BYTES_PER_ITEM, "the list");
        (0..n).try_fold(vec![start], |mut values, place| {
            values.push(next(evaluator, &function, vec![values[place as usize].clone()])?);
            Ok(values)
        })
    }
        .example("NestList[2 # &, 1, 3]", "{1, 2, 4, 8}");

    /// The function of the value so far and each item in turn.
    fn Fold(&mut evaluator, function: Held, start: Expr, items: crate::commands::types::Members) -> Expr {
        items.into_iter().try_fold(start, |value, item| next(evaluator, &function, vec![value, item]))
    }
        .example("Fold[10 #1 + #2 &, 0, {1, 2, 3}]", "123");

    /// Shows the values on one line.
    fn Print(&mut evaluator, value: Rest<Held>) -> Expr {
        let line = printed(evaluator, &value, "")?;
        evaluator.printed.push(line);
        Ok(Expr::symbol("Null"))
    }
        .example("Print[\"y = \", x^2];", "y = x^2");

    /// Whether the two are the same expression, written a === b.
    fn SameQ(a: Expr, b: Expr) -> bool { Ok(a == b) }
        .example("x + 1 === 1 + x", "True");

    /// Whether it is an integer.
    fn IntegerQ(n: Expr) -> bool { Ok(n.is_integer()) }
        .example("IntegerQ[4/2]", "True");

    /// Whether it is an even integer.
    fn EvenQ(n: Expr) -> bool { Ok(n.is_integer() && n.is(Property::Even).is_yes()) }
        .example("Select[Range[5], EvenQ]", "{2, 4}");

    /// Whether it is an odd integer.
    fn OddQ(n: Expr) -> bool { Ok(n.is_integer() && n.is(Property::Odd).is_yes()) }
        .example("OddQ[x]", "False");

    /// Whether it is a number or a constant.
    fn NumericQ(x: Expr) -> bool { Ok(x.free_symbols().is_empty() && x.as_items().is_none() && x.as_text().is_none()) }
        .example("NumericQ[Sqrt[2]]", "True");

    /// Whether it is a list.
    fn ListQ(x: Expr) -> bool { Ok(x.as_items().is_some()) }
        .example("ListQ[{}]", "True");

    /// Whether the part does not occur.
    fn FreeQ(f: Expr, part: Expr) -> bool { Ok(!f.has(&part)) }
        .example("FreeQ[a + b, x]", "True");

    /// The condition x > 0.
    fn Positive(x: Expr) -> Expr { Ok(cas_core::functions::GREATER.call([x, Expr::zero()])) }
        .example("Positive[Pi - 3]", "True");
}

fn next(evaluator: &mut Evaluator, function: &Ast, args: Vec<Expr>) -> Result<Expr> {
    budget::tick();
    evaluator.invoke(function, args).and_then(crate::session::shallow)
}

fn locals(evaluator: &mut Evaluator, names: &Ast) -> Result<Vec<(String, Expr)>> {
    let refuse = || Error::domain("expected a list of names, as in {a = 1, b}").at(names.span.clone());
    let local = |item: &Ast| match &item.node {
        Node::Assign(name, value) => {
            Ok((name.as_name().ok_or_else(refuse)?.to_owned(), value.evaluate(evaluator)?))
        }
        _ => item.as_name().map(|name| (name.to_owned(), Expr::symbol(name))).ok_or_else(refuse),
    };
    if matches!(names.node, Node::Apply(Func::Function(head), _) if head == LIST) {
        names.node.parts().iter().map(local).collect()
    } else {
        Err(refuse())
    }
}

/// A range with its variable's name, which is empty for a mere count.
struct Range {
    name: String,
    /// The first value, the last and the step; or else one list.
    bounds: Vec<Expr>,
}

impl Range {
    fn read(evaluator: &mut Evaluator, range: &Ast) -> Result<Self> {
        let (name, given) = match (&range.node, range.node.parts()) {
            (Node::Apply(Func::Function(_), _), [name, bounds @ ..])
                if !bounds.is_empty()
                    && let Some(name) = name.as_name() =>
            {
                (name.to_owned(), Ast::evaluate_all(bounds, evaluator)?)
            }
            _ => match &crate::commands::flattened(&[range.evaluate(evaluator)?])[..] {
                [count] => (String::new(), vec![count.clone()]),
                [name, bounds @ ..] => (crate::commands::variable(name)?.to_string(), bounds.to_vec()),
                [] => (String::new(), Vec::new()),
            },
        };
        let bounds = match &given[..] {
            [list] if list.as_items().is_some() => given,
            [last] => vec![Expr::one(), last.clone(), Expr::one()],
            [first, last] => vec![first.clone(), last.clone(), Expr::one()],
            [_, _, _] => given,
            _ => return Err(Error::domain("expected a range such as {k, 1, n}").at(range.span.clone())),
        };
        Ok(Self { name, bounds })
    }

    fn values(&self) -> Result<Vec<Expr>> {
        match &self.bounds[..] {
            [first, last, step] => progression(first, last, step),
            listed => Ok(listed[0].args().to_vec()),
        }
    }

    fn each(
        &self,
        evaluator: &mut Evaluator,
        work: &dyn Fn(&mut Evaluator) -> Result<Expr>,
    ) -> Result<Vec<Expr>> {
        let at = |value| {
            budget::tick();
            evaluator.with_rebound(vec![(self.name.clone(), value)], |inner| budget::deeper(|| work(inner)))
        };
        self.values()?.into_iter().map(at).collect()
    }
}

fn table(evaluator: &mut Evaluator, value: &Ast, ranges: &[Ast]) -> Result<Expr> {
    let Some((range, inner)) = ranges.split_first() else { return value.evaluate(evaluator) };
    Ok(Expr::list(Range::read(evaluator, range)?.each(evaluator, &|own| table(own, value, inner))?))
}

/// The sum or the product, term by term where the range is short or the term has no value at a symbol.
pub(crate) fn repeated(evaluator: &mut Evaluator, func: Func, term: &Ast, ranges: &[Ast]) -> Result<Expr> {
    let Some((range, inner)) = ranges.split_first() else { return term.evaluate(evaluator) };
    let range = Range::read(evaluator, range)?;
    let by_terms = |evaluator: &mut Evaluator| {
        let terms = range.each(evaluator, &|own| repeated(own, func, term, inner))?;
        evaluator.apply(func, terms)
    };
    let [first, last, step] = &range.bounds[..] else { return by_terms(evaluator) };
    let steps = cas_simplify::expand(&((last - first) / step))?;
    let count = steps.to_f64().ok().filter(|count| count.is_finite());
    if count.is_some_and(|count| count < MOST_TERMS_WRITTEN_OUT as f64) {
        return by_terms(evaluator);
    }
    let k = Some(evaluator.session.symbol(&range.name))
        .filter(|_| !range.name.is_empty())
        .unwrap_or_else(|| Expr::symbol("k"));
    let (value, low, high) = match step.is_one() {
        true => (k.clone(), first.clone(), last.clone()),
        false => (first + step * &k, Expr::zero(), cas_core::functions::FLOOR.call([steps])),
    };
    let general =
        evaluator.with_rebound(vec![(range.name.clone(), value)], |own| repeated(own, func, term, inner));
    match general.and_then(|general| {
        crate::commands::calculus::over_range(func, &general, &Expr::tuple([k, low, high]))
    }) {
        Err(error) if count.is_some() && error.kind() != ErrorKind::Timeout => by_terms(evaluator),
        outcome => outcome,
    }
}
