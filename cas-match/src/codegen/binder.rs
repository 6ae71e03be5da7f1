//! Writes one pattern's program as a function: a choice becomes a loop, and failure its `continue`.

use super::{Constants, GenerateError, in_range};
use crate::constraint::Test;
use crate::pattern::MANY;
use crate::program::{Admission, Check, Instruction, Open, Slot, Take, Target};
use crate::variables::Sort;
use crate::{Laws, Matcher, Operation};

pub(super) fn write<T: Operation>(
    matcher: &Matcher<T>,
    index: usize,
    constants: &mut Constants<T>,
) -> Result<String, GenerateError> {
    let bound = vec![None; matcher.variables.names.len()];
    let mut writer = Writer { matcher, index, constants, source: String::new(), loops: 0, bound };
    if matcher.program().may_repeat {
        writer.line("let mut seen = Seen::default();");
    }
    matcher.program().code.iter().try_for_each(|instruction| writer.instruction(instruction))?;
    while writer.loops > 0 {
        writer.loops -= 1;
        writer.line("}");
    }
    writer.line("ControlFlow::Continue(())");
    let signature = format!("fn pattern_{index}(&self, term: &$TYPE, visit: Visit<'_>) -> ControlFlow<()>");
    Ok(format!("\n    {signature} {{\n{}    }}\n", writer.source))
}

/// In the source, `term` is the current term, `f0` what is left of frame 0, `p0` its parent, and `v0` the
/// value of variable 0.
struct Writer<'w, T: Operation> {
    matcher: &'w Matcher<T>,
    index: usize,
    constants: &'w mut Constants<T>,
    source: String,
    loops: usize,
    /// For each variable that is bound by now, whether its order is fixed.
    bound: Vec<Option<bool>>,
}

fn limit(count: usize) -> String {
    if count == MANY { "usize::MAX".into() } else { count.to_string() }
}

impl<T: Operation> Writer<'_, T> {
    fn line(&mut self, text: &str) {
        self.source += &format!("{}{text}\n", "    ".repeat(self.loops + 2));
    }

    fn fail(&self) -> &'static str {
        if self.loops > 0 { "continue" } else { "return ControlFlow::Continue(())" }
    }

    fn require(&mut self, condition: &str) {
        self.line(&format!("if !({condition}) {{ {} }}", self.fail()));
    }

    fn choose(&mut self, header: &str) {
        self.line(&format!("for {header} {{"));
        self.loops += 1;
    }

    fn function<'l>(&self, label: Option<&'l str>) -> Result<&'l str, GenerateError> {
        label.ok_or(GenerateError::Unlabelled(self.index))
    }

    fn instruction(&mut self, instruction: &Instruction<T>) -> Result<(), GenerateError> {
        match instruction {
            Instruction::Equal(term) => {
                let constant = self.constants.term(term);
                self.require(&format!("term == {constant}"));
            }
            Instruction::Leaf => self.require("term.head().is_none()"),
            Instruction::Test(filter) => self.require(&format!("{}(term)", self.function(filter.label())?)),
            Instruction::Bind(slot) => self.unify(*slot, "Part::Term(term)", true),
            Instruction::Check(check) => self.check(check)?,
            Instruction::Open(open) if !open.laws.has(Laws::PARTLY_COMMUTATIVE) => self.open(open),
            Instruction::Next(frame) => {
                self.line(&format!(
                    "let Some((term, f{frame})) = f{frame}.split_first() else {{ {} }};",
                    self.fail()
                ));
            }
            Instruction::Pick { frame, .. } => {
                self.choose(&format!("(at, term) in runtime::picks(&f{frame})"));
                self.line(&format!("let f{frame} = runtime::without(&f{frame}, at);"));
            }
            Instruction::Run(take) | Instruction::Deal(take) => self.take(take)?,
            Instruction::Close(frame) => self.require(&format!("f{frame}.is_empty()")),
            Instruction::Accept => self.accept(),
            _ => return Err(GenerateError::Unsupported(self.index)),
        }
        Ok(())
    }

    fn unify(&mut self, slot: Slot, value: &str, is_ordered: bool) {
        let Some(was_ordered) = self.bound[slot] else {
            self.bound[slot] = Some(is_ordered);
            return self.line(&format!("let v{slot} = {value};"));
        };
        self.line(&format!("let again = {value};"));
        self.require(&format!("v{slot}.agrees_with(&again)"));
        if is_ordered && !was_ordered {
            self.bound[slot] = Some(true);
            self.line(&format!("let v{slot} = again;"));
        }
    }

    fn check(&mut self, check: &Check<T>) -> Result<(), GenerateError> {
        let function = self.function(check.constraint.label())?;
        let is_sequence = |slot: Slot| self.matcher.variables.usage[slot].sort == Sort::Sequence;
        let condition = match (&check.constraint.test, &check.slots[..]) {
            (Test::Filter(_), &[slot]) if is_sequence(slot) => {
                format!("v{slot}.sequence().iter().all(|arg| {function}(arg))")
            }
            (_, slots) => {
                let read = |&slot: &Slot| {
                    format!("v{slot}.{}()", if is_sequence(slot) { "sequence" } else { "term" })
                };
                format!("{function}({})", slots.iter().map(read).collect::<Vec<_>>().join(", "))
            }
        };
        self.require(&condition);
        Ok(())
    }

    fn open(&mut self, open: &Open<T>) {
        let (frame, head) = (open.frame, self.constants.head(&open.head));
        if open.wraps_others {
            self.choose(&format!("f{frame} in runtime::readings(term, {head}, {})", open.wraps_own));
        } else {
            self.require(&format!("term.head().as_ref() == Some({head})"));
            self.line(&format!("let f{frame} = term.children();"));
        }
        self.require(&in_range(&format!("f{frame}.len()"), open.min, open.max));
        self.line(&format!("let p{frame} = term;"));
        if open.laws.has(Laws::COMMUTATIVE) {
            self.line(&format!("let f{frame}: Bag<'_, $TYPE> = f{frame}.iter().collect();"));
        }
    }

    /// The test of a term `arg` that `admission` stands for.
    fn admits(&self, admission: &Admission<T>) -> Result<String, GenerateError> {
        let calls =
            admission.filters.iter().map(|filter| Ok(format!("{}(arg)", self.function(filter.label())?)));
        let calls = calls.collect::<Result<Vec<_>, _>>()?;
        Ok(if calls.is_empty() { "true".into() } else { calls.join(" && ") })
    }

    fn take(&mut self, take: &Take<T>) -> Result<(), GenerateError> {
        let (frame, is_ordered) = (take.frame, !take.laws.has(Laws::COMMUTATIVE));
        let share = format!(
            "Share {{ min: {}, max: {}, later: ({}, {}), copies: {}, greedy: {} }}",
            take.min,
            limit(take.max),
            take.later.0,
            limit(take.later.1),
            take.copies,
            take.greedy
        );
        let admits = self.admits(&take.admission)?;
        let (slot, default) = match &take.target {
            Target::Nothing => (None, None),
            Target::Term(slot, default) => (Some(*slot), default.as_ref()),
            Target::Sequence(slot) => (Some(*slot), None),
            Target::Frame(_) => return Err(GenerateError::Unsupported(self.index)),
        };
        let default = default.map_or("None".into(), |term| format!("Some({})", self.constants.term(term)));
        let ways = match slot.filter(|&slot| self.bound[slot].is_some() && !take.greedy) {
            _ if is_ordered => format!("prefixes(f{frame}, |arg| {admits})"),
            Some(slot) => format!("removals(&f{frame}, p{frame}, &v{slot}, {default}, |arg| {admits})"),
            None => {
                let heirs = take.heirs.iter().flatten().map(|heir| self.admits(heir));
                let heirs =
                    heirs.chain([Ok(take.heirs.is_none().to_string())]).collect::<Result<Vec<_>, _>>()?;
                format!("subsets(&f{frame}, |arg| {admits}, |arg| {})", heirs.join(" || "))
            }
        };
        self.choose(&format!("(taken, f{frame}) in ({share}).{ways}"));
        if is_ordered && slot.is_some() {
            self.line("let taken: Bag<'_, $TYPE> = taken.iter().collect();");
        }
        match take.target {
            Target::Term(slot, _) => {
                self.unify(slot, &format!("Part::of(p{frame}, &taken, {default})"), true)
            }
            Target::Sequence(slot) => {
                self.unify(slot, &format!("Part::Sequence(&taken, {is_ordered})"), is_ordered)
            }
            _ => {}
        }
        Ok(())
    }

    fn accept(&mut self) {
        let names = self.matcher.variables.visible().iter().enumerate();
        let values: Vec<_> = names.map(|(slot, name)| format!("({name:?}, &v{slot})")).collect();
        self.line(&format!("let values = [{}];", values.join(", ")));
        if self.matcher.program().may_repeat {
            self.require("seen.is_new(Found::new(&values))");
        }
        self.line(&format!("visit({}, Found::new(&values))?;", self.index));
    }
}
