//! Lists, whose items are counted from 1.

use cas_core::functions::{DICT, EQUAL, MATRIX, RULE};
use cas_core::syntax::{Ast, Scope};
use cas_core::{Error, Expr, Func, Function, Result, budget};

use crate::commands::lists::{BYTES_PER_ITEM, mapped, progression, sorted_by};
use crate::commands::types::{Held, List, Rest};
use crate::session::Evaluator;

commands! {
    /// An item, written list[[k]]. An index may be negative, All, a list or a span i ;; j.
    fn Part(&mut evaluator, list: Held, index: Rest<Expr>) -> Expr { evaluator.picking(&list, |list| part(list, &index)) }
        .example("{{1, 2}, {3, 4}}[[All, -1]]", "{2, 4}");

    /// The first item.
    fn First(&mut evaluator, list: Held) -> Expr { evaluator.picking(&list, |list| part(list, &[1.into()])) }
        .example("x /. First[Solve[2 x == 6, x]]", "3");

    /// The last item.
    fn Last(&mut evaluator, list: Held) -> Expr { evaluator.picking(&list, |list| part(list, &[(-1).into()])) }
        .example("Last[{a, b}]", "b");

    /// All items but the first.
    fn Rest(list: Expr) -> Vec<Expr> { Ok(listed(&list)?.iter().skip(1).cloned().collect()) }
        .example("Rest[{a, b}]", "{b}");

    /// All items but the last.
    fn Most(list: Expr) -> Vec<Expr> { Ok(listed(&list)?.split_last().map_or(Vec::new(), |(_, most)| most.to_vec())) }
        .example("Most[{a, b}]", "{a}");

    /// The number of items, or of a call's arguments.
    fn Length(list: Expr) -> usize { Ok(parts(&list).len()) }
        .example("Length[a + b + c]", "3");

    /// The numbers from first to last. With one argument they start at 1.
    fn Range(first: Expr, last: Option<Expr>, step: Expr = "1") -> Vec<Expr> {
        last.map_or_else(|| progression(&Expr::one(), &first, &step), |last| progression(&first, &last, &step))
    }
        .example("Range[0, 1, 1/2]", "{0, 1/2, 1}");

    /// The sum of the items.
    fn Total(&mut evaluator, list: Expr) -> Expr { evaluator.apply(Func::Add, listed(&list)?.to_vec()) }
        .example("Total[{1, 2, 3}^2]", "14");

    /// The mean of the items.
    fn Mean(&mut evaluator, list: Expr) -> Expr {
        let total = evaluator.apply(Func::Add, listed(&list)?.to_vec())?;
        evaluator.apply(Func::Mul, vec![total, Expr::from(listed(&list)?.len()).recip()])
    }
        .example("Mean[{1, 2}]", "3/2");

    /// The function applied to each item, written f /@ list.
    fn Map(&mut evaluator, function: Held, list: Expr) -> Expr {
        let list = crate::session::as_lists(&list);
        Ok(list.with_args(&mapped(evaluator, &function, list.args())?))
    }
        .example("#^2 & /@ {1, x}", "{1, x^2}");

    /// The function with the items as its arguments, written f @@ list.
    fn Apply(&mut evaluator, function: Held, list: Expr) -> Expr { evaluator.invoke(&function, parts(&list).to_vec()) }
        .example("Times @@ {2, 3, x}", "6*x");

    /// The items for which the function gives True.
    fn Select(&mut evaluator, list: Expr, test: Held) -> Expr {
        let verdicts = mapped(evaluator, &test, list.args())?;
        let kept = list.args().iter().zip(verdicts).filter(|pair| pair.1 == true.into());
        Ok(list.with_args(&kept.map(|pair| pair.0.clone()).collect::<Vec<_>>()))
    }
        .example("Select[Range[10], PrimeQ]", "{2, 3, 5, 7}");

    /// The items of all inner lists in one list, or those down to a depth.
    fn Flatten(&mut evaluator, list: Held, depth: Option<i64>) -> Expr {
        evaluator.picking(&list, |list| Ok(Expr::list(flat(listed(list)?, depth.unwrap_or(i64::MAX)))))
    }
        .example("Flatten[{{a}, {b, {c}}}]", "{a, b, c}");

    /// The items of the lists, one list after the other.
    fn Join(list: Rest<Expr>) -> Vec<Expr> { Ok(list.iter().map(listed).collect::<Result<Vec<_>>>()?.concat()) }
        .example("Join[{a}, {b, c}]", "{a, b, c}");

    /// The list with an item after it.
    fn Append(list: Expr, item: Expr) -> Vec<Expr> { Ok([listed(&list)?, &[item]].concat()) }
        .example("Append[{a}, b]", "{a, b}");

    /// The list with an item before it.
    fn Prepend(list: Expr, item: Expr) -> Vec<Expr> { Ok([&[item], listed(&list)?].concat()) }
        .example("Prepend[{a}, b]", "{b, a}");

    /// The items from the last to the first.
    fn Reverse(list: Expr) -> Vec<Expr> { Ok(listed(&list)?.iter().rev().cloned().collect()) }
        .example("Reverse[{a, b}]", "{b, a}");

    /// The items in rising order.
    fn Sort(list: Expr) -> Vec<Expr> { listed(&list).map(|items| sorted_by(items.to_vec(), items)) }
        .example("Sort[{3, 1, 2}]", "{1, 2, 3}");

    /// An equation or a rule between lists, as a list of them.
    fn Thread(relation: Expr) -> Expr { Ok(threaded(&relation).map_or(relation.clone(), Expr::list)) }
        .example("Thread[{x, y} -> {1, 2}]", "{x -> 1, y -> 2}");

    /// The list of f[1] to f[n], or with {m, n} the table of f[i, j].
    fn Array(&mut evaluator, function: Held, size: List) -> Expr {
        array(&size, &mut Vec::new(), &mut |places| evaluator.invoke(&function, places.to_vec()))
    }
        .example("Array[a, 2]", "{a[1], a[2]}");

    /// A list or a table in which all items are the value.
    fn ConstantArray(value: Expr, size: List) -> Expr { array(&size, &mut Vec::new(), &mut |_| Ok(value.clone())) }
        .example("ConstantArray[0, {1, 2}]", "{{0, 0}}");

    /// The value itself: --format chooses how results look.
    fn MatrixForm(&mut evaluator, value: Held) -> Expr { shown(evaluator, &value) }
        .wolfram(&["MatrixForm", "TableForm", "Column", "TraditionalForm", "InputForm", "StandardForm", "Evaluate"])
        .example("{1, 2} // MatrixForm", "{1, 2}");
}

fn shown(evaluator: &mut Evaluator, value: &Ast) -> Result<Expr> {
    evaluator.picking(value, |value| Ok(value.clone()))
}

fn parts(value: &Expr) -> &[Expr] {
    value.args_of(MATRIX).map_or(value, |rows| &rows[0]).args()
}

fn listed(value: &Expr) -> Result<&[Expr]> {
    let is_list = value.as_items().or(value.args_of(MATRIX)).or(value.args_of(DICT)).is_some();
    is_list.then(|| parts(value)).ok_or_else(|| Error::domain(format!("expected a list, found {value}")))
}

fn flat(items: &[Expr], depth: i64) -> Vec<Expr> {
    let inner = |item: &Expr| match listed(item) {
        Ok(own) if depth > 0 => budget::deeper(|| flat(own, depth - 1)),
        _ => vec![item.clone()],
    };
    items.iter().inspect(|_| budget::tick()).flat_map(inner).collect()
}

/// The relations between the items, if both sides are lists or matrices of one length, or the right one is a scalar.
pub(crate) fn threaded(relation: &Expr) -> Option<Vec<Expr>> {
    let [left, right] = relation.args_of(EQUAL).or(relation.args_of(RULE))? else { return None };
    let left = flat(listed(left).ok()?, i64::MAX);
    let right = listed(right).map_or_else(|_| vec![right.clone(); left.len()], |items| flat(items, i64::MAX));
    (left.len() == right.len())
        .then(|| left.into_iter().zip(right).map(|(a, b)| relation.with_args(&[a, b])).collect())
}

fn array(
    sizes: &[Expr],
    places: &mut Vec<Expr>,
    entry: &mut dyn FnMut(&[Expr]) -> Result<Expr>,
) -> Result<Expr> {
    let Some((size, inner)) = sizes.split_first() else { return entry(places) };
    budget::reserve(Expr::product(sizes).to_f64()? * BYTES_PER_ITEM, "the table");
    let at = |place| {
        places.push(place);
        let value = budget::deeper(|| array(inner, places, entry));
        places.pop();
        value
    };
    Ok(Expr::list(
        progression(&Expr::one(), size, &Expr::one())?.into_iter().map(at).collect::<Result<Vec<_>>>()?,
    ))
}

fn part(value: &Expr, indices: &[Expr]) -> Result<Expr> {
    let Some((index, deeper)) = indices.split_first() else { return Ok(value.clone()) };
    let items = parts(value);
    let place = |index: &Expr| {
        let place =
            index.as_i64().map(|place| if place < 0 { place + items.len() as i64 } else { place - 1 });
        let place = place.and_then(|place| usize::try_from(place).ok()).filter(|place| *place < items.len());
        place.ok_or_else(|| {
            Error::domain(format!("{value} has no part {index}")).with_hint("parts are counted from 1")
        })
    };
    let is_open = |end: &Expr| end.as_items() == Some(&[]) || end.to_string() == "All";
    let places: Vec<usize> = match (index.args_of(Function::undefined("Span")), index.as_items()) {
        (Some([first, last, step @ ..]), _) => {
            let last = if is_open(last) { items.len().saturating_sub(1) } else { place(last)? };
            let all = progression(&place(first)?.into(), &last.into(), step.first().unwrap_or(&Expr::one()))?;
            all.iter().map(|own| place(&(own + 1))).collect::<Result<_>>()?
        }
        (_, Some(several)) => several.iter().map(place).collect::<Result<_>>()?,
        _ if is_open(index) => (0..items.len()).collect(),
        _ => return budget::deeper(|| part(&items[place(index)?], deeper)),
    };
    let picked = places.into_iter().map(|place| budget::deeper(|| part(&items[place], deeper)));
    Ok(Expr::list(picked.collect::<Result<Vec<_>>>()?))
}
