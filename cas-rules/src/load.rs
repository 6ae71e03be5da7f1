//! Reads packs into a rule set, and reports every fault with its file and line.

use std::ops::Range;
use std::sync::Arc;

use cas_core::syntax::{Ast, Node};
use cas_core::{Error, ErrorKind, Expr, Func, Function, Result, Syntax, budget};
use cas_match::{Constraint, Filter, Form, Pattern};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{Compiler, PatternScope, Slot, from_expr};
use crate::layout::{Clause, Entry};
use crate::left::{EARLIER, OTHERS};
use crate::template::{Body, Frame, Statement, Template};
use crate::{Rule, RuleSet, layout};

/// The newest version of the pack format. A pack without a `format` line has version 1.
const FORMAT: u32 = 1;

impl RuleSet {
    /// Adds the rules of `packs`, each a name and a text, after those that are there.
    ///
    /// The error lists every fault as `name:line: cause`; the sound rules are added all the same.
    pub fn load(&mut self, packs: &[(&str, &str)]) -> Result<()> {
        let entries: Vec<Vec<Entry>> = packs.iter().map(|(_, text)| layout::entries(text)).collect();
        // Functions are declared first, so that packs may call each other's.
        self.functions.extend(declared_functions(packs, &entries));
        self.load_entries(packs, &entries)
    }

    pub(crate) fn load_entries(&mut self, packs: &[(&str, &str)], entries: &[Vec<Entry>]) -> Result<()> {
        let (mut faults, mut shared) = (Vec::new(), FxHashMap::default());
        for ((name, text), entries) in packs.iter().zip(entries) {
            let (filters, names) = (FxHashMap::default(), FxHashSet::default());
            let mut loader = Loader {
                rules: self,
                text,
                filters,
                names,
                symbols: Vec::new(),
                shared: &mut shared,
                place: ((*name).into(), 0),
            };
            let (mut counted, mut line) = (0, 1);
            for entry in entries {
                line += text[counted..entry.span.start].bytes().filter(|byte| *byte == b'\n').count();
                (counted, loader.place.1) = (entry.span.start, line);
                if let Err(fault) = budget::guard(|| loader.entry(entry)) {
                    let at = fault.span().map_or(entry.span.start, |span| span.start);
                    let place = at + text[at..entry.span.end].find(|c: char| !c.is_whitespace()).unwrap_or(0);
                    let before = &text.as_bytes()[..place.min(entry.span.end - 1)];
                    let line = before.iter().filter(|byte| **byte == b'\n').count() + 1;
                    faults.push(format!("{name}:{line}: {fault}"));
                }
            }
        }
        if faults.is_empty() { Ok(()) } else { Err(Error::new(ErrorKind::Parse, faults.join("\n"))) }
    }

    /// Adds the rule `left -> right`. In `right`, a wildcard's name stands for its value.
    pub fn add(&mut self, name: &str, left: &Expr, right: &Expr) -> Result<()> {
        let (pattern, slots) = self.left_side(left, &|_, wildcard| wildcard)?;
        let body = Body { statements: Vec::new(), sources: Vec::new(), right: from_expr(right, &slots) };
        self.push(name, "", left.clone(), pattern, &slots, body).map(drop)
    }

    fn push(
        &mut self,
        name: &str,
        explanation: &str,
        left: Expr,
        pattern: Pattern<Expr>,
        slots: &[Slot],
        mut body: Body,
    ) -> Result<&mut Rule> {
        let splice = |name| slots.iter().position(|slot| slot.name == name).map(Template::Splice);
        if let (Some(others), Form::Op(&func)) = (splice(OTHERS), unconditional(&pattern).form()) {
            body.right =
                Template::Apply(func, splice(EARLIER).into_iter().chain([body.right, others]).collect());
        }
        let variables = slots.iter().map(|slot| slot.name.clone()).collect();
        self.replacer
            .add(cas_match::Rule::deferred(name, pattern))
            .map_err(|fault| Error::domain(fault.to_string()))?;
        let (name, explanation, place) = (name.into(), explanation.into(), Default::default());
        Ok(self.rules.push_mut(Rule { name, explanation, left, variables, body, place, guards: Vec::new() }))
    }
}

pub(crate) fn declared_functions(packs: &[(&str, &str)], entries: &[Vec<Entry>]) -> Vec<Function> {
    let texts = packs
        .iter()
        .zip(entries)
        .flat_map(|((_, text), entries)| entries.iter().map(|entry| &text[entry.span.clone()]));
    texts.filter_map(|entry| directive(entry, "function")).flat_map(names).map(Function::undefined).collect()
}

fn unconditional(pattern: &Pattern<Expr>) -> &Pattern<Expr> {
    if let Form::When = pattern.form() { &pattern.parts()[0] } else { pattern }
}

fn directive<'a>(entry: &'a str, word: &str) -> Option<&'a str> {
    entry
        .strip_prefix(word)
        .filter(|rest| rest.starts_with([' ', '\t']) && !rest.trim_start().starts_with(':'))
}

fn names(list: &str) -> impl Iterator<Item = &str> {
    let uncommented = list.lines().flat_map(|line| line.split('#').next());
    uncommented.flat_map(|line| line.split(',')).map(str::trim).filter(|name| !name.is_empty())
}

struct Loader<'a> {
    rules: &'a mut RuleSet,
    text: &'a str,
    /// The pack's name, and the line of the entry.
    place: (Arc<str>, usize),
    /// What `given` has said of wildcards by name.
    filters: FxHashMap<&'a str, Filter<Expr>>,
    names: FxHashSet<&'a str>,
    /// The ordinary symbols that any rule may name.
    symbols: Vec<&'a str>,
    /// Conditions by their text and variables, so that the net tests each once.
    shared: &'a mut FxHashMap<(String, Vec<Slot>), Constraint<Expr>>,
}

impl<'a> Loader<'a> {
    fn entry(&mut self, entry: &Entry) -> Result<()> {
        let text: &'a str = &self.text[entry.span.clone()];
        if let Some(version) = directive(text, "format") {
            return match names(version).next().and_then(|version| version.parse().ok()) {
                Some(1..=FORMAT) => Ok(()),
                _ => {
                    Err(Error::unsupported(format!("this version of cas reads packs up to format {FORMAT}")))
                }
            };
        }
        if let Some(symbols) = directive(text, "symbols") {
            self.symbols.extend(names(symbols));
            return Ok(());
        }
        if directive(text, "function").is_some() {
            return Ok(());
        }
        let malformed = || Error::domain("expected a rule").with_hint("write `name: left -> right`");
        let (label, _) = text.split_once(':').ok_or_else(malformed)?;
        let rest = entry.span.start + label.len() + 1..entry.span.end;
        match directive(label, "given") {
            Some(wildcards) => self.given(wildcards, rest),
            None if label.is_empty() || !label.trim().chars().all(layout::is_name_part) => Err(malformed()),
            None if !self.names.insert(label.trim()) => {
                Err(Error::domain(format!("there is already a rule `{label}`")))
            }
            None => self.rule(label.trim(), &entry.explanation(self.text), rest),
        }
    }

    /// Runs `work` on the parsed clause, and moves the place of an error from the clause to the pack.
    fn clause<T>(text: &str, span: &Range<usize>, work: impl FnOnce(&Ast) -> Result<T>) -> Result<T> {
        let ast = Ast::parse(&text[span.clone()], Syntax::Sympy);
        ast.and_then(|ast| work(&ast.ok_or_else(|| Error::domain("expected an expression"))?)).map_err(
            |error| {
                let at = span.start + error.span().map_or(0, |place| place.start);
                Error::parse(at..at, error.to_string())
            },
        )
    }

    fn given(&mut self, wildcards: &'a str, condition: Range<usize>) -> Result<()> {
        let filter = Self::clause(self.text, &condition, |ast| self.rules.filter(ast))?;
        let filter = filter.labelled(self.text[condition].trim());
        self.filters.extend(names(wildcards).map(|name| (name, filter.clone())));
        Ok(())
    }

    fn rule(&mut self, name: &str, explanation: &str, span: Range<usize>) -> Result<()> {
        let clauses = layout::clauses(self.text, span)?;
        let left = Self::clause(self.text, &clauses[0].1, |ast| {
            ast.evaluate(&mut PatternScope { rules: self.rules, unnamed: 0 })
        })?;
        let (mut pattern, wildcards) =
            self.rules.left_side(&left, &|name, wildcard| match self.filters.get(name) {
                Some(filter) => wildcard.filter(filter.clone()).greedy(),
                None => wildcard,
            })?;
        let symbols = |name: &str| {
            self.symbols.contains(&name)
                || left.any(|part| part.as_symbol().is_some_and(|symbol| symbol.name() == name))
        };
        let (mut slots, mut statements, mut sources) = (wildcards.clone(), Vec::new(), Vec::new());
        let given = |slot: &Slot| Some(format!("{}: {}", slot.name, self.filters.get(&*slot.name)?.label()?));
        let mut guards: Vec<String> = wildcards.iter().filter_map(given).collect();
        let source =
            |span: &Range<usize>| self.text[span.clone()].split('#').next().unwrap_or_default().trim();
        for (kind, span) in clauses.iter().filter(|(kind, _)| matches!(kind, Clause::If | Clause::Let)) {
            let compiler = Compiler { rules: self.rules, slots: &slots, symbols: &symbols };
            if *kind == Clause::Let {
                let (names, statement) = Self::clause(self.text, span, |ast| definition(ast, &compiler))?;
                slots.extend(names.into_iter().map(|name| Slot {
                    name,
                    is_sequence: false,
                    is_callable: false,
                }));
                statements.push(statement);
                sources.push(format!("the definition {}", source(span)));
                continue;
            }
            let text = self.text[span.clone()].trim();
            let words: Vec<&str> =
                text.split(|c| !layout::is_name_part(c)).map(|word| word.trim_end_matches('_')).collect();
            let used: Vec<Slot> = slots.iter().filter(|slot| words.contains(&&*slot.name)).cloned().collect();
            // A condition that follows a definition waits for it, which may be a cheaper test.
            if statements.is_empty() && !used.is_empty() {
                let key = (text.to_owned(), used);
                if !self.shared.contains_key(&key) {
                    let own = Compiler { slots: &key.1, ..compiler };
                    let (test, count) =
                        (Self::clause(self.text, span, |ast| condition(ast, &own))?, key.1.len());
                    if test.is_pure() {
                        let holds = Constraint::new(key.1.iter().map(|slot| &slot.name), move |values| {
                            test.truth(&mut Frame::new(values, count, None)) == Some(true)
                        });
                        self.shared.insert(key.clone(), holds.labelled(source(span)));
                    }
                }
                if let Some(constraint) = self.shared.get(&key) {
                    pattern = pattern.when(constraint.clone());
                    guards.push(key.0);
                    continue;
                }
            }
            sources.push(format!("the condition {}", source(span)));
            statements
                .push(Statement::Require(Self::clause(self.text, span, |ast| condition(ast, &compiler))?));
        }
        let compiler = Compiler { rules: self.rules, slots: &slots, symbols: &symbols };
        let (_, span) = clauses.iter().find(|(kind, _)| *kind == Clause::Right).unwrap_or(&clauses[0]);
        let right = Self::clause(self.text, span, |ast| compiler.template(ast, false))?;
        let rule = self.rules.push(
            name,
            explanation,
            left.clone(),
            pattern,
            &wildcards,
            Body { statements, sources, right },
        )?;
        (rule.place, rule.guards) = (self.place.clone(), guards);
        Ok(())
    }
}

pub(crate) fn condition(ast: &Ast, compiler: &Compiler) -> Result<Template> {
    fn unknown_test(template: &Template) -> Option<Function> {
        match template {
            Template::Apply(Func::Function(function), _) if function.is_undefined() => Some(*function),
            Template::Control(_, parts) => parts.iter().find_map(unknown_test),
            _ => None,
        }
    }
    let template = compiler.template(ast, true)?;
    unknown_test(&template)
        .map_or(Ok(template), |test| Err(Error::domain(format!("there is no test `{}`", test.name()))))
}

/// `name = value` or `[name, ...] = list`.
fn definition(ast: &Ast, compiler: &Compiler) -> Result<(Vec<String>, Statement)> {
    let malformed = || Error::domain("write `let name = value` or `let [a, b] = list`");
    let Node::Assign(target, value) = &ast.node else { return Err(malformed()) };
    let value = compiler.template(value, false)?;
    match &target.node {
        Node::Name(name) => Ok((vec![name.clone()], Statement::Define(value))),
        Node::Apply(Func::Function(_), items) => {
            let names: Option<Vec<String>> =
                items.iter().map(|item| item.as_name().map(str::to_owned)).collect();
            Ok((names.ok_or_else(malformed)?, Statement::Unpack(items.len(), value)))
        }
        _ => Err(malformed()),
    }
}
