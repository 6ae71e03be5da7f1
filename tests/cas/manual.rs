//! The examples in the help and the docs give what they show.

use std::fs;
use std::path::{Path, PathBuf};

use cas::Session;

use crate::transcript;

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs = fs::read_dir(in_project("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.chain([in_project("README.md")]).map(|path| {
        let text = fs::read_to_string(&path).unwrap();
        (path, text)
    })
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

#[test]
fn help_examples_run() {
    for topic in Session::new().topics() {
        if let Some((statements, result)) = topic.example() {
            let mut session = Session::new();
            let printed: Vec<_> =
                statements.lines().map(|line| transcript::printed(&mut session, line)).collect();
            assert_eq!(printed.last(), Some(&result), "{statements}");
        }
    }
}

/// Each block is a new session, with the packs of its page.
#[test]
fn console_blocks_run() {
    for (path, page) in pages() {
        let mut session = Session::new();
        blocks(&page, "rules\n").for_each(|pack| session.load_rules("example", pack).unwrap());
        for block in blocks(&page, "console\n") {
            transcript::check(&path.display().to_string(), block, session.clone());
        }
    }
}

#[test]
fn links_lead_to_files() {
    for (path, page) in pages() {
        let prose: String = page.split("```").step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|link| link.split([')', '#']).next());
        for target in targets.filter(|target| !target.starts_with("http")) {
            assert!(path.with_file_name(target).exists(), "{} links to {target}", path.display());
        }
    }
}

fn reference() -> String {
    let mut page = String::from(
        "# Commands and functions\n\nThis page is written from the source of `help(name)`, by \
         `CAS_WRITE_DOCS=1 cargo test reference`.\n`plot` belongs to [the calculator](calculator.md#plots).\n",
    );
    let (mut wolfram, mut group) = (Session::new(), "");
    wolfram.set_syntax(cas::Syntax::Wolfram);
    let cell = |text: &str| text.replace('|', "\\|");
    let code =
        |text: &str| text.lines().map(|line| format!("`{}`", cell(line))).collect::<Vec<_>>().join("<br>");
    for (topic, other) in Session::new().topics().iter().zip(wolfram.topics()) {
        if std::mem::replace(&mut group, topic.group) != topic.group {
            page += &format!(
                "\n## {group}\n\n| call | Wolfram name | gives | example |\n| --- | --- | --- | --- |\n"
            );
        }
        let name = if other.name == topic.name { String::new() } else { code(other.name) };
        let example = topic.example().filter(|(_, result)| !result.contains('\n'));
        let example = example.map(|(input, result)| format!("{}<br>→ {}", code(&input), code(&result)));
        let cells = [code(topic.signature), name, cell(topic.summary), example.unwrap_or_default()];
        page += &format!("| {} |\n", cells.join(" | "));
    }
    page
}

#[test]
fn reference_is_that_of_the_help() {
    let path = in_project("docs/functions.md");
    if std::env::var_os("CAS_WRITE_DOCS").is_some() {
        fs::write(&path, reference()).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == reference(), "run CAS_WRITE_DOCS=1 cargo test reference");
}
