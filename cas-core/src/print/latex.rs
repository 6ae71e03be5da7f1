//! LaTeX for math mode. Matrices and cases need the package `amsmath`.

use super::layout::{
    Quotient, goes_below, is_half, is_plain_base, ordered_terms, primed, relation, spelled_derivative,
};
use crate::functions::{
    DERIVATIVE, DICT, FACTORIAL, FACTORIAL2, HYPER, INTEGRAL, INVERSE, LAMBDA, LIMIT, LIST, MATRIX, MOD, NOT,
    ORDER, PIECEWISE, POLYGAMMA, PRODUCT, ROOT_SUM, SUM, TRANSPOSE, TUPLE,
};
use crate::{Constant, Expr, Function, Syntax, View, budget, greek};

/// The functions that TeX has a command for under the same name.
const OPERATORS: [&str; 14] =
    ["sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "log", "arg", "det", "zeta"];

const WIDEST_BMATRIX: usize = 10;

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
            .or_else(|| primes(expr))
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
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        _ if let Some(letter) = greek::name_of(character) => format!("\\ensuremath{{\\{letter}}}"),
        _ if character.is_control() => " ".into(),
        _ => character.to_string(),
    };
    text.chars().map(character).collect()
}

fn name(name: &str) -> String {
    let word = |word: &str| match greek::letter_of(word) {
        Some((_, name)) => format!("\\{name}"),
        None if ["hbar", "ħ", "ℏ"].contains(&word) => "\\hbar".into(),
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
        View::Call(function, _) => {
            relation(function).is_some() || [SUM, PRODUCT, LIMIT, ROOT_SUM, MOD].contains(&function)
        }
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
        [first, ..] => factors.windows(2).fold(operand(first), |row, pair| {
            let next = operand(&pair[1]);
            let gap = if pair.iter().any(has_long_name) { " \\, " } else { " " };
            row + if next.starts_with(|first: char| first.is_ascii_digit()) { " \\cdot " } else { gap }
                + &next
        }),
    };
    let size =
        if below.is_empty() { row(&above) } else { format!("\\frac{{{}}}{{{}}}", row(&above), row(&below)) };
    format!("{}{size}", signs[usize::from(negative)])
}

/// Whether the factor is written as a word, which would run into its neighbours.
fn has_long_name(factor: &Expr) -> bool {
    let word = match factor.base_and_exponent().0.view() {
        View::Symbol(symbol) => symbol.name(),
        View::Call(function, _) if function.is_undefined() => function.name(),
        _ => return false,
    };
    ["\\mathrm", "\\text"].iter().any(|style| name(word).starts_with(style))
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
        own if OPERATORS.contains(&own) => format!("\\{own}"),
        own => format!("\\operatorname{{{}}}", escaped(own)),
    }
}

/// `f'(x)` for the derivative of a function of one argument.
fn primes(expr: &Expr) -> Option<String> {
    let (function, order, point) = primed(expr)?;
    let marks = match order.as_i64() {
        Some(count @ 1..=3) => "'".repeat(count as usize),
        _ => format!("^{{({})}}", latex(order)),
    };
    let own = function.definition().latex.strip_suffix("(#1)").map_or_else(|| head(function), str::to_owned);
    Some(format!("{own}{marks}{}", round(&latex(point))))
}

/// An entry's notation with the arguments in their places. `#*` stands for all of them.
fn filled(template: &str, args: &[Expr]) -> String {
    let template = template.replace('(', "\\left(").replace(')', "\\right)");
    let mut parts = template.split('#');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let place = part[..1].parse::<usize>().ok();
        text + &place.map_or_else(|| listed(args, ", "), |place| latex(&args[place - 1])) + &part[1..]
    })
}

/// The operator stands over an unknown function, or else before a bracket, so that its reach is plain.
fn derivative(f: &Expr, by: &[Expr]) -> String {
    let d = if f.free_symbols().len() > 1 { "\\partial" } else { "d" };
    let one = Expr::one();
    let orders =
        by.iter().map(|by| if let Some([x, order]) = by.as_items() { (x, order) } else { (by, &one) });
    let raised = |text: &str, order: &Expr| {
        if order.is_one() { text.into() } else { format!("{text}^{{{}}}", latex(order)) }
    };
    let above = raised(d, &Expr::sum(orders.clone().map(|pair| pair.1)));
    let below: Vec<_> = orders.map(|(x, order)| format!("{d} {}", raised(&base(x), order))).collect();
    match f.view() {
        View::Call(function, _) if function.is_undefined() => {
            format!("\\frac{{{above} {}}}{{{}}}", latex(f), below.join(" \\, "))
        }
        _ => format!("\\frac{{{above}}}{{{}}}{}", below.join(" \\, "), round(&latex(f))),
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
        _ if function == DICT => {
            let entries: Vec<_> = args.iter().map(|entry| listed(entry.args(), " : ")).collect();
            format!("\\left\\{{{}\\right\\}}", entries.join(", "))
        }
        [all] if function == MATRIX => {
            let cells = rows(all.as_items()?, |cells| listed(cells, " & "))?;
            match all.args().first()?.args().len() {
                ..=WIDEST_BMATRIX => format!("\\begin{{bmatrix}} {cells} \\end{{bmatrix}}"),
                columns => format!(
                    "\\left[\\begin{{array}}{{{}}} {cells} \\end{{array}}\\right]",
                    "c".repeat(columns)
                ),
            }
        }
        _ if function == PIECEWISE => {
            format!("\\begin{{cases}} {} \\end{{cases}}", rows(args, case)?)
        }
        [z] if function == NOT => format!("\\neg {}", operand(z)),
        [n, z] if function == POLYGAMMA && n.is_zero() => filled("\\psi(#1)", std::slice::from_ref(z)),
        _ if !function.definition().latex.is_empty() => filled(function.definition().latex, args),
        [upper, lower, z] if function == HYPER => {
            let [upper, lower] = [upper.as_items()?, lower.as_items()?];
            let inner = format!("{}; {}; {}", listed(upper, ", "), listed(lower, ", "), latex(z));
            format!("{{}}_{{{}}}F_{{{}}}{}", upper.len(), lower.len(), round(&inner))
        }
        [size, point]
            if function == ORDER
                && let Some([x, at]) = point.as_items() =>
        {
            format!("O{}", round(&format!("{}; {} \\to {}", latex(size), latex(x), latex(at))))
        }
        [roots, term] if function == ROOT_SUM => {
            let ([t, polynomial], [u, term]) = (roots.args_of(LAMBDA)?, term.args_of(LAMBDA)?) else {
                return None;
            };
            format!("\\sum_{{{} : {} = 0}} {}", latex(u), latex(&polynomial.subs(t, u)), operand(term))
        }
        [a, b] if function == MOD => format!("{} \\bmod {}", base(a), base(b)),
        [z] if function == FACTORIAL2 => format!("{}!!", base(z)),
        [z] if function == FACTORIAL => format!("{}!", base(z)),
        [z] if function == TRANSPOSE => format!("{}^{{T}}", base(z)),
        [z] if function == INVERSE => format!("{}^{{-1}}", base(z)),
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
        [f, by @ ..] if function == DERIVATIVE => derivative(f, by),
        _ => return None,
    })
}
