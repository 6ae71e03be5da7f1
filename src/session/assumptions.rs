//! Assumptions that no symbol carries: those of one call in the Wolfram language, and those on a function's values.

use cas_core::functions::{AND, GREATER, GREATER_EQUAL, LESS, LESS_EQUAL, OR, UNEQUAL};
use cas_core::syntax::Ast;
use cas_core::{Assumptions, Expr, Function, Property, Result, Symbol, Syntax, View};
use cas_rules::context;

use super::{Evaluator, Session};

/// The operations that look at their arguments' values one point at a time, besides the table's functions.
const POINTWISE: [&str; 11] =
    ["Pow", "sqrt", "ask", "simplify", "Eq", "Ne", "Lt", "Le", "Gt", "Ge", "logcombine"];

impl Session {
    /// The operation's value, where it knows what was declared of functions. Their calls are symbols to it.
    pub(crate) fn pointwise(
        &self,
        name: &str,
        args: &[Expr],
        operation: impl FnOnce(&[Expr]) -> Result<Expr>,
    ) -> Result<Expr> {
        let is_numeric = |own: &Function| own.family() != cas_core::functions::Family::Other;
        if self.function_assumptions.is_empty()
            || !(POINTWISE.contains(&name) || Function::named(name, Syntax::Sympy).iter().any(is_numeric))
        {
            return operation(args);
        }
        let mut back: Vec<(Expr, Expr)> = Vec::new();
        let mut hidden = |part: &Expr| match part.view() {
            View::Call(function, _) if function.is_undefined() => {
                let symbol =
                    Symbol::new(function.name()).assuming(*self.function_assumptions.get(function.name())?);
                let place = back.iter().position(|pair| pair.1 == *part).unwrap_or(back.len());
                back.extend(
                    (place == back.len()).then(|| (symbol.private(place as u32).into(), part.clone())),
                );
                Some(back[place].0.clone())
            }
            // A call may depend on a variable that is bound here.
            View::Call(function, _) if !is_numeric(&function) && !POINTWISE.contains(&function.name()) => {
                Some(part.clone())
            }
            _ => None,
        };
        let args: Vec<Expr> = args.iter().map(|arg| arg.replace(&mut hidden)).collect();
        Ok(operation(&args)?.subs_all(&back))
    }
}

/// What follows for single symbols from a condition. False if that is less than it says.
fn read(condition: &Expr, facts: &mut Vec<(Symbol, Property)>) -> bool {
    let View::Call(head, parts) = condition.view() else { return *condition == true.into() };
    let (low, high, is_strict) = match parts {
        _ if head == AND || condition.as_items().is_some() => {
            return parts.iter().filter(|part| !read(part, facts)).count() == 0;
        }
        [members, set] if head.name() == "Element" => {
            let sets = [
                ("Reals", Property::Real),
                ("Integers", Property::Integer),
                ("PositiveReals", Property::Positive),
            ];
            let Some((_, property)) = sets.into_iter().find(|row| row.0 == set.to_string()) else {
                return false;
            };
            let members = members.as_items().or(members.args_of(OR)).unwrap_or(std::slice::from_ref(members));
            facts.extend(members.iter().filter_map(|member| Some((member.as_symbol()?, property))));
            return members.iter().all(|member| member.as_symbol().is_some());
        }
        [x, zero]
            if head == UNEQUAL
                && zero.is_zero()
                && let Some(symbol) = x.as_symbol() =>
        {
            facts.push((symbol, Property::Nonzero));
            return true;
        }
        [a, b] if head == LESS || head == LESS_EQUAL => (a, b, head == LESS),
        [a, b] if head == GREATER || head == GREATER_EQUAL => (b, a, head == GREATER),
        _ => return false,
    };
    let sides = [
        (high, low.clone(), Property::Positive, Property::Nonnegative),
        (low, -high, Property::Negative, Property::Nonpositive),
    ];
    for (x, bound, strict, weak) in sides {
        facts.extend(x.as_symbol().map(|symbol| match bound.is(Property::Nonnegative).is_yes() {
            true if is_strict || bound.is(Property::Positive).is_yes() => (symbol, strict),
            true => (symbol, weak),
            false => (symbol, Property::Real),
        }));
    }
    [(low, high), (high, low)].iter().any(|(x, bound)| x.as_symbol().is_some() && bound.is_zero())
}

impl Evaluator<'_> {
    /// The value of `work` where the condition holds.
    pub(crate) fn assuming(
        &mut self,
        condition: &Ast,
        work: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let (condition, mut facts) = (condition.evaluate(self)?, Vec::new());
        if !read(&condition, &mut facts) {
            context::hint(format!(
                "of {} only the signs of single symbols are used",
                condition.to_text(self.syntax)
            ));
        }
        let mut there: Vec<(Expr, Expr)> = Vec::new();
        for (symbol, _) in &facts {
            let own = facts.iter().filter(|fact| fact.0 == *symbol);
            let all = own.map(|fact| fact.1).try_fold(symbol.assumptions(), Assumptions::and);
            let all = all.ok_or_else(|| {
                cas_core::Error::domain(format!("the assumptions on {symbol} contradict each other"))
            })?;
            there.push(((*symbol).into(), symbol.assuming(all).into()));
        }
        let back: Vec<(Expr, Expr)> = there.iter().map(|(old, new)| (new.clone(), old.clone())).collect();
        let inner = self.locals.iter().map(|(name, value)| (name.clone(), value.subs_all(&there)));
        let locals: Vec<_> = inner.collect();
        let outer = (std::mem::replace(&mut self.locals, locals), self.rebound.clone());
        self.rebound.iter_mut().for_each(|(_, value)| *value = value.subs_all(&there));
        self.rebound.extend(there);
        let value = work(self);
        (self.locals, self.rebound) = outer;
        for form in self.solutions.iter_mut().flat_map(|found| [&mut found.plain, &mut found.labelled]) {
            *form = form.subs_all(&back);
        }
        Ok(value?.subs_all(&back))
    }
}
