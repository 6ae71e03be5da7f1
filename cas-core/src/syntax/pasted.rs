//! Text as it is pasted from a page, spelled again in the characters that the grammars know.

use std::ops::Range;

use super::{Syntax, brackets};
use crate::{Constant, Error, Result, budget, greek};

pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ";
pub(crate) const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
const UNRAISED: &str = "0123456789-+n";

const OPERATORS: [(&str, &str); 15] = [
    ("−–—‐‑", "-"),
    ("×·⋅∙∗\u{2062}", "*"),
    ("÷∕⁄", "/"),
    ("≤⩽", "<="),
    ("≥⩾", ">="),
    ("≠", "!="),
    ("→", "->"),
    ("‘’′", "'"),
    ("″", "''"),
    ("∧", "&&"),
    ("∨", "||"),
    ("⩵", "=="),
    ("“”", "\""),
    ("\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{2061}\u{feff}", ""),
    ("\u{a0}\u{2002}\u{2003}\u{2007}\u{2009}\u{200a}\u{202f}\u{205f}\u{3000}", " "),
];
const FRACTIONS: [(char, &str); 6] =
    [('½', "(1/2)"), ('⅓', "(1/3)"), ('⅔', "(2/3)"), ('¼', "(1/4)"), ('¾', "(3/4)"), ('⅛', "(1/8)")];
const CONSTANTS: [(char, Constant); 4] =
    [('π', Constant::Pi), ('∞', Constant::Infinity), ('ℯ', Constant::E), ('ⅈ', Constant::I)];

const NAMED_CHARACTERS: [(&str, &str); 24] = [
    ("Pi", "π"),
    ("Infinity", "∞"),
    ("ExponentialE", "ℯ"),
    ("ImaginaryI", "ⅈ"),
    ("ImaginaryJ", "ⅈ"),
    ("Degree", " Degree "),
    ("HBar", "ħ"),
    ("Element", "∈"),
    ("Rule", "->"),
    ("RuleDelayed", ":>"),
    ("Equal", "=="),
    ("LongEqual", "=="),
    ("NotEqual", "!="),
    ("LessEqual", "<="),
    ("GreaterEqual", ">="),
    ("And", "&&"),
    ("Or", "||"),
    ("Not", "!"),
    ("Times", "*"),
    ("Divide", "/"),
    ("Sqrt", "√"),
    ("LeftDoubleBracket", "[["),
    ("RightDoubleBracket", "]]"),
    ("IndentingNewLine", " "),
];

fn named_character(name: &str) -> Option<String> {
    let letter = || match name.strip_prefix("Capital") {
        Some(capital) => greek::letter_of(capital),
        None => greek::letter_of(&name.trim_start_matches("Curly").to_lowercase()),
    };
    let sign = NAMED_CHARACTERS.iter().find(|row| row.0 == name).map(|row| row.1.to_owned());
    sign.or_else(|| Some(letter()?.0.into()))
}

pub(super) struct Plain {
    pub text: String,
    /// For each byte of `text`, and for its end, the place in the pasted text.
    origins: Vec<usize>,
}

struct Speller<'a> {
    pasted: &'a str,
    at: usize,
    syntax: Syntax,
    plain: Plain,
}

fn place_in(row: &str, character: char) -> Option<usize> {
    row.chars().position(|known| known == character)
}

/// Whether the character belongs to a name or a number as it stands.
fn is_word_part(character: char) -> bool {
    let is_special = SUPERSCRIPTS.contains(character) || CONSTANTS.iter().any(|row| row.0 == character);
    (character.is_alphabetic() || character.is_ascii_digit() || character == '_') && !is_special
}

impl Plain {
    pub(super) fn of(pasted: &str, syntax: Syntax) -> Result<Self> {
        let plain = Self { text: String::new(), origins: Vec::new() };
        let mut speller = Speller { pasted, at: 0, syntax, plain };
        while speller.piece()? {}
        speller.plain.origins.push(pasted.len());
        Ok(speller.plain)
    }

    pub(super) fn origin(&self, span: Range<usize>) -> Range<usize> {
        let at = |place: usize| self.origins[place.min(self.text.len())];
        let start = at(span.start);
        // A part of one character's spelling stands for the whole character.
        let end = (span.end..=self.text.len()).map(at).find(|end| *end > start || span.is_empty());
        start..end.unwrap_or(start)
    }

    /// The text with each `\[Name]` of the Wolfram language as its character, if it has any.
    pub(super) fn of_named_characters(pasted: &str) -> Result<Option<Self>> {
        if !pasted.contains("\\[") {
            return Ok(None);
        }
        let (mut plain, mut at) = (Self { text: String::new(), origins: Vec::new() }, 0);
        while let Some(first) = pasted[at..].chars().next() {
            let named = pasted[at..].strip_prefix("\\[").map(|rest| rest.split(']').next().unwrap_or(rest));
            let end = pasted.len().min(at + named.map_or(first.len_utf8(), |name| name.len() + 3));
            let unknown = || Error::parse(at..end, "this named character is not known");
            plain.text += &named.map_or(Some(first.into()), named_character).ok_or_else(unknown)?;
            plain.origins.resize(plain.text.len(), at);
            at = end;
        }
        plain.origins.push(pasted.len());
        Ok(Some(plain))
    }
}

impl<'a> Speller<'a> {
    fn peek(&self) -> Option<char> {
        self.pasted[self.at..].chars().next()
    }

    fn take(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.pasted[self.at..];
        let taken = &rest[..rest.find(|character| !test(character)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn write(&mut self, text: &str, origin: usize) {
        self.plain.text += text;
        self.plain.origins.resize(self.plain.text.len(), origin);
    }

    fn copy_from(&mut self, start: usize) {
        for (offset, character) in self.pasted[start..self.at].char_indices() {
            self.write(character.encode_utf8(&mut [0; 4]), start + offset);
        }
    }

    /// Writes a sign that is an operand by itself, and so multiplies a word before it.
    fn operand(&mut self, text: &str, origin: usize) {
        let before = self.plain.text.trim_end();
        let word = &before[before.trim_end_matches(is_word_part).len()..];
        let takes_operand = super::habits::KEYWORDS.contains(&word) || super::habits::is_function(word);
        if takes_operand {
            self.write(" ", origin);
        } else if !word.is_empty() || before.ends_with(')') {
            self.write("*", origin);
        }
        self.write(text, origin);
    }

    /// Spells the next word, sign or quotation. False at the end.
    fn piece(&mut self) -> Result<bool> {
        let (start, Some(first)) = (self.at, self.peek()) else { return Ok(false) };
        if first.is_ascii_digit() {
            self.take(|next| next.is_ascii_digit() || next == '.');
            self.copy_from(start);
        } else if is_word_part(first) {
            self.word();
        } else if SUPERSCRIPTS.contains(first) {
            let raised = self.take(|next| SUPERSCRIPTS.contains(next)).chars();
            let exponent: String =
                raised.filter_map(|sign| UNRAISED.chars().nth(place_in(SUPERSCRIPTS, sign)?)).collect();
            self.write(&format!("^({exponent})"), start);
        } else {
            self.at += first.len_utf8();
            self.sign(first, start)?;
        }
        Ok(true)
    }

    fn word(&mut self) {
        let (start, word) = (self.at, self.take(is_word_part));
        let mut letters = word.chars();
        match letters
            .next()
            .and_then(greek::name_of)
            .filter(|_| !letters.as_str().starts_with(char::is_alphabetic))
        {
            Some(name) => self.write(&format!("{name}{}", letters.as_str()), start),
            None => self.copy_from(start),
        }
        let (start, lowered) = (self.at, self.take(|next| SUBSCRIPTS.contains(next)));
        let digits: String =
            lowered.chars().filter_map(|digit| UNRAISED.chars().nth(place_in(SUBSCRIPTS, digit)?)).collect();
        self.write(&digits, start);
    }

    fn sign(&mut self, sign: char, start: usize) -> Result<()> {
        let is_sympy = self.syntax == Syntax::Sympy;
        if let Some((_, constant)) = CONSTANTS.iter().find(|row| row.0 == sign) {
            self.operand(constant.name(self.syntax), start);
            if self.pasted[self.at..].starts_with(is_word_part) {
                self.write("*", start);
            }
        } else if let Some((_, fraction)) = FRACTIONS.iter().find(|row| row.0 == sign) {
            if self.plain.text.trim_end().ends_with(|last: char| last.is_ascii_digit()) {
                let error =
                    Error::parse(start..self.at, "a fraction after a number could be added or multiplied");
                return Err(error.with_hint("write `+` or `*` before it"));
            }
            self.operand(fraction, start);
        } else if sign == '√' {
            self.root(start)?;
        } else if let Some((_, operator)) = OPERATORS.iter().find(|row| row.0.contains(sign)) {
            self.write(operator, start);
        } else {
            if sign == '#' && is_sympy {
                self.take(|next| next != '\n');
            } else if sign == '\'' && brackets::is_prime(self.pasted.as_bytes(), start) {
                self.take(|next| next == sign);
            } else if sign == '"' || sign == '\'' && is_sympy {
                self.take(|next| next != sign);
                self.at = self.pasted.len().min(self.at + 1);
            }
            self.copy_from(start);
        }
        Ok(())
    }

    /// A root sign covers a bracket, or else one number, name or constant.
    fn root(&mut self, start: usize) -> Result<()> {
        let after = self.at;
        self.operand(self.syntax.pick("sqrt(", "Sqrt["), start);
        self.take(char::is_whitespace);
        let is_bracketed = self.peek() == Some('(');
        let mut open = 0;
        loop {
            open += match self.peek() {
                Some('(') => 1,
                Some(')') => -1,
                _ => 0,
            };
            if !budget::deeper(|| self.piece())? || open <= 0 {
                break;
            }
        }
        let is_call =
            !is_bracketed && self.plain.text.ends_with(char::is_alphabetic) && self.peek() == Some('(');
        if is_call || self.at == after {
            return Err(
                Error::parse(start..after, "it is unclear what this root covers").with_hint("write √(...)")
            );
        }
        self.write(self.syntax.pick(")", "]"), self.at);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::{Expr, Syntax};

    #[test]
    fn pasted_text_means_what_typed_text_does() {
        for (pasted, typed) in [
            ("x² − 3×y·z ÷ 2", "x^2 - 3*y*z/2"),
            ("2πr² + x⁻¹y¹⁰", "2*pi*r^2 + y^10/x"),
            ("√2x + a√(b + (c)) + √π + √√x", "sqrt(2)*x + a*sqrt(b + c) + sqrt(pi) + x^(1/4)"),
            ("\u{feff}α\u{a0}+ 2θ₁ + Δx + ½x", "alpha + 2*theta1 + Δx + x/2"),
            ("x ≤ ∞ # é’", "x <= oo"),
            ("f(‘+’, 'π')", "f('+', Symbol('π'))"),
        ] {
            let symbolic = |part: &Expr| part.as_text().filter(|text| *text == "π").map(Expr::symbol);
            assert_eq!(pasted.parse::<Expr>().map(|expr| expr.replace(symbolic)), typed.parse(), "{pasted}");
        }
        assert_eq!(Expr::parse("√x × Sin[π x]", Syntax::Wolfram), "sqrt(x)*sin(pi*x)".parse());
    }

    #[test]
    fn errors_point_at_the_pasted_text() {
        for (text, at_fault) in
            [("π² × ÷ 2", "÷"), ("√π + sin(α, β)", "sin(α, β)"), ("1½", "½"), ("√sin(x)", "√")]
        {
            assert_eq!(&text[text.parse::<Expr>().unwrap_err().span().unwrap()], at_fault);
        }
    }
}
