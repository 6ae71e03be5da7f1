//! The left side of a rule: its pattern, its variables, and the tests on its wildcards.

use cas_core::pattern::wildcard;
use cas_core::syntax::{Ast, Node};
use cas_core::{Error, Expr, Func, Result, budget};
use cas_match::{Constraint, Filter, Form, Matcher, Pattern, Sort};

use crate::RuleSet;
use crate::compile::{Compiler, Slot};
use crate::load::condition;
use crate::template::{Control, Frame, Template};

/// The wildcards for the operands that a rule on part of a sum or product leaves alone.
pub(crate) const EARLIER: &str = "earlier factors";
pub(crate) const OTHERS: &str = "other operands";

impl RuleSet {
    /// A matcher for `pattern` as it is written, whose `each` may use the tests of this rule set.
    pub fn matcher(&self, pattern: &Expr) -> Result<Matcher<Expr>> {
        let pattern = pattern.to_pattern_with(&|_, wildcard| wildcard, &|test| self.each_test(test))?;
        Matcher::new(pattern).map_err(|fault| Error::domain(fault.to_string()))
    }

    /// The pattern and its variables. A sum or product with no wildcard operand also matches part of one.
    pub(crate) fn left_side(
        &self,
        left: &Expr,
        refine: &dyn Fn(&str, Pattern<Expr>) -> Pattern<Expr>,
    ) -> Result<(Pattern<Expr>, Vec<Slot>)> {
        let mut pattern = left.to_pattern_with(refine, &|test| self.each_test(test))?;
        let is_wildcard = |operand: &Pattern<Expr>| {
            matches!(operand.form(), Form::Dot(_) | Form::Optional(..) | Form::Plus(_) | Form::Star(_))
        };
        let is_ordered = left.func() != Some(Func::Mul) || !left.is_commutative();
        // A left side without wildcards is one constant, which `op` takes apart.
        let root = if let Form::Op(&func) = pattern.form() { Some(func) } else { left.func() };
        if let Some(func @ (Func::Add | Func::Mul)) = root
            && !pattern.parts().iter().any(is_wildcard)
        {
            let matrices =
                || Pattern::star(EARLIER).filter(Filter::new(|factor: &Expr| !factor.is_commutative()));
            let earlier = (func == Func::Mul && is_ordered).then(matrices);
            pattern = Pattern::op(func, earlier.into_iter().chain([pattern, Pattern::star(OTHERS)]));
        }
        let slots = pattern.sorts().map_err(|fault| Error::domain(fault.to_string()))?.into_iter().map(
            |(name, sort)| Slot {
                name,
                is_sequence: sort == Sort::Sequence,
                is_callable: matches!(sort, Sort::Head | Sort::Context),
            },
        );
        Ok((pattern, slots.collect()))
    }

    /// The test of `each(pattern, test)`: a condition on `_`, or the name of a test of one value.
    fn each_test(&self, test: &Expr) -> Result<Filter<Expr>> {
        let ast = match test.as_symbol().map(|symbol| symbol.name()) {
            Some(name) if wildcard(name).is_none() => {
                at_start(Node::Call(name.into(), vec![at_start(Node::Name("_".into()))]))
            }
            _ => unparsed(test),
        };
        // The places of errors are in no text.
        let filter = self.filter(&ast).map_err(|error| Error::new(error.kind(), error.to_string()))?;
        Ok(filter.labelled(&test.to_string()))
    }

    /// The filter for a condition on `_`.
    pub(crate) fn filter(&self, ast: &Ast) -> Result<Filter<Expr>> {
        let slots = [Slot { name: "_".into(), is_sequence: false, is_callable: false }];
        let test = condition(
            ast,
            &Compiler { rules: self, slots: &slots, symbols: &|name| wildcard(name).is_none() },
        )?;
        // The commonest test by far needs no frame.
        if let Template::Builtin(run, args) = &test
            && let [Template::Slot(_), Template::Constant(other)] = &args[..]
        {
            let (run, other, yes) = (*run, other.clone(), Expr::from(true));
            return Ok(Filter::new(move |term: &Expr| {
                run(&[term.clone(), other.clone()]).as_ref() == Some(&yes)
            }));
        }
        if let Some(tests) = plain_tests(&test) {
            let holds = move |term: &Expr| {
                tests
                    .iter()
                    .all(|run| run(std::slice::from_ref(term)).is_some_and(|answer| answer == true.into()))
            };
            return Ok(Filter::new(holds));
        }
        let holds = Constraint::new(["it"], move |it| test.truth(&mut Frame::new(it, 1, None)) == Some(true));
        let matcher =
            Matcher::new(Pattern::dot("it").when(holds)).map_err(|fault| Error::domain(fault.to_string()))?;
        Ok(Filter::new(move |term| matcher.is_match(term)))
    }
}

type Test = fn(&[Expr]) -> Option<Expr>;

/// The builtins of a condition that only asks each of them about `_`.
fn plain_tests(condition: &Template) -> Option<Vec<Test>> {
    match condition {
        Template::Builtin(run, args) if matches!(args[..], [Template::Slot(_)]) => Some(vec![*run]),
        Template::Control(Control::All, parts) => {
            Some(parts.iter().map(plain_tests).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

fn at_start(node: Node) -> Ast {
    Ast { span: 0..0, node }
}

/// `expr` as if it had just been parsed, so that the names of tests in it can be resolved.
fn unparsed(expr: &Expr) -> Ast {
    let args = || budget::deeper(|| expr.args().iter().map(unparsed).collect());
    at_start(match (expr.func(), expr.as_symbol()) {
        (Some(Func::Function(function)), _) if function.is_undefined() => {
            Node::Call(function.name().into(), args())
        }
        (Some(func), _) => Node::Apply(func, args()),
        (_, Some(symbol)) if expr.as_wildcard().is_some() => Node::Name(symbol.name().into()),
        _ => Node::Literal(expr.clone()),
    })
}
