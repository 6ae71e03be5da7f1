//! The picture of each kind of expression.

use super::Charset;
use super::block::Block;
use crate::functions::{
    ABS, CEILING, DERIVATIVE, DICT, FACTORIAL, FACTORIAL2, FLOOR, INTEGRAL, LIMIT, LIST, MATRIX, NOT,
    PIECEWISE, PRODUCT, SUM, TRANSPOSE, TUPLE,
};
use crate::print::layout::{
    Quotient, goes_below, is_half, is_plain_base, ordered_terms, primed, relation, spelled_derivative,
};
use crate::syntax::SUPERSCRIPTS;
use crate::{Constant, Expr, Function, Syntax, View, budget, greek};

#[derive(Clone, Copy)]
pub(super) struct Artist(pub Charset);

/// The digits in another row of characters, if the text has nothing else.
fn in_row(digits: &str, row: &str) -> Option<String> {
    digits.chars().map(|digit| row.chars().nth(digit.to_digit(10)? as usize)).collect()
}

impl Artist {
    fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self.0 == Charset::Unicode { unicode } else { ascii }
    }

    fn round(self, inner: Block) -> Block {
        inner.between(self.pick(["(⎛⎜⎝", ")⎞⎟⎠"], ["(/|\\", ")\\|/"]))
    }

    pub(super) fn square(self, inner: Block) -> Block {
        inner.between(self.pick(["[⎡⎢⎣", "]⎤⎥⎦"], ["[[[[", "]]]]"]))
    }

    pub(super) fn draw(self, expr: &Expr) -> Block {
        budget::tick();
        match expr.view() {
            View::Symbol(symbol) => self.name(symbol.name()),
            View::Constant(constant) => self.constant(constant),
            View::Add(terms) => {
                let signs = |place| if place == 0 { ["", "-"] } else { [" + ", " - "] };
                let terms = ordered_terms(terms).into_iter().enumerate();
                Block::beside(terms.map(|(place, term)| self.term(term, signs(place))))
            }
            View::Pow(base, exponent) if !goes_below(expr) => self.power(base, exponent),
            View::Mul(_) | View::Pow(..) => self.term(expr, ["", "-"]),
            View::Call(function, args) => self.call(expr, function, args),
            _ => Block::line(&expr.to_string()),
        }
    }

    fn name(self, name: &str) -> Block {
        const LETTERS: [&str; 2] = ["0123456789aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"];
        let word = |word: &str| match greek::letter_of(word) {
            _ if word == "hbar" => "ħ".to_owned(),
            letter => letter.map_or_else(|| word.to_owned(), |(letter, _)| letter.into()),
        };
        let lowered = |index: &str| {
            let small: Option<String> =
                index.chars().map(|own| LETTERS[1].chars().nth(LETTERS[0].find(own)?)).collect();
            small.unwrap_or_else(|| format!("_{}", word(index)))
        };
        let (stem, index) = greek::split_subscript(name);
        Block::line(&self.pick(word(stem) + &index.map(lowered).unwrap_or_default(), name.to_owned()))
    }

    fn constant(self, constant: Constant) -> Block {
        let signs = [(Constant::Pi, "π"), (Constant::Infinity, "∞"), (Constant::E, "ℯ"), (Constant::I, "ⅈ")];
        let sign = signs.into_iter().find(|row| row.0 == constant).map(|row| row.1);
        Block::line(self.pick(sign, None).unwrap_or(constant.name(Syntax::Sympy)))
    }

    pub(super) fn term(self, term: &Expr, signs: [&str; 2]) -> Block {
        let Quotient { negative, above, below } = Quotient::of(term);
        let row = |factors: &[Expr]| match factors {
            [] => Block::line("1"),
            [only] if !below.is_empty() => self.draw(only),
            _ => Block::joined(factors.iter().map(|factor| self.operand(factor)), self.pick("⋅", "*")),
        };
        let sign = signs[usize::from(negative)];
        if below.is_empty() {
            return Block::beside([Block::line(sign), row(&above)]);
        }
        Block::beside([
            Block::line(if sign == "-" { "- " } else { sign }),
            self.fraction(row(&above), row(&below)),
        ])
    }

    fn fraction(self, above: Block, below: Block) -> Block {
        let bar = Block::line(&self.pick("─", "-").repeat(above.width.max(below.width)));
        Block::stacked(&[above, bar, below], 1)
    }

    /// In brackets, if it would not hold together beside a factor.
    fn operand(self, expr: &Expr) -> Block {
        let is_loose = match expr.view() {
            View::Call(function, _) => relation(function).is_some(),
            _ => expr.is_sum(),
        };
        if is_loose { self.round(self.draw(expr)) } else { self.draw(expr) }
    }

    fn base(self, expr: &Expr) -> Block {
        if is_plain_base(expr) { self.draw(expr) } else { self.round(self.draw(expr)) }
    }

    fn power(self, base: &Expr, exponent: &Expr) -> Block {
        if is_half(exponent) && base.as_constant() != Some(Constant::E) {
            return self.root(base);
        }
        let (base, exponent) = (self.base(base), self.draw(exponent));
        let small =
            exponent.as_line().filter(|_| base.height() == 1).and_then(|digits| in_row(digits, SUPERSCRIPTS));
        match self.pick(small, None) {
            Some(small) => Block::beside([base, Block::line(&small)]),
            None => base.raised_to(exponent),
        }
    }

    fn root(self, radicand: &Expr) -> Block {
        let inner = self.draw(radicand);
        if self.0 == Charset::Unicode && radicand.args().is_empty() && is_plain_base(radicand) {
            return Block::beside([Block::line("√"), inner]);
        }
        let covered =
            Block::stacked(&[Block::line(&"_".repeat(inner.width + 1)), inner.centred(inner.width + 1)], 1);
        let [tick, stroke] = self.pick(["╲  ╲", "╱││╱"], ["\\  \\", "/||/"]);
        Block::beside([inner.column(tick), inner.column(stroke), covered])
    }

    fn items(self, items: &[Expr]) -> Block {
        Block::joined(items.iter().map(|item| self.draw(item)), ", ")
    }

    fn call(self, call: &Expr, function: Function, args: &[Expr]) -> Block {
        self.notation(function, args)
            .or_else(|| self.primes(call))
            .or_else(|| spelled_derivative(call).map(|spelled| self.draw(&spelled)))
            .unwrap_or_else(|| Block::beside([self.head(function), self.round(self.items(args))]))
    }

    fn head(self, function: Function) -> Block {
        if function.is_undefined() { self.name(function.name()) } else { Block::line(function.name()) }
    }

    fn primes(self, call: &Expr) -> Option<Block> {
        let (function, order, point) = primed(call)?;
        let marks =
            self.pick("′", "'").repeat(order.as_i64().filter(|order| (1..=4).contains(order))? as usize);
        Some(Block::beside([self.head(function), Block::line(&marks), self.round(self.draw(point))]))
    }

    /// The picture of a function that has a sign of its own.
    fn notation(self, function: Function, args: &[Expr]) -> Option<Block> {
        let line = Block::line;
        Some(match args {
            [_, _, ..] if let Some(signs) = relation(function) => {
                let side = |side: &Expr| if side.is_sum() { self.draw(side) } else { self.operand(side) };
                Block::joined(args.iter().map(side), &format!(" {} ", self.pick(signs.unicode, signs.ascii)))
            }
            _ if function == LIST => self.square(self.items(args)),
            _ if function == TUPLE => self.round(self.items(args)),
            _ if function == DICT => {
                let entry =
                    |entry: &Expr| Block::joined(entry.args().iter().map(|side| self.draw(side)), ": ");
                Block::joined(args.iter().map(entry), ", ")
                    .between(self.pick(["{⎧⎪⎩", "}⎫⎪⎭"], ["{/|\\", "}\\|/"]))
            }
            [z] if function == FACTORIAL2 => Block::beside([self.base(z), line("!!")]),
            [rows] if function == MATRIX => self.square(self.grid(rows.as_items()?)?),
            _ if function == PIECEWISE => {
                let cases = self.cases(args)?;
                Block::beside([cases.column(self.pick("{⎧⎪⎩", "{/|\\")), line(" "), cases])
            }
            [z] if function == NOT => Block::beside([line(self.pick("¬", "~")), self.operand(z)]),
            [z] if function == ABS => self.draw(z).between([self.pick("││││", "||||"); 2]),
            [z] if function == FLOOR => self.draw(z).between(self.pick(Some(["⌊││⌊", "⌋││⌋"]), None)?),
            [z] if function == CEILING => self.draw(z).between(self.pick(Some(["⌈⌈││", "⌉⌉││"]), None)?),
            [z] if function == FACTORIAL => Block::beside([self.base(z), line("!")]),
            [z] if function == TRANSPOSE => self.base(z).raised_to(line("T")),
            [f, ranges @ ..] if function == INTEGRAL => {
                ranges.iter().try_fold(self.operand(f), |body, range| self.integral(body, range))?
            }
            [f, ranges @ ..] if function == SUM || function == PRODUCT => {
                let sign =
                    if function == SUM { self.pick("∑", "Sum") } else { self.pick("∏", "Product") };
                ranges.iter().try_fold(self.operand(f), |body, range| {
                    let [k, low, high] = range.as_items()? else { return None };
                    let start = Block::joined([self.draw(k), self.draw(low)], " = ");
                    Some(Block::joined([Block::stacked(&[self.draw(high), line(sign), start], 1), body], " "))
                })?
            }
            [f, x, point, side @ ..] if function == LIMIT => {
                let side =
                    side.first().and_then(Expr::as_text).filter(|side| side.len() == 1).unwrap_or_default();
                let approach =
                    Block::beside([self.draw(x), line(self.pick("→", "->")), self.draw(point), line(side)]);
                Block::joined([Block::stacked(&[line("lim"), approach], 0), self.operand(f)], " ")
            }
            [f, by @ ..] if function == DERIVATIVE => {
                by.iter().try_fold(self.round(self.draw(f)), |body, by| {
                    let (x, order) =
                        if let Some([x, order]) = by.as_items() { (x, order) } else { (by, &Expr::one()) };
                    let (above, below) =
                        (Expr::symbol("d").pow(order), Expr::from(x.as_symbol()?).pow(order));
                    let operator =
                        self.fraction(self.draw(&above), Block::beside([line("d"), self.draw(&below)]));
                    Some(Block::joined([operator, body], " "))
                })?
            }
            _ => return None,
        })
    }

    fn integral(self, body: Block, range: &Expr) -> Option<Block> {
        let (x, ends) = range.as_items().map_or(Some((range, &[][..])), <[Expr]>::split_first)?;
        let body = Block::beside([body, Block::line(" d"), self.draw(x)]);
        let tall = Block::stacked(&[Block::line(""), body.clone(), Block::line("")], 1);
        let sign = if body.height() < 3 { &tall } else { &body }.column(self.pick("∫⌠⎮⌡", "//|/"));
        let sign = match ends {
            [] => sign,
            [low, high] => Block::stacked(&[self.draw(high), sign, self.draw(low)], 1),
            _ => return None,
        };
        Some(Block::joined([sign, body], " "))
    }

    /// Rows of equal length, in centred columns.
    fn grid(self, rows: &[Expr]) -> Option<Block> {
        let cells = |row: &Expr| Some(row.as_items()?.iter().map(|cell| self.draw(cell)).collect());
        Self::aligned(rows.iter().map(cells).collect::<Option<_>>()?)
    }

    fn cases(self, pieces: &[Expr]) -> Option<Block> {
        let cells = |piece: &Expr| {
            let [value, condition] = piece.as_items()? else { return None };
            let when = match condition.as_constant() {
                Some(Constant::True) => Block::line("otherwise"),
                _ => Block::beside([Block::line("if "), self.draw(condition)]),
            };
            Some(vec![self.draw(value), when])
        };
        Self::aligned(pieces.iter().map(cells).collect::<Option<_>>()?)
    }

    pub(super) fn aligned(rows: Vec<Vec<Block>>) -> Option<Block> {
        let columns = Some(rows.first()?.len()).filter(|count| rows.iter().all(|row| row.len() == *count))?;
        let widths: Vec<usize> =
            (0..columns).map(|column| rows.iter().map(|row| row[column].width).max().unwrap_or(0)).collect();
        let is_spaced = rows.iter().flatten().any(|cell| cell.height() > 1);
        let mut lines = Vec::new();
        for row in &rows {
            lines.extend((is_spaced && !lines.is_empty()).then(|| Block::line("")));
            lines
                .push(Block::joined(row.iter().zip(&widths).map(|(cell, width)| cell.centred(*width)), "  "));
        }
        Some(Block::stacked(&lines, 0).balanced())
    }
}
