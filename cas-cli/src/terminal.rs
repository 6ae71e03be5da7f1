//! What the terminal can show.

use std::env;

use cas::Charset;

const DEFAULT_WIDTH: usize = 80;

/// The parameters of the escape sequences for each role.
#[derive(Clone, Copy)]
pub enum Colour {
    Fault = 31,
    Text = 32,
    Number = 33,
    Constant = 35,
    Known = 36,
    Faint = 2,
}

impl Colour {
    pub fn paint(self, text: &str) -> String {
        format!("\x1b[{}m{text}\x1b[0m", self as u8)
    }
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Whether the prompt may use colour. Messages lose theirs on the way out where it is not wanted.
pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never
}

pub fn width() -> usize {
    let measured = terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| usize::from(width.0));
    measured.or_else(|| variable("COLUMNS")?.parse().ok()).unwrap_or(DEFAULT_WIDTH)
}

/// ASCII if the locale names another encoding than UTF-8.
pub fn charset() -> Charset {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
    if locale.is_none_or(|locale| locale.to_lowercase().contains("utf")) {
        Charset::Unicode
    } else {
        Charset::Ascii
    }
}
