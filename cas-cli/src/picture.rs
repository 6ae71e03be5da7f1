//! Results as they look at a terminal.

use cas::{Budget, Charset, Constant, Expr, View, functions};

use crate::terminal;

/// The decimal beside an exact number: its digits, and the work that it is worth.
const DIGITS: u32 = 15;
const STEPS_FOR_A_DECIMAL: u64 = 300_000;
const MOST_DECIMALS: usize = 9;

/// The picture, and for an exact number that is not an integer also its decimal value.
pub fn of_value(value: &Expr, charset: Charset) -> String {
    with_decimal(value, value, charset)
}

/// A line for each solution, with its unknowns. `None` unless `labelled` is one solution or a list of them.
pub fn of_solutions(labelled: &Expr, charset: Charset) -> Option<String> {
    let solution = |solution: &Expr| {
        let entries = solution.args_of(functions::DICT).filter(|entries| !entries.is_empty())?;
        let equations: Vec<Expr> = entries.iter().map(|entry| functions::EQUAL.call(entry.args())).collect();
        Some(match (&equations[..], entries) {
            ([only], [entry]) => with_decimal(only, entry.args().last()?, charset),
            _ => with_decimal(
                &Expr::list(&equations),
                &Expr::list(entries.iter().filter_map(|entry| entry.args().last())),
                charset,
            ),
        })
    };
    let all = labelled.as_items().unwrap_or(std::slice::from_ref(labelled));
    let lines: Vec<String> = all.iter().map(solution).collect::<Option<_>>().filter(|_| !all.is_empty())?;
    Some(lines.join(if lines.iter().any(|line| line.contains('\n')) { "\n\n" } else { "\n" }))
}

fn with_decimal(shown: &Expr, value: &Expr, charset: Charset) -> String {
    let width = terminal::width();
    let picture = shown.to_pretty(width, charset);
    let Some(decimal) = decimal(value).map(|decimal| decimal.to_pretty(width - 4.min(width), charset)) else {
        return picture;
    };
    let sign = if charset == Charset::Unicode { "≈" } else { "~" };
    let is_line = !picture.contains('\n') && !decimal.contains('\n');
    let is_beside = is_line && picture.chars().count() + decimal.chars().count() + 3 <= width;
    format!("{picture}{}{sign} {}", if is_beside { " " } else { "\n" }, decimal.replace('\n', "\n  "))
}

/// The value with decimals for its exact numbers, if it has few, and nothing else. Integers stay as they are.
fn decimal(value: &Expr) -> Option<Expr> {
    let is_plain = |part: &Expr| {
        part.is_integer()
            || part.as_constant() == Some(Constant::I)
            || matches!(part.view(), View::Add(_) | View::Mul(_))
    };
    if value.has_symbols() || value.has_float() || value.has_infinity() {
        return None;
    }
    let mut count = 0;
    let entry = |part: &Expr| {
        if part.as_items().or(part.args_of(functions::MATRIX)).is_some() {
            return None;
        }
        count += 1;
        let is_worth_it = count <= MOST_DECIMALS && part.any(|own| !is_plain(own));
        let decimal = || Budget::new().steps(STEPS_FOR_A_DECIMAL).run(|| part.approximate(DIGITS)).ok();
        Some(is_worth_it.then(decimal).flatten().unwrap_or_else(|| part.clone()))
    };
    Some(value.replace(entry)).filter(|decimal| decimal != value && count <= MOST_DECIMALS)
}
