//! A scan of the brackets before parsing: it bounds the nesting, and says best what is unbalanced.

use super::Syntax;
use crate::{Error, Result};

/// Deeper text is refused.
pub(super) const DEEPEST: usize = 5000;

pub(super) struct Nesting {
    pub depth: usize,
    /// The place of the innermost bracket or comment that is still open at the end.
    pub unclosed: Option<usize>,
}

/// Whether the statement goes on in the next line: a bracket or a comment is still open, or it ends in a
/// backslash, or in the Wolfram syntax in an operator.
pub fn is_incomplete(text: &str, syntax: Syntax) -> bool {
    let goes_on = match syntax {
        Syntax::Sympy => text.ends_with('\\') && !text.lines().last().is_some_and(|line| line.contains('#')),
        Syntax::Wolfram => ["+", "-", "*", "/", "^", "=", "->", ":>", "/.", "&&", "||", "@"]
            .iter()
            .any(|operator| text.trim_end().ends_with(operator)),
    };
    scan(text, syntax).is_ok_and(|nesting| goes_on || nesting.unclosed.is_some())
}

/// Whether the `'` at this place marks a derivative. After `f` or `r`, what follows it decides.
pub(super) fn is_prime(bytes: &[u8], at: usize) -> bool {
    let is_word_part = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let word = &bytes[at - bytes[..at].iter().rev().take_while(|byte| is_word_part(byte)).count()..at];
    match &word[word.iter().take_while(|byte| byte.is_ascii_digit()).count()..] {
        b"f" | b"r" | b"fr" | b"rf" => {
            bytes.get(at + 1).is_none_or(|next| b"'()],; =+-*/^<>\r\n".contains(next))
        }
        _ => !word.is_empty() || bytes[..at].ends_with(b")"),
    }
}

pub(super) fn scan(text: &str, syntax: Syntax) -> Result<Nesting> {
    const COMMENT: u8 = b'*';
    let (bytes, wolfram) = (text.as_bytes(), syntax == Syntax::Wolfram);
    let (mut open, mut depth, mut at) = (Vec::<(u8, usize)>::new(), 0, 0);
    while let Some(&byte) = bytes.get(at) {
        let next = bytes.get(at + 1).copied();
        let in_comment = open.last().is_some_and(|(closer, _)| *closer == COMMENT);
        match byte {
            b'(' if wolfram && next == Some(b'*') => {
                open.push((COMMENT, at));
                at += 1;
            }
            b'*' if in_comment && next == Some(b')') => {
                open.pop();
                at += 1;
            }
            _ if in_comment => {}
            b'#' if !wolfram => at += bytes[at..].iter().take_while(|byte| **byte != b'\n').count(),
            b'\'' if !wolfram && is_prime(bytes, at) => {
                at += bytes[at + 1..].iter().take_while(|byte| **byte == b'\'').count();
            }
            b'"' | b'\'' if !wolfram && bytes[at..].starts_with(&[byte; 3]) => {
                let Some(length) = bytes[at + 3..].windows(3).position(|marks| marks == [byte; 3]) else {
                    return Ok(Nesting { depth, unclosed: Some(at) });
                };
                at += length + 5;
            }
            b'"' | b'\'' if byte == b'"' || !wolfram => at = closing_quote(bytes, at)?,
            b'(' => open.push((b')', at)),
            b'[' => open.push((b']', at)),
            b'{' => open.push((b'}', at)),
            b')' | b']' | b'}' => match open.pop().map(|(closer, _)| char::from(closer)) {
                Some(closer) if closer == char::from(byte) => {}
                Some(closer) => return Err(Error::parse(at..at + 1, format!("expected `{closer}` here"))),
                None => return Err(Error::parse(at..at + 1, "this bracket closes nothing")),
            },
            _ => {}
        }
        depth = depth.max(open.len());
        if depth > DEEPEST {
            return Err(too_deep().at(at..at + 1));
        }
        at += 1;
    }
    Ok(Nesting { depth, unclosed: open.last().map(|(_, place)| *place) })
}

pub(super) fn too_deep() -> Error {
    Error::limit(format!("the expression is nested more than {DEEPEST} deep"))
}

fn closing_quote(bytes: &[u8], start: usize) -> Result<usize> {
    let mut at = start + 1;
    loop {
        match bytes.get(at) {
            None | Some(b'\n') => {
                return Err(Error::parse(start..start + 1, "this quotation is never closed"));
            }
            Some(b'\\') => at += 2,
            Some(byte) if *byte == bytes[start] => return Ok(at),
            Some(_) => at += 1,
        }
    }
}
