//! From an expression with wildcards to a pattern. Calls such as `either(p, q)` write the further forms.

use cas_match::{Filter, Pattern};

use super::{WildcardKind, wildcard};
use crate::functions::RULE;
use crate::{Error, Expr, Func, Result, budget};

/// The names of the forms, each with the way to write it.
const FORMS: [(&str, &str); 10] = [
    ("either", "either(pattern, ...)"),
    ("both", "both(pattern, ...)"),
    ("except", "except(pattern)"),
    ("named", "named(name_, pattern)"),
    ("inside", "inside(context_, pattern)"),
    ("sequence", "sequence(pattern, ...)"),
    ("repeated", "repeated(pattern), repeated(pattern, least) or repeated(pattern, least, most)"),
    ("ordered", "ordered(factor, ...)"),
    ("each", "each(pattern, test)"),
    ("default", "default(name_, value) or default(key -> name_, value)"),
];

pub(super) struct Converter<'a> {
    pub refine: &'a dyn Fn(&str, Pattern<Expr>) -> Pattern<Expr>,
    pub test: &'a dyn Fn(&Expr) -> Result<Filter<Expr>>,
}

fn undefined_name(expr: &Expr) -> Option<&'static str> {
    match expr.func()? {
        Func::Function(function) if function.is_undefined() => Some(function.name()),
        _ => None,
    }
}

fn is_special(expr: &Expr) -> bool {
    let is_form = |name| wildcard(name).is_some() || FORMS.iter().any(|form| form.0 == name);
    expr.as_wildcard().is_some() || undefined_name(expr).is_some_and(is_form)
}

impl Converter<'_> {
    /// `identity` is the default of an optional wildcard at this place.
    pub fn convert(&self, expr: &Expr, identity: Option<i64>) -> Result<Pattern<Expr>> {
        if let Some((name, kind)) = expr.as_wildcard() {
            let pattern = match (kind, identity) {
                (WildcardKind::One, _) => Pattern::dot(name),
                (WildcardKind::OneOrMore, _) => Pattern::plus(name),
                (WildcardKind::Any, _) => Pattern::star(name),
                (WildcardKind::Optional, Some(identity)) => Pattern::optional(name, identity.into()),
                (WildcardKind::Optional, None) => {
                    let error = Error::domain(format!("{expr} has no default here"));
                    let hint = "an optional wildcard is a term, a factor or an exponent; elsewhere write default(u_, value)";
                    return Err(error.with_hint(hint));
                }
            };
            return Ok((self.refine)(name, pattern));
        }
        let Some(func) = expr.func().filter(|_| expr.any(is_special)) else {
            return Ok(Pattern::term(expr.clone()));
        };
        let name = undefined_name(expr).unwrap_or_default();
        if let Some((_, usage)) = FORMS.iter().find(|form| form.0 == name) {
            let form = budget::deeper(|| self.form(name, expr.args(), identity))?;
            return form.ok_or_else(|| {
                Error::domain(format!("{expr} is not a pattern")).with_hint(format!("write {usage}"))
            });
        }
        let identity_at = |place| match (func, place) {
            (Func::Add, _) => Some(0),
            (Func::Mul, _) | (Func::Pow, 1) => Some(1),
            _ => None,
        };
        let parts = expr.args().iter().enumerate().map(|(place, arg)| self.convert(arg, identity_at(place)));
        let parts = budget::deeper(|| parts.collect::<Result<Vec<_>>>())?;
        match wildcard(name) {
            None => Ok(Pattern::op(func, parts)),
            Some((name, WildcardKind::One)) => Ok(Pattern::any_op(name, parts)),
            Some((head, _)) => {
                Err(Error::domain(format!("{name} cannot be a head"))
                    .with_hint(format!("write {head}_(...)")))
            }
        }
    }

    /// The form called `name`, or `None` if it does not take these arguments.
    fn form(&self, name: &str, args: &[Expr], identity: Option<i64>) -> Result<Option<Pattern<Expr>>> {
        let one = |arg| self.convert(arg, identity);
        let all = |identity| args.iter().map(|arg| self.convert(arg, identity)).collect::<Result<Vec<_>>>();
        let variable = args.first().and_then(Expr::as_wildcard).map(|(name, _)| name);
        Ok(Some(match (name, args, variable) {
            ("either", [_, ..], _) => Pattern::any_of(all(identity)?),
            ("both", [_, ..], _) => Pattern::all_of(all(None)?),
            ("sequence", _, _) => Pattern::sequence(all(identity)?),
            ("ordered", [_, ..], _) => Pattern::op(Func::Mul, all(Some(1))?),
            ("except", [inner], _) => Pattern::except(self.convert(inner, None)?),
            ("named", [_, inner], Some(name)) => (self.refine)(name, one(inner)?.named(name)),
            ("inside", [_, inner], Some(name)) => Pattern::context(name, self.convert(inner, None)?),
            ("each", [inner, test], _) => one(inner)?.filter((self.test)(test)?),
            ("default", [_, value], Some(name)) => {
                (self.refine)(name, Pattern::optional(name, value.clone()))
            }
            ("default", [entry, value], None) => return self.optional_entry(entry, value),
            ("repeated", [inner, bounds @ ..], _) => {
                let count = |bound: &Expr| usize::try_from(bound.as_i64()?).ok();
                match bounds.iter().map(count).collect::<Vec<_>>()[..] {
                    [] => one(inner)?.repeated(1..),
                    [Some(least)] => one(inner)?.repeated(least..),
                    [Some(least), Some(most)] if least <= most => one(inner)?.repeated(least..=most),
                    _ => return Ok(None),
                }
            }
            _ => return Ok(None),
        }))
    }

    /// The entry `key -> name_` of a record, or else no entry with this key, and `default` for the name.
    fn optional_entry(&self, entry: &Expr, default: &Expr) -> Result<Option<Pattern<Expr>>> {
        let Some([key, value]) = entry.args_of(RULE) else { return Ok(None) };
        let Some((name, WildcardKind::One)) = value.as_wildcard() else { return Ok(None) };
        let any_value = Pattern::op(Func::Function(RULE), [self.convert(key, None)?, Pattern::dot("_")]);
        // A greedy part must take all such entries, and this one may take none.
        let absent = any_value.repeated(0..=0).greedy();
        let takes_default = Pattern::optional(name, default.clone()).filter(Filter::new(|_| false));
        Ok(Some(Pattern::any_of([self.convert(entry, None)?, Pattern::sequence([absent, takes_default])])))
    }
}
