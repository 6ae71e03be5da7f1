//! Items, slices and members of lists, matrices and dictionaries, counted as Python does.

use crate::functions::{DICT, MATRIX};
use crate::{Error, Expr, Function, Result};

/// The head of `start:stop:step`. A part that is left out is the empty tuple.
pub fn slice() -> Function {
    Function::undefined("start:stop")
}

/// What a loop runs over: the items of a list, the entries of a matrix, the keys of a dictionary.
pub fn members(of: &Expr) -> Result<Vec<Expr>> {
    if let Some(rows) = of.args_of(MATRIX) {
        return Ok(rows[0].args().iter().flat_map(Expr::args).cloned().collect());
    }
    let keys = || Some(of.args_of(DICT)?.iter().filter_map(|entry| entry.args().first().cloned()).collect());
    of.as_items().map(<[Expr]>::to_vec).or_else(keys).ok_or_else(|| no_list(of))
}

fn no_list(value: &Expr) -> Error {
    Error::domain(format!("{value} is not a list, so it has no items"))
}

/// The places that an index picks among `length` items: from 0, and from the end if negative.
pub fn places(index: &Expr, length: usize) -> Result<Vec<usize>> {
    let (length, from_end) =
        (length as i64, |place: i64| if place < 0 { place + length as i64 } else { place });
    let Some(parts) = index.args_of(slice()) else {
        let place = index.as_i64().map(from_end).filter(|place| (0..length).contains(place));
        let missing = || Error::domain(format!("a list of {length} has no item {index}"));
        return place.map(|place| vec![place as usize]).ok_or_else(missing);
    };
    let part = |place: usize| match parts.get(place).filter(|part| part.as_items() != Some(&[])) {
        Some(part) => part
            .as_i64()
            .map(Some)
            .ok_or_else(|| Error::domain(format!("a slice takes integers, not {part}"))),
        None => Ok(None),
    };
    let step = part(2)?.unwrap_or(1);
    if step == 0 {
        return Err(Error::domain("the step of a slice cannot be 0"));
    }
    let (first, past) = if step > 0 { (0, length) } else { (length - 1, -1) };
    let within = |place| from_end(place).clamp(first.min(past), first.max(past));
    let (start, stop) = (part(0)?.map_or(first, within), part(1)?.map_or(past, within));
    let all = std::iter::successors(Some(start), |place| place.checked_add(step));
    Ok(all
        .take_while(|place| if step > 0 { *place < stop } else { *place > stop })
        .map(|place| place as usize)
        .collect())
}

fn picked(items: &[Expr], index: &Expr) -> Result<Vec<Expr>> {
    Ok(places(index, items.len())?.into_iter().map(|place| items[place].clone()).collect())
}

/// `value[index, ...]`. One index picks a matrix's row, as a list.
pub fn item(value: &Expr, indices: &[Expr]) -> Result<Expr> {
    let is_slice = |index: &Expr| index.args_of(slice()).is_some();
    if let (Some([rows]), [across, down]) = (value.args_of(MATRIX), indices)
        && indices.iter().any(is_slice)
    {
        let rows = picked(rows.args(), across)?;
        let rows: Vec<_> = rows.iter().map(|row| picked(row.args(), down)).collect::<Result<_>>()?;
        if rows.first().is_none_or(Vec::is_empty) {
            return Err(Error::domain("a matrix needs a row and a column"));
        }
        return Ok(MATRIX.call([Expr::list(rows.into_iter().map(Expr::list))]));
    }
    indices.iter().try_fold(value.clone(), |value, index| {
        if let Some(entries) = value.args_of(DICT) {
            let found = entries
                .iter()
                .find_map(|entry| entry.args().strip_prefix(std::slice::from_ref(index))?.first());
            return found.cloned().ok_or_else(|| Error::domain(format!("{value} has no key {index}")));
        }
        if is_slice(index) && value.args_of(MATRIX).is_some() {
            return Ok(Expr::list(picked(&members(&value)?, index)?));
        }
        let items = value.args_of(MATRIX).map_or(&value, |rows| &rows[0]).as_items();
        let items =
            items.ok_or_else(|| no_list(&value).with_hint("a call takes round brackets, as in sin(x)"))?;
        let mut found = picked(items, index)?;
        Ok(if is_slice(index) { value.with_args(&found) } else { found.remove(0) })
    })
}

/// `value` with `new` in the place of `value[index, ...]`.
pub fn with_item(value: &Expr, indices: &[Expr], new: &Expr) -> Result<Expr> {
    let Some((index, deeper)) = indices.split_first() else { return Ok(new.clone()) };
    if let (Some(entries), []) = (value.args_of(DICT), deeper) {
        return Ok(DICT.call(entries.iter().chain([&crate::functions::RULE.call([index, new])])));
    }
    if let Some([rows]) = value.args_of(MATRIX) {
        let is_row = deeper.is_empty() && new.as_items().is_some();
        let columns = rows.args().first().map_or(1, |row| row.args().len());
        let flat = || places(index, rows.args().len() * columns);
        let indices = match deeper {
            [] if !is_row && let [place] = flat()?[..] => {
                vec![(place / columns).into(), (place % columns).into()]
            }
            _ => indices.to_vec(),
        };
        return Ok(MATRIX.call([with_item(rows, &indices, new)?]));
    }
    let mut items = value.as_items().ok_or_else(|| no_list(value))?.to_vec();
    if index.args_of(slice()).is_some() {
        return Err(
            Error::unsupported("a slice cannot be assigned to").with_hint("assign its items one by one")
        );
    }
    for place in places(index, items.len())? {
        items[place] = with_item(&items[place], deeper, new)?;
    }
    Ok(value.with_args(&items))
}
