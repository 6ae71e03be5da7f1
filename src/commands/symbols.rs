//! SymPy's ways to make symbols and functions.

use cas_core::syntax::{Ast, Node};
use cas_core::{Assumptions, Error, Expr, MatrixType, Property, Result, Symbol, budget};

use super::types::{Quoted, Rest, Setting, Size};
use crate::session::{Evaluator, function_value};

commands! {
    /// A symbol for each name, as in 'x y' or 'a:3', with assumptions such as positive=True. cls=Function makes functions.
    fn symbols(&mut evaluator, names: Quoted, assumption: Rest<Setting>) -> Expr { several(evaluator, &names, &assumption, None) }
        .example("x, y = symbols('x y', positive=True)\nsqrt(x^2*y)", "x*sqrt(y)");

    /// The symbol of this name, with assumptions such as real=True.
    fn Symbol(&mut evaluator, name: Quoted, assumption: Rest<Setting>) -> Expr {
        let traits = Traits::read(evaluator, &assumption)?;
        Ok(traits.made(evaluator, &name))
    }
        .aliases(&["Dummy"]).example("n = Symbol('n', integer=True)\nsin(n*pi)", "0");

    /// The undefined function of this name, with assumptions on its values.
    fn Function(&mut evaluator, name: Quoted, assumption: Rest<Setting>) -> Expr {
        let traits = Traits { is_function: true, ..Traits::read(evaluator, &assumption)? };
        Ok(traits.made(evaluator, &name))
    }
        .example("f = Function('f')\nf(x).diff(x)", "Derivative(f(x), x)");

    /// An undefined function of the time t for each name, or its derivative of this order.
    fn dynamicsymbols(&mut evaluator, names: Quoted, order: Rest<Setting>) -> Expr {
        let (order, settings) = match order.split_first() {
            Some((first, others)) if !matches!(first.node, Node::Assign(..)) => (first.evaluate(evaluator)?, others),
            _ => (Expr::zero(), &order[..]),
        };
        several(evaluator, &names, settings, Some(&order))
    }
        .example("dynamicsymbols('q', 1)", "Derivative(q(t), t)");

    /// The symbol that stands for a real matrix of this shape.
    fn MatrixSymbol(name: Quoted, rows: Size, columns: Size) -> Expr {
        Ok(Symbol::new(&name).matrix(MatrixType::new(rows as u32, columns as u32)).into())
    }
        .example("shape(MatrixSymbol('A', 2, 3).T)", "(3, 2)");

    /// The value of the formula in quotes. Anything else is its own value.
    fn sympify(&mut evaluator, text: Expr) -> Expr { parsed(evaluator, text) }
        .aliases(&["S", "parse_expr"]).ignoring(&["locals", "local_dict", "transformations"])
        .example("S(1)/2 + sympify('x + 1')", "x + 3/2");
}

fn parsed(evaluator: &mut Evaluator, value: Expr) -> Result<Expr> {
    let Some(text) = value.as_text() else { return Ok(value) };
    let value =
        evaluator.read(text).map_err(|error| Error::new(error.kind(), format!("in '{text}': {error}")));
    value?.ok_or_else(|| Error::domain("there is no formula in the quotes"))
}

#[derive(Default)]
struct Traits {
    assumptions: Assumptions,
    is_noncommutative: bool,
    is_function: bool,
    is_sequence: bool,
}

impl Traits {
    /// What is said to be false, and what says no more than `complex`, is passed over: that only loses simplifications.
    fn read(evaluator: &mut Evaluator, settings: &[Ast]) -> Result<Self> {
        const EMPTY: [&str; 7] =
            ["complex", "finite", "algebraic", "extended_real", "hermitian", "transcendental", "noninteger"];
        let mut traits = Self::default();
        for setting in settings {
            let refuse = |message: String| Error::domain(message).at(setting.span.clone());
            let Node::Assign(name, value) = &setting.node else {
                return Err(refuse("expected an assumption such as positive=True".into())
                    .with_hint("write all names in one pair of quotes"));
            };
            let name = name.as_name().unwrap_or_default();
            if name == "cls" {
                traits.is_function = value.as_name() == Some("Function");
                let is_known = traits.is_function || matches!(value.as_name(), Some("Symbol" | "Dummy"));
                is_known.then_some(()).ok_or_else(|| refuse("cls is Symbol or Function".into()))?;
                continue;
            }
            let holds = value.evaluate(evaluator)? == true.into();
            traits.is_noncommutative |= name == "commutative" && !holds;
            traits.is_sequence |= name == "seq" && holds;
            let properties = match (name, Property::named(name)) {
                ("nonzero" | "irrational", _) => vec![Property::Real, Property::Nonzero],
                ("rational", _) => vec![Property::Real],
                ("prime" | "composite", _) => vec![Property::Integer, Property::Positive],
                (_, Some(property)) => vec![property],
                ("zero", _) if !holds => {
                    traits.assumptions =
                        traits.assumptions.and(Property::Nonzero).unwrap_or(traits.assumptions);
                    Vec::new()
                }
                _ if EMPTY.contains(&name) || ["commutative", "seq"].contains(&name) => Vec::new(),
                _ => {
                    let known: Vec<&str> = Property::all().map(Property::name).collect();
                    return Err(refuse(format!("there is no assumption {name}"))
                        .with_hint(format!("write one of {}", known.join(", "))));
                }
            };
            let all = properties.into_iter().filter(|_| holds).try_fold(traits.assumptions, Assumptions::and);
            traits.assumptions =
                all.ok_or_else(|| refuse(format!("{name} contradicts the other assumptions")))?;
        }
        Ok(traits)
    }

    fn made(&self, evaluator: &mut Evaluator, name: &str) -> Expr {
        // The names are often LaTeX, such as `\theta_{1}`.
        let name = name.replace(['\\', '{', '}'], "");
        if self.is_function {
            evaluator.function_assumptions.push((name.clone(), self.assumptions));
            return function_value(&name);
        }
        let symbol = Symbol::new(&name).assuming(self.assumptions);
        if self.is_noncommutative { symbol.noncommutative() } else { symbol }.into()
    }
}

/// With an `order`, the derivatives of functions of the time.
fn several(evaluator: &mut Evaluator, names: &str, settings: &[Ast], order: Option<&Expr>) -> Result<Expr> {
    let mut traits = Traits::read(evaluator, settings)?;
    traits.is_function |= order.is_some();
    let time = evaluator.session.symbol("t");
    let mut made = Vec::new();
    for word in names.split([',', ' ', '\n', '\t']).filter(|word| !word.is_empty()) {
        for name in spelled_out(word)? {
            let value = traits.made(evaluator, &name);
            let of_time = |order| {
                Ok(cas_core::functions::DERIVATIVE.call([
                    crate::session::applied(&value, std::slice::from_ref(&time))?,
                    Expr::tuple([&time, order]),
                ]))
            };
            made.push(order.map_or(Ok(value.clone()), of_time)?);
        }
    }
    match &made[..] {
        [] => Err(Error::domain("there is no name in the quotes")),
        [only] if !traits.is_sequence && !names.contains([',', ':']) => Ok(only.clone()),
        _ => Ok(Expr::tuple(made)),
    }
}

/// The names that a word with ranges stands for: `x:3` is x0, x1, x2, and `a:c` is a, b, c.
fn spelled_out(word: &str) -> Result<Vec<String>> {
    let Some((before, after)) = word.split_once(':') else { return Ok(vec![word.into()]) };
    let is_digit = |character: char| character.is_ascii_digit();
    let digits = after.len() - after.trim_start_matches(is_digit).len();
    let (stem, choices, rest): (_, Vec<String>, _) =
        match (after[..digits].parse::<u32>(), after.chars().next()) {
            (Ok(end), _) => {
                let stem = before.trim_end_matches(is_digit);
                budget::reserve(f64::from(end) * 200.0, "the symbols");
                (
                    stem,
                    (before[stem.len()..].parse().unwrap_or(0)..end).map(|n| n.to_string()).collect(),
                    &after[digits..],
                )
            }
            (_, Some(last)) if last.is_ascii_alphabetic() => {
                let first = before.chars().next_back().filter(char::is_ascii_alphabetic);
                let stem = &before[..before.len() - usize::from(first.is_some())];
                (stem, (first.unwrap_or('a')..=last).map(String::from).collect(), &after[1..])
            }
            _ => {
                return Err(
                    Error::domain(format!("{word} is no range of names")).with_hint("write x:3, x1:4 or a:d")
                );
            }
        };
    let (stem, rest) = stem.strip_suffix('(').zip(rest.strip_prefix(')')).unwrap_or((stem, rest));
    let endings = budget::deeper(|| spelled_out(rest))?;
    budget::reserve(choices.len() as f64 * endings.len() as f64 * 200.0, "the symbols");
    Ok(choices
        .iter()
        .flat_map(|choice| endings.iter().map(move |ending| format!("{stem}{choice}{ending}")))
        .collect())
}
