//! The user's functions: definitions by cases, functions as values, and primes.

use cas_core::functions::{DERIVATIVE, DERIVED, LAMBDA, PIECEWISE};
use cas_core::syntax::{ANSWER, Ast, Form, Node, Scope, call_checked};
use cas_core::{Error, ErrorKind, Expr, Func, Function, Result, Symbol, Syntax, View};

use super::evaluator::shallow;
use super::{Evaluator, Session, aliases};

/// How deep the user's functions may call each other.
const DEEPEST_CALL: usize = 5000;
const MOST_KNOWN_CALLS: usize = 1 << 20;

/// The cases of a function, in the order in which they are tried.
#[derive(Clone, Default)]
pub(super) struct Definition {
    clauses: Vec<Clause>,
}

/// `f(parameters) = body`.
#[derive(Clone)]
pub(super) struct Clause {
    parameters: Vec<Parameter>,
    body: Ast,
    /// They must all be true.
    guards: Vec<Ast>,
    /// Tells clauses with equal parameters apart.
    guard_text: String,
    syntax: Syntax,
    is_recursive: bool,
    /// Parameters that the body does not name, and that so can only be meant to reach into its values.
    reaching: Vec<usize>,
}

#[derive(Clone)]
enum Parameter {
    Name(String),
    Value(Expr),
}

impl Clause {
    pub(super) fn new(
        name: &str,
        written: &[Ast],
        body: &Ast,
        session: &Session,
        text: &str,
    ) -> Result<Self> {
        let (mut guards, mut body, syntax) = (Vec::new(), body.clone(), session.syntax);
        let parameters =
            written.iter().map(|parameter| read_parameter(name, parameter, session, &mut guards));
        let parameters: Vec<Parameter> = parameters.collect::<Result<_>>()?;
        // `f[n_] := f[n] = ...` asks for values to be kept, which they are anyway.
        if let Node::Assign(target, value) = &body.node
            && matches!(&target.node, Node::Call(own, _) if own == name && syntax == Syntax::Wolfram)
        {
            body = (**value).clone();
        }
        if let Node::Call(head, parts) = &body.node
            && let ("Condition", [value, guard], Syntax::Wolfram) = (head.as_str(), &parts[..], syntax)
        {
            guards.push(guard.clone());
            body = value.clone();
        }
        let names = |own: &str| body.walk().any(|part| part.as_target(syntax) == Some(own));
        let is_unnamed = |place: &usize| matches!(&parameters[*place], Parameter::Name(own) if !names(own));
        let reaching: Vec<usize> = (0..parameters.len()).filter(is_unnamed).collect();
        let is_recursive = body.walk().any(|part| matches!(&part.node, Node::Call(own, _) if own == name));
        let guard_text = guards.iter().filter_map(|guard| text.get(guard.span.clone())).collect();
        Ok(Self { parameters, body, guards, guard_text, syntax, is_recursive, reaching })
    }

    /// Whether the body is to be worked out now, as in `f(x) = ans`: by the time of a call `ans` is another.
    pub(super) fn takes_answer(&self) -> bool {
        !self.reaching.is_empty() && self.body.walk().any(|part| part.as_name() == Some(ANSWER))
    }

    /// Moves the last value to a name that no text can spell.
    pub(super) fn keep_answer(&mut self, kept: &str) {
        self.body.edit(&mut |part| {
            if part.as_name() == Some(ANSWER) {
                part.node = Node::Name(kept.into());
            }
            true
        });
    }

    fn values(&self) -> impl Iterator<Item = Option<&Expr>> {
        self.parameters.iter().map(|own| if let Parameter::Value(value) = own { Some(value) } else { None })
    }

    fn is_general(&self) -> bool {
        self.guards.is_empty() && self.values().all(|value| value.is_none())
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().map(|own| if let Parameter::Name(name) = own { name.as_str() } else { "_" })
    }
}

/// A name, a constant, or a pattern of the Wolfram language such as `n_Integer` or `x_?Positive`.
fn read_parameter(
    function: &str,
    written: &Ast,
    session: &Session,
    guards: &mut Vec<Ast>,
) -> Result<Parameter> {
    let refuse = || {
        Error::domain(format!("the parameters of {function} must be names or numbers"))
            .at(written.span.clone())
    };
    let tree = |node| Ast { span: written.span.clone(), node };
    let is_wolfram = session.syntax == Syntax::Wolfram;
    if let Node::Call(head, parts) = &written.node
        && let ("Condition" | "PatternTest", [pattern, test], true) = (head.as_str(), &parts[..], is_wolfram)
    {
        let Parameter::Name(name) = read_parameter(function, pattern, session, guards)? else {
            return Err(refuse());
        };
        let tested = Node::Form(Form::Invoke, vec![test.clone(), tree(Node::Name(name.clone()))]);
        guards.push(if head == "Condition" { test.clone() } else { tree(tested) });
        return Ok(Parameter::Name(name));
    }
    let Some(name) = written.as_name().or(written.as_target(session.syntax).filter(|name| name.len() == 1))
    else {
        return Some(session.evaluate(written)?)
            .filter(|value| !value.has_symbols())
            .map(Parameter::Value)
            .ok_or_else(refuse);
    };
    let tests = [("Integer", "IntegerQ"), ("List", "ListQ"), ("Real", "NumericQ"), ("Rational", "NumericQ")];
    let typed = name.split_once('_').filter(|_| is_wolfram);
    match typed.and_then(|(name, head)| Some((name, tests.iter().find(|row| row.0 == head)?.1))) {
        Some((name, test)) => {
            guards.push(tree(Node::Call(test.into(), vec![tree(Node::Name(name.into()))])));
            Ok(Parameter::Name(name.into()))
        }
        None => Ok(Parameter::Name(name.trim_end_matches('_').into())),
    }
}

impl Definition {
    /// A clause takes the place of one for the same arguments, and special cases come before general ones.
    pub(super) fn add(&mut self, new: Clause) {
        let is_replaced = |old: &Clause| match new.syntax {
            Syntax::Sympy if old.is_general() && new.is_general() => true,
            _ => old.values().eq(new.values()) && old.guard_text == new.guard_text,
        };
        self.clauses.retain(|old| !is_replaced(old));
        self.clauses.push(new);
        self.clauses
            .sort_by_key(|clause| (clause.is_general(), clause.values().filter(Option::is_none).count()));
    }

    /// The parameters of the general case.
    pub(super) fn parameters(&self) -> Vec<&str> {
        self.clauses.last().map(|clause| clause.names().collect()).unwrap_or_default()
    }
}

/// The value of `Function('f')`.
pub(crate) fn function_value(name: &str) -> Expr {
    Function::undefined("Function").call([Expr::text(name)])
}

pub(crate) fn function_name(value: &Expr) -> Option<&str> {
    match value.view() {
        View::Call(head, [name]) => name.as_text().filter(|_| head.name() == "Function"),
        _ => None,
    }
}

pub(crate) fn is_callable(value: &Expr) -> bool {
    function_name(value).is_some() || value.args_of(LAMBDA).is_some()
}

/// The value of a `Lambda` or a `Function('f')` at the arguments.
pub(crate) fn applied(function: &Expr, args: &[Expr]) -> Result<Expr> {
    let Some([variables, body]) = function.args_of(LAMBDA) else {
        let name = function_name(function).or_else(|| Some(function.as_symbol()?.name()));
        let name = name.ok_or_else(|| Error::domain(format!("{function} is not a function")))?;
        return Ok(Function::undefined(name).call(args));
    };
    let variables = variables.as_items().unwrap_or(std::slice::from_ref(variables));
    if variables.len() != args.len() {
        return Err(Error::domain(format!("{function} does not take {} arguments", args.len())));
    }
    Ok(body.subs_all(&variables.iter().cloned().zip(args.iter().cloned()).collect::<Vec<_>>()))
}

/// The parameters and the body of a function that is written out.
pub(super) fn written_function(ast: &Ast, syntax: Syntax) -> Option<(Vec<Ast>, &Ast)> {
    let is_lambda = |name: &str| name == LAMBDA.name_in(syntax);
    let parts = match &ast.node {
        Node::Form(Form::Function, parts) => parts,
        Node::Call(name, parts) if is_lambda(name) => parts,
        _ => return None,
    };
    let slot = |number| Ast { span: ast.span.clone(), node: Node::Name(format!("#{number}")) };
    match &parts[..] {
        [body] => {
            let highest =
                body.walk().filter_map(|part| part.as_name()?.strip_prefix('#')?.parse::<u8>().ok()).max();
            Some(((1..=highest.unwrap_or(1)).map(slot).collect(), body))
        }
        [Ast { node: Node::Apply(Func::Function(_), names), .. }, body] => Some((names.clone(), body)),
        [name, body] => Some((vec![name.clone()], body)),
        _ => None,
    }
}

impl Evaluator<'_> {
    pub(super) fn call_defined(
        &mut self,
        name: &str,
        definition: &Definition,
        args: Vec<Expr>,
    ) -> Result<Expr> {
        if definition.clauses.iter().all(|clause| clause.parameters.len() != args.len()) {
            return Err(Error::domain(format!("write {name}({})", definition.parameters().join(", "))));
        }
        if self.depth >= DEEPEST_CALL {
            let error = Error::limit(format!("{name} calls itself more than {DEEPEST_CALL} deep"));
            return Err(error.with_hint("its arguments must reach a base case, such as f(0) = 1"));
        }
        let call = Function::undefined(name).call(&args);
        if let Some(known) = self.known_calls.get(&call).filter(|_| self.rebound.is_empty()) {
            return Ok(known.clone());
        }
        for clause in &definition.clauses {
            let fits = |(own, arg): (Option<&Expr>, &Expr)| own.is_none_or(|own| own == arg);
            if clause.parameters.len() != args.len() || !clause.values().zip(&args).all(fits) {
                continue;
            }
            // The body's places are in another statement's text.
            let outcome =
                self.run_clause(clause, &args).map_err(|error| Error::new(error.kind(), error.to_string()));
            let Some(value) = outcome? else { continue };
            if clause.is_recursive && self.rebound.is_empty() && self.known_calls.len() < MOST_KNOWN_CALLS {
                self.known_calls.insert(call, value.clone());
            }
            return Ok(value);
        }
        Ok(call)
    }

    /// Runs the body on the arguments. Where it needs its parameters as symbols, as `diff(x^2, x)` does,
    /// runs it on those and substitutes afterwards.
    fn run_clause(&mut self, clause: &Clause, args: &[Expr]) -> Result<Option<Expr>> {
        match self.run_body(clause, args) {
            Err(error) if error.kind() == ErrorKind::Domain && !clause.is_recursive => {
                let symbols: Vec<Expr> = clause.names().map(|name| self.session.symbol(name)).collect();
                let general = self.run_body(clause, &symbols).ok().flatten().ok_or(error)?;
                Ok(Some(general.subs_all(&symbols.into_iter().zip(args.iter().cloned()).collect::<Vec<_>>())))
            }
            outcome => outcome,
        }
    }

    fn run_body(&mut self, clause: &Clause, args: &[Expr]) -> Result<Option<Expr>> {
        let locals: Vec<_> = clause.names().map(str::to_owned).zip(args.iter().cloned()).collect();
        let reaching = clause.reaching.iter().map(|place| locals[*place].clone()).collect();
        let outer =
            (std::mem::replace(&mut self.locals, locals), std::mem::replace(&mut self.syntax, clause.syntax));
        self.depth += 1;
        let value = self.with_rebound(reaching, |inner| {
            for guard in &clause.guards {
                if guard.evaluate(inner)? != true.into() {
                    return Ok(None);
                }
            }
            shallow(clause.body.evaluate(inner)?).map(Some)
        });
        self.depth -= 1;
        (self.locals, self.syntax) = outer;
        value
    }

    pub(super) fn invoke_value(&mut self, function: &Expr, args: Vec<Expr>) -> Result<Expr> {
        cas_linalg::formula::evaluate(&applied(function, &args)?)
    }

    /// The value at `args` of the function that `function` names, writes out or evaluates to.
    pub(crate) fn invoke(&mut self, function: &Ast, args: Vec<Expr>) -> Result<Expr> {
        if let Some((parameters, body)) =
            written_function(function, self.syntax).filter(|own| own.0.len() <= args.len())
        {
            let names = parameters.iter().map(|name| Some(name.as_target(self.syntax)?.to_owned()));
            let names: Option<Vec<String>> = names.collect();
            let names = names.ok_or_else(|| Error::domain("the parameters of a function must be names"))?;
            let direct =
                self.with_locals(names.into_iter().zip(args.clone()).collect(), |inner| body.evaluate(inner));
            if !direct.as_ref().is_err_and(|error| error.kind() == ErrorKind::Domain) {
                return direct;
            }
            return function.evaluate(self).and_then(|general| self.invoke_value(&general, args)).or(direct);
        }
        let value = function.evaluate(self)?;
        match function.as_name().filter(|_| !is_callable(&value)) {
            Some(name) => {
                self.call(name, &args.into_iter().map(|arg| Ast::literal(arg, 0..0)).collect::<Vec<_>>())
            }
            None => self.invoke_value(&value, args),
        }
    }

    /// A function that is written out, as a `Lambda`.
    pub(super) fn lambda(&mut self, parameters: &[Ast], body: &Ast) -> Result<Expr> {
        let names = parameters.iter().filter_map(Ast::as_name);
        let locals: Vec<_> =
            names.map(|name| (name.to_owned(), Expr::symbol(&name.replace('#', "slot")))).collect();
        let variables = match &locals[..] {
            [(_, only)] => only.clone(),
            several => Expr::tuple(several.iter().map(|local| &local.1)),
        };
        Ok(LAMBDA.call([variables, self.with_locals(locals, |inner| body.evaluate(inner))?]))
    }

    /// `f'(a)`, from the name, the orders and the arguments, of which there may be none.
    pub(super) fn derived(&mut self, args: &[Expr]) -> Result<Expr> {
        let ([name, orders], points) = (&args[..2.min(args.len())], args.get(2..).unwrap_or(&[])) else {
            return Ok(DERIVED.call(args));
        };
        let Some(name) = name.as_text() else { return Ok(DERIVED.call(args)) };
        let (session, orders) = (self.session, orders.args());
        let value = self.bound(name).filter(|value| value.as_symbol().is_none() && !is_callable(value));
        if let (Some(value), [order], [] | [_], None) = (value, orders, points, session.definitions.get(name))
        {
            let (slope, x) = primes(&value, order)?;
            return Ok(points.first().map_or_else(|| slope.clone(), |point| slope.subs(&x, point)));
        }
        let own = session.definitions.get(name).map(|definition| definition.parameters());
        let points = match (points, own) {
            ([], Some(parameters)) => parameters.iter().map(|name| session.symbol(name)).collect(),
            ([], None) if self.syntax == Syntax::Wolfram => return Ok(DERIVED.call(args)),
            ([], None) => {
                let error = Error::domain(format!("it is not said what {name} is a function of"));
                return Err(error.with_hint(format!("write {name}'(x)")));
            }
            _ => points.to_vec(),
        };
        if points.len() != orders.len() {
            let error =
                Error::domain(format!("a prime does not say by which argument of {name} to differentiate"));
            return Err(error.with_hint(format!("write diff({name}(x, y), x)")));
        }
        let is_known = session.knows_function(name)
            || aliases::exists(name)
            || self.bound(name).is_some_and(|own| is_callable(&own));
        if !is_known {
            return Ok(DERIVED.call(args));
        }
        let variables: Vec<Expr> =
            (0..points.len() as u32).map(|place| Symbol::new("xi").private(place).into()).collect();
        let general =
            self.call(name, &variables.iter().map(|x| Ast::literal(x.clone(), 0..0)).collect::<Vec<_>>())?;
        let by = variables.iter().zip(orders).map(|(x, order)| Expr::tuple([x, order]));
        let slope = DERIVATIVE.call([general].into_iter().chain(by));
        Ok(slope.subs_all(&variables.into_iter().zip(points).collect::<Vec<_>>()))
    }

    /// Only the values that may be chosen are worked out, so that a recursion stops at its base case.
    pub(super) fn piecewise(&mut self, args: &[Ast]) -> Result<Expr> {
        let pair = |piece: &Ast| matches!(&piece.node, Node::Apply(Func::Function(head), parts) if parts.len() == 2 && matches!(head.name(), "List" | "Tuple"));
        let is_table = |table: &Ast| !table.node.parts().is_empty() && table.node.parts().iter().all(pair);
        let zero = [Ast::literal(Expr::zero(), 0..0)];
        let (pieces, default) = match args {
            [table] if self.syntax == Syntax::Wolfram && is_table(table) => (table.node.parts(), &zero[..]),
            [table, _] if self.syntax == Syntax::Wolfram && is_table(table) => {
                (table.node.parts(), &args[1..])
            }
            _ if !args.is_empty() && args.iter().all(pair) => (args, &args[..0]),
            _ => return call_checked("Piecewise", Ast::evaluate_all(args, self)?, self.syntax),
        };
        let cases = pieces.iter().map(|piece| (Some(&piece.node.parts()[1]), &piece.node.parts()[0]));
        self.cases(cases.chain(default.first().map(|value| (None, value))))
    }

    /// The value by cases. A case without a condition always holds.
    pub(crate) fn cases<'t>(
        &mut self,
        cases: impl Iterator<Item = (Option<&'t Ast>, &'t Ast)>,
    ) -> Result<Expr> {
        let mut pieces = Vec::new();
        for (condition, value) in cases {
            let condition = condition.map_or(Ok(true.into()), |condition| condition.evaluate(self))?;
            if condition == true.into() && pieces.is_empty() {
                return value.evaluate(self);
            } else if condition != false.into() {
                pieces.push(Expr::tuple([&value.evaluate(self)?, &condition]));
            }
            if condition == true.into() {
                break;
            }
        }
        Ok(if pieces.is_empty() { cas_core::Constant::Nan.into() } else { PIECEWISE.call(pieces) })
    }
}

/// The derivative of this order by the only variable, and that variable.
pub(super) fn primes(value: &Expr, order: &Expr) -> Result<(Expr, Expr)> {
    let x = match value.free_symbols()[..] {
        [only] => Expr::from(only),
        [] if value.is_commutative() => Expr::symbol("x"),
        _ if value.is_commutative() => {
            let error =
                Error::domain(format!("a prime does not say by which variable to differentiate {value}"));
            return Err(error.with_hint("write diff(f, x)"));
        }
        _ => {
            return Err(
                Error::domain("a prime is a derivative").with_hint("the transpose is transpose(M) or M.T")
            );
        }
    };
    Ok((DERIVATIVE.call([value, &Expr::tuple([&x, order])]), x))
}
