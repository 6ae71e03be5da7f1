//! The examples in the help and the docs give what they show.

use std::fs;
use std::path::{Path, PathBuf};

use cas::{Function, Session, Syntax};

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

const WOLFRAM: &str = "The Wolfram language";

/// Those of the default syntax, and then those that only the Wolfram one has.
fn all_topics() -> Vec<cas::Topic> {
    let mut wolfram = Session::new();
    wolfram.set_syntax(Syntax::Wolfram);
    [Session::new().topics(), wolfram.topics().into_iter().filter(|topic| topic.group == WOLFRAM).collect()]
        .concat()
}

#[test]
fn help_examples_run() {
    let mut differences = Vec::new();
    for topic in all_topics() {
        if let Some((statements, result)) = topic.example() {
            let mut session = Session::new();
            session.set_syntax(if topic.group == WOLFRAM { Syntax::Wolfram } else { Syntax::Sympy });
            let printed: Vec<_> =
                statements.lines().map(|line| transcript::printed(&mut session, line)).collect();
            differences
                .extend((printed.last() != Some(&result)).then(|| format!("{statements}: {printed:?}")));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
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
        session.set_syntax(Syntax::Wolfram);
        for block in blocks(&page, "wolfram\n") {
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
    let others = wolfram.topics();
    for topic in all_topics() {
        let other = others.iter().find(|other| other.signature == topic.signature).unwrap_or(&topic);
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

/// The name in Rust of an entry: the default one in lower case, with a further parameter's if it has namesakes.
fn rust_name(function: Function, parameters: &[&str]) -> String {
    let mut name = String::new();
    for (place, letter) in function.name().char_indices() {
        let starts_word = letter.is_uppercase() && function.name()[..place].ends_with(char::is_lowercase);
        name.extend(starts_word.then_some('_').into_iter().chain(letter.to_lowercase()));
    }
    let shortest = Function::named(function.name(), Syntax::Sympy)
        .iter()
        .map(|own| own.signature())
        .min_by_key(|own| own.len());
    let shared: Vec<&str> = shortest.unwrap().split(['(', ',', ' ', ')']).collect();
    match (name.as_str(), parameters.iter().find(|own| !shared.contains(own))) {
        (_, Some(further)) => format!("{name}_{further}"),
        ("mod", _) => "modulo".into(),
        ("o", _) => "big_o".into(),
        (
            "integral"
            | "sum"
            | "product"
            | "limit"
            | "subs"
            | "laplace_transform"
            | "inverse_laplace_transform",
            _,
        ) => format!("unevaluated_{name}"),
        _ => name,
    }
}

fn rust_functions() -> String {
    const WRITTEN_OTHERWISE: &str = "Add Mul Pow Rational Integer Float Symbol List Tuple Derived abs \
        Matrix transpose inverse identity zero_matrix det trace";
    let mut source = String::from(
        "//! A Rust function for each entry of the table. `CAS_WRITE_DOCS=1 cargo test reference` writes this file.\n\n\
         use cas_core::Expr;\n\nuse super::call;\n",
    );
    for function in
        Function::all().filter(|own| WRITTEN_OTHERWISE.split_whitespace().all(|name| name != own.name()))
    {
        let all: Vec<&str> =
            function.signature()[function.name().len()..].trim_matches(['(', ')']).split(", ").collect();
        let (parameters, args) = if all.contains(&"...") {
            (
                "args: impl IntoIterator<Item = impl Into<Expr>>".into(),
                "args.into_iter().map(Into::into).collect()".into(),
            )
        } else {
            let each = |form: &str| {
                all.iter().map(|own| form.replace('#', &own.to_lowercase())).collect::<Vec<_>>().join(", ")
            };
            (each("#: impl Into<Expr>"), format!("vec![{}]", each("#.into()")))
        };
        let (name, help) =
            (rust_name(function, &all), function.help().replace('[', "\\[").replace(']', "\\]"));
        source += &format!(
            "\n/// `{}`. {help}\npub fn {name}({parameters}) -> Expr {{\n    call({:?}, {args})\n}}\n",
            function.signature(),
            function.name()
        );
    }
    source
}

#[test]
fn reference_is_that_of_the_help() {
    for (path, text) in [("docs/functions.md", reference()), ("src/elementary/table.rs", rust_functions())] {
        if std::env::var_os("CAS_WRITE_DOCS").is_some() {
            fs::write(in_project(path), &text).unwrap();
        }
        assert!(
            fs::read_to_string(in_project(path)).unwrap() == text,
            "run CAS_WRITE_DOCS=1 cargo test reference"
        );
    }
}
