//! The calculator, driven through a pseudo-terminal.

use std::io::{Read, Write};
use std::process::Child;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pty_process::blocking::{Command, Pty};

use crate::{CAS, scratch};

/// Only so that a failing test ends.
const PATIENCE: Duration = Duration::from_secs(60);
/// The editor turns on bracketed paste when it starts to read a line, and off when it has one.
const READING: &str = "\x1b[?2004h";
const HAS_READ: &str = "\x1b[?2004l";

struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    chunks: mpsc::Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Terminal {
    fn open(history: &str, no_colour: &str) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(24, 80)).unwrap();
        let variables = [("TERM", "xterm"), ("LC_ALL", "C.UTF-8"), ("NO_COLOR", no_colour)];
        let child =
            Command::new(CAS).envs(variables).env("CAS_HISTORY", scratch(history)).spawn(pts).unwrap();
        let (pty, (sender, chunks)) = (Arc::new(pty), mpsc::channel());
        let screen = Arc::clone(&pty);
        std::thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = (&*screen).read(&mut chunk) {
                _ = sender.send(chunk[..length].to_vec());
            }
        });
        let mut terminal = Self { pty, child, chunks, unread: Vec::new() };
        terminal.until(READING);
        terminal
    }

    fn press(&self, keys: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
    }

    /// What is shown before the next `text`.
    fn until(&mut self, text: &str) -> String {
        loop {
            if let Some(place) = self.unread.windows(text.len()).position(|bytes| bytes == text.as_bytes()) {
                let shown: Vec<u8> = self.unread.drain(..place + text.len()).take(place).collect();
                return String::from_utf8_lossy(&shown).into();
            }
            match self.chunks.recv_timeout(PATIENCE) {
                Ok(chunk) => self.unread.extend(chunk),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    fn answer(&mut self, keys: &str) -> String {
        self.press(keys);
        self.until(HAS_READ);
        self.until(READING).trim().into()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn lines_are_edited_continued_and_completed() {
    let mut terminal = Terminal::open("editing", "1");
    assert_eq!(terminal.answer("2*3\x01 1 + \r"), "7");
    assert_eq!(terminal.answer("gcd(ans*2,\r21)\r"), "7");
    assert_eq!(terminal.answer("velocity = 5\r"), "5");
    assert_eq!(terminal.answer("2*veloc\t\r"), "10");
    assert_eq!(terminal.answer("pi\r"), "π ≈ 3.14159265358979");
    terminal.press("\x04");
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn control_c_stops_the_work_and_keeps_the_definitions() {
    let mut terminal = Terminal::open("interrupted", "1");
    terminal.answer("f(x) = x + 40\r");
    // Of two pasted statements, the first one's answer shows that the second has begun.
    terminal.press("\x1b[200~111*3\nfactorint(2^512 + 2^77 + 1)\x1b[201~\r");
    terminal.until("333");
    terminal.press("\x03");
    assert!(terminal.until(READING).contains("interrupted"));
    assert_eq!(terminal.answer("unfinished\x03"), "");
    assert_eq!(terminal.answer("f(2)\r"), "42");
}

#[test]
fn history_is_saved_and_searched() {
    _ = std::fs::remove_file(scratch("history"));
    let mut first = Terminal::open("history", "1");
    for line in ["factorial(\r5)\r", "2^10\r", "3^2\r"] {
        first.answer(line);
    }
    drop(first);
    let mut second = Terminal::open("history", "1");
    assert_eq!(second.answer("\x1b[A\r"), "9");
    assert_eq!(second.answer("\x12fact\r"), "120");
}

#[test]
fn lines_are_coloured_unless_that_is_turned_off() {
    for (no_colour, is_coloured) in [("", true), ("1", false)] {
        let mut terminal = Terminal::open("colours", no_colour);
        terminal.press("sin(1) +\r");
        assert_eq!(terminal.until(READING).contains("\x1b[36msin"), is_coloured);
    }
}
