//! The table of commands. An entry holds a command's names, typed parameters, help, example and code.

#[macro_use]
mod entry;

pub(crate) mod algebra;
pub(crate) mod arithmetic;
pub(crate) mod calculus;
mod call;
mod declare;
pub(crate) mod expressions;
mod help;
pub(crate) mod integrate;
pub(crate) mod kernels;
pub(crate) mod linear_algebra;
mod lists;
pub(crate) mod matrices;
mod methods;
pub(crate) mod numbers;
pub(crate) mod ode;
pub(crate) mod output;
pub(crate) mod polynomials;
pub(crate) mod rules;
pub(crate) mod simplify;
pub(crate) mod solve;
mod steps;
mod substitution;
mod symbols;
mod transforms;
mod types;
mod wolfram;

use std::sync::{LazyLock, OnceLock};

use call::Call;
use cas_core::functions::{DICT, EQUAL, MATRIX};
use cas_core::{Error, Expr, Result, Syntax};
pub(crate) use lists::text_of;
use rustc_hash::{FxHashMap, FxHashSet};
pub use steps::Layout;
use types::{Count, Outcome, Type};

/// Each table with its heading in the help.
static TABLES: &[(&str, &[Command])] = &[
    ("Expressions", expressions::COMMANDS),
    ("Declarations", declare::COMMANDS),
    ("Numbers", numbers::COMMANDS),
    ("Number theory", arithmetic::COMMANDS),
    ("Polynomials", algebra::COMMANDS),
    ("Polynomials", polynomials::COMMANDS),
    ("Simplification", simplify::COMMANDS),
    ("Calculus", integrate::COMMANDS),
    ("Calculus", steps::COMMANDS),
    ("Calculus", calculus::COMMANDS),
    ("Transforms and recurrences", transforms::COMMANDS),
    ("Equations", solve::COMMANDS),
    ("Equations", ode::COMMANDS),
    ("Matrices", matrices::COMMANDS),
    ("Matrices", linear_algebra::COMMANDS),
    ("Kernels", kernels::COMMANDS),
    ("Patterns and rules", rules::COMMANDS),
    ("Output", output::COMMANDS),
    (SCRIPTS, symbols::COMMANDS),
    (SCRIPTS, lists::COMMANDS),
    (METHODS, methods::COMMANDS),
    (wolfram::HEADING, wolfram::mathematics::COMMANDS),
    (wolfram::HEADING, wolfram::lists::COMMANDS),
    (wolfram::HEADING, wolfram::control::COMMANDS),
    ("Other commands", help::COMMANDS),
];

/// Only the default syntax has the commands under these headings, and those of the second only after a dot.
const SCRIPTS: &str = "From SymPy scripts";
const METHODS: &str = "Methods";

pub(crate) struct Command {
    pub name: &'static str,
    /// Further names in the default syntax.
    pub aliases: &'static [&'static str],
    /// The names in the Wolfram syntax, the usual one first. The default name works there if there is none, or if it always has.
    wolfram: &'static [&'static str],
    help: &'static str,
    /// Statements, one a line, and the text of the last one's value. The tests run it.
    pub example: (&'static str, &'static str),
    positional: &'static [Parameter],
    keywords: &'static [Parameter],
    /// Keywords of other systems that only choose a method.
    ignored: &'static [&'static str],
    /// It changes the session and has no value, so it must be a statement of its own.
    pub is_change: bool,
    /// Its ranges bind their variables in its first argument.
    pub binds: bool,
    run: fn(&mut Call) -> Result<Expr>,
}

pub(crate) struct Parameter {
    name: &'static str,
    /// In the default syntax. Empty if there is none.
    default: &'static str,
    count: Count,
    takes_equations: bool,
    takes_settings: bool,
    is_main_variable: bool,
}

impl Parameter {
    const fn new<T: Type>(name: &'static str, default: &'static str) -> Self {
        Self {
            name,
            default,
            count: T::COUNT,
            takes_equations: T::TAKES_EQUATIONS,
            takes_settings: T::TAKES_SETTINGS,
            is_main_variable: T::IS_MAIN_VARIABLE,
        }
    }

    fn is_required(&self) -> bool {
        self.count == Count::One && self.default.is_empty()
    }
}

/// The details that follow an entry's body.
impl Command {
    const fn new<T: Outcome>(
        name: &'static str,
        help: &'static str,
        positional: &'static [Parameter],
        keywords: &'static [Parameter],
        run: fn(&mut Call) -> Result<Expr>,
    ) -> Self {
        let (aliases, wolfram, ignored, example) = (&[], &[], &[], ("", ""));
        Self {
            name,
            aliases,
            wolfram,
            help,
            example,
            positional,
            keywords,
            ignored,
            is_change: T::IS_CHANGE,
            binds: false,
            run,
        }
    }

    const fn wolfram(self, wolfram: &'static [&'static str]) -> Self {
        Self { wolfram, ..self }
    }

    const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    const fn ignoring(self, ignored: &'static [&'static str]) -> Self {
        Self { ignored, ..self }
    }

    const fn binding(self) -> Self {
        Self { binds: true, ..self }
    }

    const fn example(self, statements: &'static str, result: &'static str) -> Self {
        Self { example: (statements, result), ..self }
    }
}

impl Command {
    pub(crate) fn all() -> impl Iterator<Item = &'static Self> {
        TABLES.iter().flat_map(|(_, commands)| *commands)
    }

    /// The tables that a syntax has, each with its heading in the help.
    pub(crate) fn groups(syntax: Syntax) -> impl Iterator<Item = (&'static str, &'static [Self])> {
        let foreign = syntax.pick([wolfram::HEADING; 2], [SCRIPTS, METHODS]);
        TABLES.iter().copied().filter(move |(heading, _)| !foreign.contains(heading))
    }

    /// The commands that can be called by name.
    pub(crate) fn in_syntax(syntax: Syntax) -> impl Iterator<Item = &'static Self> {
        Self::groups(syntax).filter(|(heading, _)| *heading != METHODS).flat_map(|(_, commands)| commands)
    }

    /// A command that is only a method.
    pub(crate) fn method(name: &str) -> Option<&'static Self> {
        methods::COMMANDS.iter().find(|command| command.name == name || command.aliases.contains(&name))
    }

    /// Whether scripts have always known this name. Any later one gives way to a user's use of it.
    pub(crate) fn is_of_first_release(name: &str) -> bool {
        static NAMES: LazyLock<FxHashSet<&str>> =
            LazyLock::new(|| include_str!("first_release.txt").split_whitespace().collect());
        NAMES.contains(name)
    }

    /// Whether a user might well have chosen this name of the command for an undefined function.
    pub(crate) fn may_be_a_function_name(&self, name: &str) -> bool {
        const LONGEST: usize = 9;
        name.len() <= LONGEST && name.starts_with(char::is_lowercase) && self.name != "symbols"
    }

    pub(crate) fn takes_main_variable(&self) -> bool {
        self.positional.get(1).is_some_and(|parameter| parameter.is_main_variable)
    }

    pub(crate) fn name_in(&self, syntax: Syntax) -> &'static str {
        self.wolfram.first().filter(|_| syntax == Syntax::Wolfram).unwrap_or(&self.name)
    }

    /// Every name that the command has in a syntax. In the Wolfram one, names without a capital are left to the user.
    pub(crate) fn names(&'static self, syntax: Syntax) -> impl Iterator<Item = &'static str> {
        let has_own =
            syntax == Syntax::Sympy || self.wolfram.is_empty() || Self::is_of_first_release(self.name);
        has_own
            .then_some(self.name)
            .into_iter()
            .chain(syntax.pick(self.aliases, self.wolfram).iter().copied())
    }

    /// Of two commands with one name, the later in the tables wins.
    pub(crate) fn named(name: &str, syntax: Syntax) -> Option<&'static Self> {
        type Index = FxHashMap<&'static str, &'static Command>;
        fn index(syntax: Syntax) -> Index {
            Command::in_syntax(syntax)
                .flat_map(|command| command.names(syntax).map(move |name| (name, command)))
                .collect()
        }
        static SYMPY: LazyLock<Index> = LazyLock::new(|| index(Syntax::Sympy));
        static WOLFRAM: LazyLock<Index> = LazyLock::new(|| index(Syntax::Wolfram));
        syntax.pick(&SYMPY, &WOLFRAM).get(name).copied()
    }

    pub(crate) fn help(&self) -> &'static str {
        self.help.trim_start()
    }

    /// The call with its parameters' names and defaults.
    pub(crate) fn signature(&self) -> &'static str {
        static ALL: OnceLock<FxHashMap<(&str, &str), String>> = OnceLock::new();
        &ALL.get_or_init(|| {
            Self::all().map(|command| ((command.name, command.help), command.written())).collect()
        })[&(self.name, self.help)]
    }

    fn written(&self) -> String {
        let written = |parameter: &Parameter, is_keyword| match (parameter.count, parameter.default) {
            (Count::Any, _) => format!("{}, ...", parameter.name),
            (_, "") if is_keyword => format!("{}=...", parameter.name),
            (_, "") => parameter.name.to_owned(),
            (_, default) => format!("{}={default}", parameter.name),
        };
        let positional = self.positional.iter().map(|parameter| written(parameter, false));
        let all: Vec<_> =
            positional.chain(self.keywords.iter().map(|keyword| written(keyword, true))).collect();
        format!("{}({})", self.name, all.join(", "))
    }
}

/// `expr`, which must be a symbol to serve as a variable.
fn variable(expr: &Expr) -> Result<&Expr> {
    match expr.as_symbol() {
        Some(_) => Ok(expr),
        None => Err(Error::domain(format!("expected a variable, found {expr}"))),
    }
}

/// The only symbol of `expr`, for a call that names no variable.
fn only_variable(expr: &Expr) -> Result<Expr> {
    match expr.free_symbols()[..] {
        [only] => Ok(only.into()),
        _ => Err(Error::domain(format!("name the variable: {expr} does not have exactly one"))),
    }
}

/// The variable and the ends of `(x, low, high)`.
fn range(arg: &Expr) -> Result<[Expr; 3]> {
    let items = arg.as_items().and_then(|items| <&[Expr; 3]>::try_from(items).ok());
    items.cloned().ok_or_else(|| Error::domain(format!("expected a range (x, low, high), found {arg}")))
}

/// The arguments, with the items of each list and the entries of each matrix in its place. A dictionary gives equations.
pub(crate) fn flattened(args: &[Expr]) -> Vec<Expr> {
    let parts = |arg: &Expr| match arg.args_of(MATRIX) {
        Some(rows) => flattened(rows[0].args()),
        None if let Some(entries) = arg.args_of(DICT) => {
            entries.iter().map(|entry| EQUAL.call(entry.args())).collect()
        }
        None => arg.as_items().unwrap_or(std::slice::from_ref(arg)).to_vec(),
    };
    args.iter().flat_map(parts).collect()
}

/// The operation's value, or that on each item of a list or entry of a matrix.
fn each_item(expr: &Expr, operation: &mut dyn FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    let Some(items) = expr.as_items().or(expr.args_of(MATRIX)) else { return operation(expr) };
    let images = items.iter().map(|item| cas_core::budget::deeper(|| each_item(item, operation)));
    Ok(expr.with_args(&images.collect::<Result<Vec<_>>>()?))
}

/// A name that may be written with or without quotes.
fn plain_text(name: &Expr) -> String {
    name.as_text().map_or_else(|| name.to_string(), str::to_owned)
}
