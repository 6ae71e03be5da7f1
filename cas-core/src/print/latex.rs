//! LaTeX for math mode. Matrices and cases need the package `amsmath`.

use super::layout::{
    Quotient, goes_below, is_half, is_plain_base, ordered_terms, relation, spelled_derivative,
};
use crate::functions::{
    ABS, BINOMIAL, CEILING, CONJUGATE, DERIVATIVE, FACTORIAL, FLOOR, GAMMA, INTEGRAL, INVERSE, LIMIT, LIST,
    MATRIX, NOT, PIECEWISE, PRODUCT, SUM, TRANSPOSE, TUPLE,
};
use crate::{Constant, Expr, Function, Syntax, View, budget, greek};

/// The functions that TeX has a command for under the same name.
const OPERATORS: [&str; 14] =
    ["sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "log", "arg", "det", "zeta"];

impl Expr {
    /// The formula in LaTeX, without the dollar signs around it.
    pub fn to_latex(&self) -> String {
        super::reserve_tree(self);
        latex(self)
    }
}

fn latex(expr: &Expr) -> String {
    budget::tick();
    budget::deeper(|| match expr.view() {
        View::Rational(value) if value.is_integer() => value.to_string(),
        View::Float(value) => match value.to_string().split_once('e') {
            Some((digits, exponent)) => {
                format!("{digits} \\cdot 10^{{{}}}", exponent.trim_start_matches('+'))
            }
            None => value.to_string(),
        },
        View::Constant(known) => constant(known),
        View::Symbol(symbol) => name(symbol.name()),
        View::Text(text) => format!("\\text{{{}}}", escaped(text)),
        View::Add(terms) => {
            let signs = |place| if place == 0 { ["", "-"] } else { [" + ", " - "] };
            ordered_terms(terms).into_iter().enumerate().map(|(place, own)| term(own, signs(place))).collect()
        }
        View::Pow(base, exponent) if !goes_below(expr) => power(base, exponent),
        View::Call(function, args) => notation(function, args)
            .or_else(|| spelled_derivative(expr).as_ref().map(latex))
            .unwrap_or_else(|| head(function) + &round(&listed(args, ", "))),
        _ => term(expr, ["", "-"]),
    })
}

/// A user's text, with nothing left that TeX would obey.
fn escaped(text: &str) -> String {
    let character = |character| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '\n' => " ".into(),
        _ => character.to_string(),
    };
    text.chars().map(character).collect()
}

fn name(name: &str) -> String {
    let word = |word: &str| match greek::letter_of(word) {
        Some((_, name)) => format!("\\{name}"),
        None if word.bytes().all(|byte| byte.is_ascii_digit()) => word.to_owned(),
        None if !word.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
            format!("\\text{{{}}}", escaped(word))
        }
        None if word.len() > 1 => format!("\\mathrm{{{word}}}"),
        None => word.to_owned(),
    };
    match greek::split_subscript(name) {
        (stem, Some(index)) => format!("{}_{{{}}}", word(stem), word(index)),
        (stem, None) => word(stem),
    }
}

fn constant(constant: Constant) -> String {
    match constant {
        Constant::Infinity => "\\infty".into(),
        Constant::ComplexInfinity => "\\tilde{\\infty}".into(),
        Constant::I => "i".into(),
        Constant::Pi => "\\pi".into(),
        Constant::E => "e".into(),
        Constant::EulerGamma => "\\gamma".into(),
        _ => format!("\\text{{{}}}", constant.name(Syntax::Sympy)),
    }
}

fn round(inner: &str) -> String {
    format!("\\left({inner}\\right)")
}

fn listed(items: &[Expr], separator: &str) -> String {
    items.iter().map(latex).collect::<Vec<_>>().join(separator)
}

fn operand(expr: &Expr) -> String {
    let is_loose = match expr.view() {
        View::Call(function, _) => relation(function).is_some() || [SUM, PRODUCT, LIMIT].contains(&function),
        _ => expr.is_sum(),
    };
    if is_loose { round(&latex(expr)) } else { latex(expr) }
}

fn base(expr: &Expr) -> String {
    if is_plain_base(expr) { latex(expr) } else { round(&latex(expr)) }
}

fn term(term: &Expr, signs: [&str; 2]) -> String {
    let Quotient { negative, above, below } = Quotient::of(term);
    let row = |factors: &[Expr]| match factors {
        [] => "1".into(),
        [only] if !below.is_empty() => latex(only),
        [first, others @ ..] => others.iter().map(operand).fold(operand(first), |row, next| {
            let starts_with_digit = next.starts_with(|first: char| first.is_ascii_digit());
            row + if starts_with_digit { " \\cdot " } else { " " } + &next
        }),
    };
    let size =
        if below.is_empty() { row(&above) } else { format!("\\frac{{{}}}{{{}}}", row(&above), row(&below)) };
    format!("{}{size}", signs[usize::from(negative)])
}

fn power(root: &Expr, exponent: &Expr) -> String {
    let degree = exponent
        .as_rational()
        .filter(|own| own.numerator().is_one() && root.as_constant() != Some(Constant::E));
    match (root.view(), degree) {
        (_, Some(_)) if is_half(exponent) => format!("\\sqrt{{{}}}", latex(root)),
        (_, Some(own)) => format!("\\sqrt[{}]{{{}}}", own.denominator(), latex(root)),
        (View::Call(function, [angle]), _)
            if OPERATORS.contains(&function.name()) && exponent.as_i64().is_some_and(|count| count > 0) =>
        {
            format!("{}^{{{exponent}}}{}", head(function), round(&latex(angle)))
        }
        _ => format!("{}^{{{}}}", base(root), latex(exponent)),
    }
}

fn head(function: Function) -> String {
    match function.name() {
        own if function.is_undefined() => name(own),
        _ if function == GAMMA => "\\Gamma".into(),
        own if OPERATORS.contains(&own) => format!("\\{own}"),
        own @ ("asin" | "acos" | "atan") => format!("\\arc{}", &own[1..]),
        own => format!("\\operatorname{{{}}}", escaped(own)),
    }
}

/// The formula for a function that has a sign of its own.
fn notation(function: Function, args: &[Expr]) -> Option<String> {
    let rows = |rows: &[Expr], row: fn(&[Expr]) -> String| {
        Some(rows.iter().map(|cells| cells.as_items().map(row)).collect::<Option<Vec<_>>>()?.join(" \\\\ "))
    };
    let case = |piece: &[Expr]| match piece {
        [value, last] if last.as_constant() == Some(Constant::True) => latex(value) + " & \\text{otherwise}",
        _ => listed(piece, " & \\text{if } "),
    };
    Some(match args {
        [_, _, ..] if let Some(signs) = relation(function) => {
            let side = |side: &Expr| match side.view() {
                View::Call(inner, _) if relation(inner).is_some() => round(&latex(side)),
                _ => latex(side),
            };
            args.iter().map(side).collect::<Vec<_>>().join(&format!(" {} ", signs.latex))
        }
        _ if function == LIST => format!("\\left[{}\\right]", listed(args, ", ")),
        _ if function == TUPLE => round(&listed(args, ", ")),
        [all] if function == MATRIX => {
            format!(
                "\\begin{{bmatrix}} {} \\end{{bmatrix}}",
                rows(all.as_items()?, |cells| listed(cells, " & "))?
            )
        }
        _ if function == PIECEWISE => {
            format!("\\begin{{cases}} {} \\end{{cases}}", rows(args, case)?)
        }
        [z] if function == NOT => format!("\\neg {}", operand(z)),
        [z] if function == ABS => format!("\\left|{}\\right|", latex(z)),
        [z] if function == FLOOR => format!("\\left\\lfloor {}\\right\\rfloor", latex(z)),
        [z] if function == CEILING => format!("\\left\\lceil {}\\right\\rceil", latex(z)),
        [z] if function == CONJUGATE => format!("\\overline{{{}}}", latex(z)),
        [z] if function == FACTORIAL => format!("{}!", base(z)),
        [z] if function == TRANSPOSE => format!("{}^{{T}}", base(z)),
        [z] if function == INVERSE => format!("{}^{{-1}}", base(z)),
        [n, k] if function == BINOMIAL => format!("\\binom{{{}}}{{{}}}", latex(n), latex(k)),
        [f, ranges @ ..] if function == INTEGRAL => {
            ranges.iter().fold(operand(f), |body, range| match range.as_items() {
                Some([x, low, high]) => {
                    format!("\\int_{{{}}}^{{{}}} {body}\\, d{}", latex(low), latex(high), latex(x))
                }
                _ => format!("\\int {body}\\, d{}", latex(range)),
            })
        }
        [f, ranges @ ..] if function == SUM || function == PRODUCT => {
            ranges.iter().try_fold(operand(f), |body, range| {
                let [k, low, high] = range.as_items()? else { return None };
                let sign = if function == SUM { "sum" } else { "prod" };
                Some(format!("\\{sign}_{{{}={}}}^{{{}}} {body}", latex(k), latex(low), latex(high)))
            })?
        }
        [f, x, point, side @ ..] if function == LIMIT => {
            let point = match side.first().and_then(Expr::as_text) {
                Some(side @ ("+" | "-")) => format!("{}^{side}", base(point)),
                _ => latex(point),
            };
            format!("\\lim_{{{} \\to {point}}} {}", latex(x), operand(f))
        }
        [f, by @ ..] if function == DERIVATIVE => {
            by.iter().fold(operand(f), |body, by| match by.as_items() {
                Some([x, order]) => {
                    format!("\\frac{{d^{{{0}}}}}{{d {1}^{{{0}}}}} {body}", latex(order), latex(x))
                }
                _ => format!("\\frac{{d}}{{d {}}} {body}", latex(by)),
            })
        }
        _ => return None,
    })
}
