//! Cuts a pack's text into entries and clauses. Expressions are left to the calculator's own parser.

use std::ops::Range;

use cas_core::{Error, Result};

/// A line that is not indented, with the lines that continue it.
#[derive(Clone)]
pub(crate) struct Entry {
    pub span: Range<usize>,
    /// What follows its label, if it has one.
    pub left: Range<usize>,
    /// From the first to the last of the `##` lines above it.
    comments: Range<usize>,
}

impl Entry {
    /// The words of its `##` lines. Most entries of a built-in pack are never compiled, so this waits until then.
    pub fn explanation(&self, text: &str) -> String {
        let is_gap = |sign: char| sign.is_whitespace() || sign.is_control();
        let lines =
            text[self.comments.clone()].lines().filter_map(|line| line.trim_start().strip_prefix("##"));
        lines
            .flat_map(|line| line.split(is_gap))
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Clause {
    Left,
    Right,
    If,
    Let,
}

pub(crate) fn entries(text: &str) -> Vec<Entry> {
    let (mut entries, mut comments, mut start) = (Vec::<Entry>::new(), 0..0, 0);
    for line in text.split_inclusive('\n') {
        let (content, end) = (line.trim(), start + line.len());
        if content.starts_with("##") {
            comments = if comments.is_empty() { start } else { comments.start }..end;
        } else if !content.is_empty() && !content.starts_with('#') {
            match entries.last_mut() {
                Some(entry) if !starts_entry(line) => entry.span.end = end,
                _ => {
                    let span = end - line.trim_start().len()..end;
                    entries.push(Entry { span, left: 0..0, comments: std::mem::take(&mut comments) });
                }
            }
        }
        start = end;
    }
    for entry in &mut entries {
        let left = text[entry.span.clone()].split_once(':').map_or("", |(_, left)| left.trim_start());
        entry.left = entry.span.end - left.len()..entry.span.end;
    }
    entries
}

/// Indentation is only for the eye: a label or a directive's word starts an entry wherever it stands.
fn starts_entry(line: &str) -> bool {
    let content = line.trim_start();
    let (word, after) = content.split_at(content.find(|c| !is_name_part(c)).unwrap_or(content.len()));
    let continues = ["if", "let"].contains(&word) || content.starts_with(['-', '+', ')', ']']);
    is_directive(content)
        || after.trim_start().starts_with(':')
        || (content.len() == line.len() && !continues)
}

pub(crate) fn is_directive(entry: &str) -> bool {
    let starts = |word| entry.strip_prefix(word).is_some_and(|rest| rest.starts_with([' ', '\t']));
    ["format", "function", "given", "symbols"].into_iter().any(starts)
}

pub(crate) fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The clauses of a rule, whose text after the label is `text[span]`. Commas part one clause from the next
/// of its kind.
pub(crate) fn clauses(text: &str, span: Range<usize>) -> Result<Vec<(Clause, Range<usize>)>> {
    let bytes = &text.as_bytes()[..span.end];
    let is_word =
        |at: usize| bytes.get(at).is_some_and(|byte| is_name_part(char::from(*byte)) || !byte.is_ascii());
    let (mut clauses, mut kind, mut start) = (Vec::new(), Clause::Left, span.start);
    let (mut at, mut depth) = (span.start, 0);
    while at < span.end {
        let keyword = |word: &str| {
            bytes[at..].starts_with(word.as_bytes()) && !is_word(at - 1) && !is_word(at + word.len())
        };
        let mut next = None;
        match bytes[at] {
            b'#' => at += bytes[at..].iter().take_while(|byte| **byte != b'\n').count(),
            quote @ (b'\'' | b'"') => {
                at += 1 + bytes[at + 1..].iter().take_while(|byte| **byte != quote).count()
            }
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            _ if depth > 0 => {}
            b'-' if bytes.get(at + 1) == Some(&b'>') => next = Some((Clause::Right, 2)),
            b',' if matches!(kind, Clause::If | Clause::Let) => next = Some((kind, 1)),
            b'i' if keyword("if") => next = Some((Clause::If, 2)),
            b'l' if keyword("let") => next = Some((Clause::Let, 3)),
            _ => {}
        }
        if let Some((next, length)) = next {
            clauses.push((kind, start..at));
            (kind, start) = (next, at + length);
        }
        at += 1;
    }
    clauses.push((kind, start..span.end));
    match clauses.iter().filter(|(kind, _)| *kind == Clause::Right).count() {
        1 => Ok(clauses),
        _ if depth > 0 => Err(Error::parse(span, "a bracket in this rule is never closed")),
        _ => Err(Error::parse(span, "a rule has exactly one `->`").with_hint("write `name: left -> right`")),
    }
}
