//! The manual page: the options, and then every command and function.

use std::io::{self, Write};

use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

const ENVIRONMENT: [(&str, &str); 2] = [
    ("NO_COLOR", "Turns colours off."),
    (
        "CAS_HISTORY",
        "The file that keeps the calculator's history, in place of cas/history in the user's state folder.",
    ),
];

pub fn write(out: &mut dyn Write) -> io::Result<()> {
    Man::new(crate::options::command()).render(out)?;
    let mut page = Roff::new();
    page.control("SH", ["EXIT STATUS"])
        .text([roman("0 if all statements succeeded, 1 if one failed, 2 for a wrong call.")]);
    let topics = crate::session(Default::default()).topics();
    let entries: Vec<_> = topics.iter().map(|topic| (topic.signature, topic.summary)).collect();
    for (heading, entries) in [("ENVIRONMENT", &ENVIRONMENT[..]), ("COMMANDS AND FUNCTIONS", &entries)] {
        page.control("SH", [heading]);
        for (name, summary) in entries {
            page.control("TP", []).text([bold(*name)]).text([roman(*summary)]);
        }
    }
    page.to_writer(out)
}
