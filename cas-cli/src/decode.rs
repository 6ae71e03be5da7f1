//! From the bytes of a script or a pack, however an editor saved them, to lines of text.

use std::collections::VecDeque;
use std::io::{self, BufRead};

/// Windows-1252 from 0x80 to 0x9f. Its other bytes are the characters of the same number.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// A byte-order mark, which joined files have inside too, and the mark with which DOS ended a file.
const MARKS: [char; 2] = ['\u{feff}', '\u{1a}'];

/// Yields each line as soon as it has arrived, so that a program can hold a dialogue.
pub struct Lines<R> {
    input: R,
    ready: VecDeque<String>,
    has_started: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn new(input: R) -> Self {
        Self { input, ready: VecDeque::new(), has_started: false }
    }

    fn read(&mut self) -> io::Result<String> {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        let wide = if is_first { wide_encoding(self.input.fill_buf()?) } else { None };
        let mut bytes = Vec::new();
        if let Some((size, is_little_endian)) = wide {
            self.input.read_to_end(&mut bytes)?;
            return Ok(from_units(&bytes, size, is_little_endian));
        }
        self.input.read_until(b'\n', &mut bytes)?;
        Ok(String::from_utf8(bytes).unwrap_or_else(|error| from_other_than_utf8(error.as_bytes())))
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.is_empty() {
            match self.read() {
                Ok(text) => {
                    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
                    self.ready.extend(lines.map(|line| without_colours(line.trim_matches(MARKS))));
                }
                Err(error) => return Some(Err(error)),
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

/// The bytes in a unit and their order, if the text is in UTF-16 or UTF-32, with or without a mark.
fn wide_encoding(start: &[u8]) -> Option<(usize, bool)> {
    match start {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => Some((4, true)),
        [0, 0, _, _, ..] => Some((4, false)),
        [0xff, 0xfe, ..] | [_, 0, ..] => Some((2, true)),
        [0xfe, 0xff, ..] | [0, _, ..] => Some((2, false)),
        _ => None,
    }
}

fn from_units(bytes: &[u8], size: usize, is_little_endian: bool) -> String {
    let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    let units = bytes.chunks(size).map(|unit| {
        if is_little_endian { unit.iter().rfold(0, append) } else { unit.iter().fold(0, append) }
    });
    if size == 2 {
        String::from_utf16_lossy(&units.map(|unit| unit as u16).collect::<Vec<_>>())
    } else {
        units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }
}

/// A line in a code page, or in UTF-8 with fewer stray bytes than sound wide characters.
fn from_other_than_utf8(bytes: &[u8]) -> String {
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let wide = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|sign| !sign.is_ascii());
    if wide.count() <= stray {
        return bytes.iter().map(from_code_page).collect();
    }
    let chunks = bytes.utf8_chunks();
    chunks.flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(from_code_page))).collect()
}

/// Text saved from a terminal keeps the codes `ESC [ digits m`.
fn without_colours(line: &str) -> String {
    let mut pieces = line.split("\u{1b}[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.trim_start_matches(|sign: char| sign.is_ascii_digit() || sign == ';').strip_prefix('m') {
            Some(text) => plain += text,
            None => plain.extend(["\u{1b}[", piece]),
        }
    }
    plain
}

fn from_code_page(byte: &u8) -> char {
    byte.checked_sub(0x80).and_then(|place| WINDOWS_1252.chars().nth(place.into())).unwrap_or((*byte).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stray_bytes_and_colours_leave_the_rest_whole() {
        let line = |bytes: &[u8]| Lines::new(bytes).next().unwrap().unwrap();
        assert_eq!(line(&["π·r² # caf".as_bytes(), &[0xe9]].concat()), "π·r² # café");
        assert_eq!(line(b"2\xd7x\xb2"), "2×x²");
        assert_eq!(line(b"\x1b[1;32mx\x1b[0m + 1"), "x + 1");
    }
}
