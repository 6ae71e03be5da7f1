//! Writing expressions as text.

mod dot;
mod latex;
pub(crate) mod layout;
mod pretty;
mod repr;
mod text;

use std::fmt;

pub use layout::ordered_terms;
pub use pretty::Charset;

use crate::{Expr, Syntax};

impl Expr {
    /// One line of text that reads back, in `syntax`, as the same expression.
    pub fn to_text(&self, syntax: Syntax) -> String {
        text::print(self, syntax)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text(Syntax::Sympy))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Text in quotes, with what would end it escaped.
fn quoted(text: &str, quote: char) -> String {
    let escaped = text.replace('\\', "\\\\").replace('\n', "\\n").replace(quote, &format!("\\{quote}"));
    format!("{quote}{escaped}{quote}")
}

/// Refuses to write out a tree that sharing has made vast.
fn reserve_tree(expr: &Expr) {
    const BYTES_PER_NODE: f64 = 4.0;
    if crate::budget::in_force() {
        crate::budget::reserve(expr.size() as f64 * BYTES_PER_NODE, "the printed expression");
    }
}
