//! The statement interpreter.

mod advice;
mod aliases;
mod assumptions;
mod binding;
mod evaluator;
mod forms;
mod functions;
mod hints;
mod loose;
mod modules;
mod packs;
mod statements;
mod threading;
mod topics;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

pub(crate) use advice::nearest;
pub(crate) use aliases::renamed;
use cas_core::functions::EQUAL;
use cas_core::syntax::{ANSWER, Ast, Form, Node};
use cas_core::{Assumptions, Error, Expr, Func, Function, Result, Syntax, budget};
use cas_linalg::{Kernels, Plan};
use cas_rules::{Context, RuleSet, context};
pub(crate) use evaluator::{Evaluator, Labelled, shallow};
use functions::Definition;
pub(crate) use functions::{applied, function_name, function_value, is_callable};
pub(crate) use hints::cure;
use statements::Outcome;
pub(crate) use threading::as_lists;
pub use topics::Topic;

use crate::commands::{Command, Layout};

/// Runs statements and remembers what they define. A failed statement changes nothing.
#[derive(Clone, Default)]
pub struct Session {
    pub(crate) syntax: Syntax,
    pub(crate) layout: Layout,
    /// Assigned values, and declared symbols under their names.
    pub(crate) values: BTreeMap<String, Expr>,
    /// The labelled forms of the values that came from solving.
    solutions: BTreeMap<String, Labelled>,
    /// The names that `import` has given to modules.
    modules: BTreeSet<String>,
    /// What is declared of the values of undefined functions.
    pub(crate) function_assumptions: BTreeMap<String, Assumptions>,
    definitions: BTreeMap<String, Arc<Definition>>,
    pub(crate) operations: BTreeMap<String, Function>,
    extensions: BTreeMap<&'static str, Extension>,
    /// The names and texts of the user's packs.
    packs: Vec<(String, String)>,
    /// The user's packs, for rewriting.
    pub(crate) rules: Arc<RuleSet>,
    /// Where groups of built-in packs are read from, if not from the program.
    rule_folders: Vec<(String, PathBuf)>,
    context: Context,
    definitions_read_answer: bool,
    /// The user's packs before the built-in one, if they describe kernels.
    kernels: Option<Arc<Kernels>>,
    /// The plans made so far, under their listings.
    pub(crate) plans: Arc<Mutex<HashMap<Expr, Arc<Plan>>>>,
}

/// A command that the program has added.
#[derive(Clone)]
struct Extension {
    signature: &'static str,
    help: &'static str,
    run: Arc<Operation>,
}

type Operation = dyn Fn(&[Expr]) -> Result<Expr> + Send + Sync;

/// All that a statement has to say.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reply {
    /// Its value, if it has one. What it printed comes as text.
    pub value: Result<Option<Expr>>,
    /// Remarks on the statement or its value, apart from an error's own.
    pub hints: Vec<String>,
    /// If the value came from solving, the same with each root beside its unknown: `[{x: -2}, {x: 2}]`.
    pub labelled: Option<Expr>,
}

impl Session {
    /// A session in the default syntax.
    pub fn new() -> Self {
        Self::default()
    }

    /// The syntax in which statements are read.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// Changes the syntax in which statements are read.
    pub fn set_syntax(&mut self, syntax: Syntax) {
        self.syntax = syntax;
    }

    /// Changes how `steps` writes a derivation when it is given no format.
    pub fn set_layout(&mut self, layout: Layout) {
        self.layout = layout;
    }

    /// Adds a command that `run` works out from the values of its arguments. `signature` is its call, such
    /// as `"double(x)"`, and `help` one sentence on it.
    pub fn add_command(
        &mut self,
        signature: &'static str,
        help: &'static str,
        run: impl Fn(&[Expr]) -> Result<Expr> + Send + Sync + 'static,
    ) {
        let name = signature.split('(').next().unwrap_or_default();
        self.extensions.insert(name, Extension { signature, help, run: Arc::new(run) });
    }

    /// The value of any command or function, or of one that a statement has defined, on these arguments.
    /// A keyword is given as the equation of its name and its value. An undeclared symbol stands for the
    /// session's [`symbol`](Self::symbol) of its name.
    pub fn call(&self, name: &str, args: &[Expr]) -> Result<Expr> {
        let tree = |node| Ast { span: 0..0, node };
        let declared = |part: &Expr| {
            let name = part.as_symbol()?.name();
            Some(self.symbol(name)).filter(|own| {
                *part == Expr::symbol(name) && own.as_symbol().is_some_and(|own| own.name() == name)
            })
        };
        let literal = |value: &Expr| tree(Node::Literal(value.replace(declared)));
        let argument = |arg: &Expr| match arg.args_of(EQUAL) {
            Some(sides) => tree(Node::Apply(Func::Function(EQUAL), sides.iter().map(literal).collect())),
            None => literal(arg),
        };
        let args = args.iter().map(argument).collect();
        let value = budget::guard(|| self.evaluate(&tree(Node::Call(name.to_owned(), args))));
        value.map_err(|error| Error::new(error.kind(), error.to_string()))
    }

    /// The names that have been assigned, declared or defined.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let all = self.values.keys().chain(self.definitions.keys()).chain(self.operations.keys());
        all.map(String::as_str).filter(|name| !name.contains(' '))
    }

    /// The symbol that statements mean by `name`, with all that is declared of it. `Expr::symbol(name)` knows
    /// nothing of that, and so is another symbol.
    pub fn symbol(&self, name: &str) -> Expr {
        self.get(name)
            .filter(|value| value.as_symbol().is_some())
            .cloned()
            .unwrap_or_else(|| Expr::symbol(name))
    }

    /// Runs one statement and returns its value, if it has one. Bound it with [`crate::Budget::run`].
    pub fn execute(&mut self, statement: &str) -> Result<Option<Expr>> {
        self.respond(statement).value
    }

    /// Like [`execute`](Self::execute), with the hints that a calculator would show.
    pub fn respond(&mut self, statement: &str) -> Reply {
        let (outcome, hints) = context::with_hints(|| {
            budget::guard(|| match Ast::parse(statement, self.syntax)? {
                Some(ast) if matches!(ast.node, Node::Form(Form::Sequence, _)) => {
                    let mut next = self.clone();
                    next.perform(ast, statement).inspect(|_| *self = next)
                }
                ast => ast.map_or(Ok(Outcome::default()), |ast| self.perform(ast, statement)),
            })
        });
        self.definitions_read_answer |=
            outcome.as_ref().is_ok_and(|own| own.value.is_none()) && reads_answer(statement);
        self.reply(statement, outcome, hints)
    }

    /// The value of a statement that assigns and declares nothing. Threads can share a session for this.
    pub fn query(&self, statement: &str) -> Result<Option<Expr>> {
        self.respond_to_query(statement).value
    }

    /// Like [`query`](Self::query), with the hints that a calculator would show.
    pub fn respond_to_query(&self, statement: &str) -> Reply {
        let (outcome, hints) = context::with_hints(|| {
            budget::guard(|| match Ast::parse(statement, self.syntax)? {
                Some(ast) if self.changes_session(&ast) => {
                    Err(Error::domain("a query cannot assign or declare").at(ast.span.clone()))
                }
                ast => {
                    ast.map_or(Ok(Outcome::default()), |ast| self.outcome_of(&self.prepared(ast, statement)?))
                }
            })
        });
        self.reply(statement, outcome, hints)
    }

    /// Makes the value of a query the last value, as if the statement had been executed.
    pub fn adopt(&mut self, reply: Reply) {
        let outcome =
            Outcome { value: reply.value.ok().flatten(), labelled: reply.labelled, ..Outcome::default() };
        if let Some(value) = outcome.value.as_ref().filter(|value| value.as_text().is_none()) {
            self.bind(ANSWER, value.clone(), outcome.solutions());
        }
    }

    fn reply(&self, statement: &str, outcome: Result<Outcome>, mut hints: Vec<String>) -> Reply {
        let labelled = outcome.as_ref().ok().and_then(|outcome| outcome.labelled.clone());
        let shown = |Outcome { value, mut printed, .. }| {
            if printed.is_empty() {
                return Ok(value);
            }
            printed.extend(budget::guard(|| {
                Ok(value.map(|value| crate::commands::text_of(&value, self.syntax)))
            })?);
            Ok(Some(Expr::text(&printed.join("\n"))))
        };
        let value = outcome.and_then(shown).map_err(|error| advice::advise(error, statement, self));
        hints.retain(|hint| value.as_ref().err().and_then(Error::hint) != Some(hint));
        Reply { value, hints, labelled }
    }

    /// Remarks on a statement that is well formed but may not mean what it seems to, such as `e^x`.
    /// It is not run, so these are only some of a [`Reply`]'s.
    pub fn hints(&self, statement: &str) -> Vec<String> {
        let prepare =
            || Ast::parse(statement, self.syntax)?.map(|ast| self.prepared(ast, statement)).transpose();
        context::with_hints(|| budget::guard(prepare)).1
    }

    /// Whether a statement assigns and declares nothing and does not read `ans`, so that
    /// [`query`](Self::query) can run it beside others of its kind.
    pub fn is_independent(&self, statement: &str) -> bool {
        let is_named =
            |command: &'static Command| command.names(self.syntax).any(|name| statement.contains(name));
        let is_suspect = statement.contains(['=', ';'])
            || ["import", "from", "var", "clear"].iter().any(|word| statement.contains(word))
            || Command::all().filter(|command| command.is_change).any(is_named);
        let changes = || {
            let ast = budget::guard(|| Ast::parse(statement, self.syntax));
            ast.ok().flatten().is_some_and(|ast| self.changes_session(&ast))
        };
        !(reads_answer(statement) || self.definitions_read_answer || (is_suspect && changes()))
    }

    /// Gives `name` a value, as an assignment does.
    pub fn set(&mut self, name: &str, value: Expr) {
        self.values.insert(name.to_owned(), value);
    }

    /// The value that `name` was assigned, or the symbol that it was declared to be.
    pub fn get(&self, name: &str) -> Option<&Expr> {
        self.values.get(name)
    }

    /// Takes away a name's value, declaration and definition.
    pub(crate) fn forget(&mut self, name: &str) {
        self.values.remove(name);
        self.solutions.remove(name);
        self.definitions.remove(name);
        self.operations.retain(|own, function| own != name || !function.is_undefined());
    }

    /// The parameters, if the user has defined a function of this name.
    pub(crate) fn parameters_of(&self, name: &str) -> Option<Vec<&str>> {
        self.definitions.get(name).map(|definition| definition.parameters())
    }

    /// A command that the program has added. In the Wolfram syntax its name may have a capital.
    fn extension(&self, name: &str) -> Option<&Extension> {
        let capitalised = || {
            self.extensions
                .iter()
                .find(|(own, _)| own.eq_ignore_ascii_case(name) && own.get(1..) == name.get(1..))
        };
        self.extensions
            .get(name)
            .or_else(|| Some(capitalised().filter(|_| self.syntax == Syntax::Wolfram)?.1))
    }

    /// Whether the left side of one of the user's rules calls an undefined function of this name.
    fn has_rules_for(&self, name: &str) -> bool {
        let is_call = |part: &Expr| matches!(part.func(), Some(Func::Function(own)) if own.is_undefined() && own.name() == name);
        self.rules.rules().any(|rule| rule.left().any(is_call))
    }

    /// Whether `name` is a function with a formula or an entry.
    fn knows_function(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
            || self.operations.contains_key(name)
            || !Function::named(name, self.syntax).is_empty()
    }

    /// Whether a call of `name` is more than one of an undefined function.
    fn knows(&self, name: &str) -> bool {
        self.knows_function(name)
            || self.extension(name).is_some()
            || Command::named(name, self.syntax).is_some()
            || self.syntax.pick(
                name == "var" || aliases::exists(name),
                cas_core::syntax::wolfram::HEADS.contains(&name),
            )
    }

    pub(crate) fn kernels(&self) -> &Kernels {
        self.kernels.as_deref().unwrap_or_else(|| Kernels::standard())
    }

    pub(crate) fn evaluate(&self, ast: &Ast) -> Result<Expr> {
        self.context.run(|| evaluator::shallow(ast.evaluate(&mut Evaluator::new(self))?))
    }
}

fn reads_answer(statement: &str) -> bool {
    statement.contains('%')
        || statement.contains(ANSWER)
            && statement.split(|c: char| !c.is_alphabetic()).any(|word| word == ANSWER)
}
