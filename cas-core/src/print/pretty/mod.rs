//! Two-dimensional output for a terminal, broken into lines that fit its width.

mod block;
mod draw;

use block::Block;
use draw::Artist;

use super::layout::ordered_terms;
use crate::functions::{EQUAL, LIST, MATRIX, TUPLE};
use crate::{Expr, View};

/// Larger and deeper parts are written on one line.
const LARGEST_DRAWN: usize = 3000;
const DEEPEST_DRAWN: usize = 40;
const NARROWEST: usize = 16;

/// The characters that a terminal can show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Charset {
    /// Greek letters, lines and tall brackets.
    #[default]
    Unicode,
    /// ASCII alone.
    Ascii,
}

impl Expr {
    /// A picture with fractions, raised powers and tall brackets, at most `width` columns wide. A sum or a
    /// list is broken between its items, and a matrix between its columns; any other part that is too wide is written as text.
    pub fn to_pretty(&self, width: usize, charset: Charset) -> String {
        super::reserve_tree(self);
        picture(self, width.max(NARROWEST), Artist(charset)).to_text()
    }
}

fn picture(expr: &Expr, width: usize, artist: Artist) -> Block {
    if let Some(whole) = drawn(expr, width, |expr| artist.draw(expr)) {
        return whole;
    }
    let (mut lines, mut used) = (vec![Vec::new()], 0);
    for piece in pieces(expr, width, artist) {
        if used + piece.width > width {
            lines.push(Vec::new());
            used = 0;
        }
        used += piece.width;
        lines.last_mut().into_iter().for_each(|line| line.push(piece.clone()));
    }
    let lines: Vec<Block> = lines.into_iter().filter(|line| !line.is_empty()).map(Block::beside).collect();
    Block::paragraph(&lines, lines.iter().any(|line| line.height() > 1))
}

/// As many columns at a time as fit, each group under a heading. An entry that is too wide takes several lines.
fn wide_matrix(rows: &[Expr], width: usize, artist: Artist) -> Option<Block> {
    const BRACKETS: usize = 2;
    const GAP: usize = 2;
    let cells = |row: &Expr| {
        Some(row.as_items()?.iter().map(|cell| picture(cell, width - BRACKETS, artist).balanced()).collect())
    };
    let rows: Vec<Vec<Block>> = rows.iter().map(cells).collect::<Option<_>>()?;
    let columns = Some(rows.first()?.len()).filter(|count| rows.iter().all(|row| row.len() == *count))?;
    let (mut groups, mut start) = (Vec::new(), 0);
    while start < columns {
        let widths = (start..columns).scan(BRACKETS, |used, column| {
            *used += GAP + rows.iter().map(|row| row[column].width).max()?;
            (*used - GAP <= width).then_some(())
        });
        let end = start + widths.count().max(1);
        let grid = artist.square(Artist::aligned(rows.iter().map(|row| row[start..end].to_vec()).collect())?);
        let heading = if end == start + 1 {
            format!("column {start}:")
        } else {
            format!("columns {start} to {}:", end - 1)
        };
        groups.push(if end - start == columns {
            grid
        } else {
            Block::paragraph(&[Block::line(&heading), grid], false)
        });
        start = end;
    }
    Some(Block::paragraph(&groups, true))
}

fn drawn(expr: &Expr, width: usize, draw: impl FnOnce(&Expr) -> Block) -> Option<Block> {
    let is_small = expr.size() <= LARGEST_DRAWN && expr.depth() <= DEEPEST_DRAWN;
    is_small.then(|| draw(expr)).filter(|block| block.width <= width)
}

/// Blocks that fit, between which a line may end.
fn pieces(expr: &Expr, width: usize, artist: Artist) -> Vec<Block> {
    let each = |items: &[Expr], separator: &str| -> Vec<Block> {
        let item = |item| match drawn(item, width - separator.len(), |item| artist.draw(item)) {
            Some(block) => vec![block],
            None if expr.depth() <= DEEPEST_DRAWN => pieces(item, width, artist),
            None => words(&item.to_string(), width),
        };
        items.iter().flat_map(|next| [vec![Block::line(separator)], item(next)]).skip(1).flatten().collect()
    };
    match expr.view() {
        View::Add(terms) => {
            let term = |(place, term): (usize, &Expr)| {
                let signs = if place == 0 { ["", "-"] } else { [" + ", " - "] };
                drawn(term, width, |term| artist.term(term, signs)).map(|block| vec![block]).unwrap_or_else(
                    || {
                        let (negative, text) = (term.has_minus_sign(), term.to_string());
                        words(
                            &format!("{}{}", signs[usize::from(negative)], &text[usize::from(negative)..]),
                            width,
                        )
                    },
                )
            };
            ordered_terms(terms).into_iter().enumerate().flat_map(term).collect()
        }
        View::Call(function, items) if function == LIST => {
            [vec![Block::line("[")], each(items, ", "), vec![Block::line("]")]].concat()
        }
        View::Call(function, [rows])
            if function == MATRIX
                && width >= NARROWEST
                && let Some(whole) = wide_matrix(rows.args(), width, artist) =>
        {
            vec![whole]
        }
        View::Call(function, items) if function == TUPLE => {
            [vec![Block::line("(")], each(items, ", "), vec![Block::line(")")]].concat()
        }
        View::Call(function, sides) if function == EQUAL => each(sides, " = "),
        _ => words(&expr.to_string(), width),
    }
}

fn words(text: &str, width: usize) -> Vec<Block> {
    let cut = |word: &str| -> Vec<Block> {
        let characters: Vec<char> = word.chars().collect();
        characters.chunks(width).map(|chunk| Block::line(&String::from_iter(chunk))).collect()
    };
    text.split_inclusive(' ').flat_map(cut).collect()
}
