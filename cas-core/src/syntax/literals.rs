//! Numbers, names and quotations.

use std::ops::Range;

use super::{Ast, Form, Node, Syntax};
use crate::{Constant, Error, Expr, Float, Integer, Result, budget};

pub(super) fn number(text: &str) -> Result<Node> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(Node::Literal(text.parse::<Integer>()?.into()));
    }
    let text = text.replace('_', "").to_ascii_lowercase();
    let prefixes = [("0x", 16), ("0o", 8), ("0b", 2)];
    let prefixed = prefixes.into_iter().find_map(|(prefix, base)| Some((base, text.strip_prefix(prefix)?)));
    let based =
        prefixed.or_else(|| text.split_once("^^").map(|(base, digits)| (base.parse().unwrap_or(0), digits)));
    Ok(Node::Literal(match (based, text.split_once('`')) {
        (Some((base, digits)), _) => in_base(digits, base)?.into(),
        (None, Some((digits, mark))) => {
            let (precision, exponent) = mark.split_once("*^").unwrap_or((mark, "0"));
            let value = format!("{digits}e{exponent}").parse::<Float>()?;
            let precision =
                precision.parse::<f64>().map_or(value.digits(), |count| count.clamp(1.0, 1e6) as u32);
            Float::new(value.mantissa().clone(), value.exponent(), precision).into()
        }
        _ if text.bytes().all(|byte| byte.is_ascii_digit()) => text.parse::<Integer>()?.into(),
        _ => text.replace("*^", "e").parse::<Float>()?.into(),
    }))
}

fn in_base(digits: &str, base: u32) -> Result<Integer> {
    let refuse = || Error::parse(0..0, format!("{digits} is not a number in base {base}"));
    digits.chars().try_fold(Integer::ZERO, |value, digit| {
        budget::spend(1 + value.bits() / 256);
        let digit = (2..=36).contains(&base).then(|| digit.to_digit(base)).flatten().ok_or_else(refuse)?;
        Ok(value * Integer::from(base) + Integer::from(digit))
    })
}

pub(super) fn name(text: &str, syntax: Syntax) -> Node {
    Constant::named(text, syntax).map_or_else(|| Node::Name(text.to_owned()), |c| Node::Literal(c.into()))
}

/// Quoted text, with any of Python's prefixes `r` and `f`.
pub(super) fn quotation(text: &str, span: &Range<usize>) -> Result<Node> {
    let (prefix, quoted) = text.split_at(text.find(['\'', '"']).unwrap_or(0));
    let marks =
        if quoted.len() >= 6 && ["'''", "\"\"\""].contains(&quoted.get(..3).unwrap_or("")) { 3 } else { 1 };
    let inner = &quoted[marks..quoted.len() - marks];
    let content = if prefix.contains('r') { inner.to_owned() } else { unescaped(inner) };
    if prefix.contains('f') { formatted(&content, span) } else { Ok(Node::Literal(Expr::text(&content))) }
}

fn unescaped(text: &str) -> String {
    let mut characters = text.chars();
    let unescaped = std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(|next| if next == 'n' { '\n' } else { next }),
        plain => Some(plain),
    });
    unescaped.collect()
}

/// An f-string, as values and their formats by turns.
fn formatted(mut rest: &str, span: &Range<usize>) -> Result<Node> {
    let text = |text: &str| Ast { span: span.clone(), node: Node::Literal(Expr::text(text)) };
    let plain = |written: &str| [text(&written.replace("}}", "}")), text("")];
    let mut parts = Vec::new();
    while let Some((before, after)) = rest.split_once('{') {
        parts.extend(plain(before));
        if let Some(after) = after.strip_prefix('{') {
            parts.extend(plain("{"));
            rest = after;
            continue;
        }
        let (field, after) = after.split_at(outside_brackets(after, '}').unwrap_or(after.len()));
        let (code, format) = field.split_at(outside_brackets(field, ':').unwrap_or(field.len()));
        let shown = code.trim_end().strip_suffix('=').inspect(|_| parts.extend(plain(code)));
        let value =
            Ast::parse(shown.unwrap_or(code), Syntax::Sympy).ok().flatten().filter(|_| !after.is_empty());
        let mut value =
            value.ok_or_else(|| Error::parse(span.clone(), format!("`{code}` is no expression")))?;
        value.relocate(&|_| span.clone());
        parts.extend([value, text(format.trim_start_matches(':'))]);
        rest = &after[1..];
    }
    parts.extend(plain(rest));
    Ok(Node::Form(Form::Text, parts))
}

fn outside_brackets(text: &str, wanted: char) -> Option<usize> {
    let mut depth = 0;
    text.find(|character| {
        let is_found = depth == 0 && character == wanted;
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        is_found
    })
}
