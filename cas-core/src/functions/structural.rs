//! Heads that give structure rather than a value: containers, relations, logic and unevaluated operations.

use super::logic::{connective, decided, equal, equivalence, implication, less, negation, parity};
use super::{Binding, Definition as D, Function};
use crate::code::{Code, keeping_nan};
use crate::{Expr, Func};

table! {
    ADD = D::new("Add(...)", "Plus", "The sum of the arguments.").exact(|args| Some(Func::Add.apply(args)));
    MUL = D::new("Mul(...)", "Times", "The product of the arguments.").exact(|args| Some(Func::Mul.apply(args)));
    POW = D::new("Pow(base, exponent)", "Power", "A power.").exact(|args| Some(Func::Pow.apply(args)));
    RATIONAL = D::new("Rational(p, q)", "Rational", "The fraction p/q.").exact(|args| Some(&args[0] / &args[1]));
    INTEGER = D::new("Integer(n)", "Integer", "The integer n, as repr writes it.")
        .exact(|args| args[0].is_integer().then(|| args[0].clone()));
    FLOAT = D::new("Float(text)", "Float", "The decimal number in quotes, as repr writes it.")
        .exact(|args| Some(args[0].as_text()?.parse::<crate::Float>().ok()?.into()));
    SYMBOL = D::new("Symbol(text)", "Symbol", "The symbol whose name is in quotes.")
        .exact(|args| Some(Expr::symbol(args[0].as_text()?)));

    LIST = D::new("List(...)", "List", "A list, written [a, b].").structural();
    TUPLE = D::new("Tuple(...)", "Tuple", "A tuple, written (a, b).").structural();
    RULE = D::new("Rule(left, right)", "Rule", "A replacement, written left -> right.").structural();
    RECORD = D::new("Record(...)", "Record", "Entries key -> value, whose order does not matter.").structural().unordered();
    LAMBDA = D::new("Lambda(variable, body)", "Function", "A function without a name.")
        .latex(r"(#1 \mapsto #2)")
        .structural().binds(Binding::First);

    EQUAL = D::new("Eq(a, b)", "Equal", "An equation, written a == b.")
        .code(Code::Binary(keeping_nan!(|a, b| a == b, "$0 == $1", "f64::from($0 == $1)")))
        .structural()
        .exact(|z| decided(equal(&z[0], &z[1])));
    UNEQUAL = D::new("Ne(a, b)", "Unequal", "The relation a != b.")
        .code(Code::Binary(keeping_nan!(|a, b| a != b, "$0 != $1", "f64::from($0 != $1)")))
        .structural()
        .exact(|z| decided(!equal(&z[0], &z[1])));
    LESS = D::new("Lt(a, b)", "Less", "The relation a < b.")
        .code(Code::Binary(keeping_nan!(|a, b| a < b, "$0 < $1", "f64::from($0 < $1)")))
        .structural()
        .exact(|z| decided(less(&z[0], &z[1])));
    LESS_EQUAL = D::new("Le(a, b)", "LessEqual", "The relation a <= b.")
        .code(Code::Binary(keeping_nan!(|a, b| a <= b, "$0 <= $1", "f64::from($0 <= $1)")))
        .structural()
        .exact(|z| decided(!less(&z[1], &z[0])));
    GREATER = D::new("Gt(a, b)", "Greater", "The relation a > b.")
        .code(Code::Binary(keeping_nan!(|a, b| a > b, "$0 > $1", "f64::from($0 > $1)")))
        .structural()
        .exact(|z| decided(less(&z[1], &z[0])));
    GREATER_EQUAL = D::new("Ge(a, b)", "GreaterEqual", "The relation a >= b.")
        .code(Code::Binary(keeping_nan!(|a, b| a >= b, "$0 >= $1", "f64::from($0 >= $1)")))
        .structural()
        .exact(|z| decided(!less(&z[0], &z[1])));
    AND = D::new("And(...)", "And", "All of the conditions, written a & b.")
        .code(Code::binary(|a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b }, "$0 == 0.0 || $1 == 0.0 ? 0.0 : $0 * $1",
            "if $0 == 0.0 || $1 == 0.0 { 0.0 } else { $0 * $1 }"))
        .structural().like_a_sum()
        .exact(|args| connective(AND, args, false));
    OR = D::new("Or(...)", "Or", "Any of the conditions, written a | b.")
        .code(Code::binary(|a, b| if a == 1.0 || b == 1.0 { 1.0 } else { a + b }, "$0 == 1.0 || $1 == 1.0 ? 1.0 : $0 + $1",
            "if $0 == 1.0 || $1 == 1.0 { 1.0 } else { $0 + $1 }"))
        .structural().like_a_sum()
        .exact(|args| connective(OR, args, true));
    NOT = D::new("Not(a)", "Not", "The opposite of a condition, written ~a.")
        .code(Code::unary(|a| 1.0 - a, "1.0 - $0", "1.0 - $0"))
        .structural()
        .exact(|args| negation(&args[0]));
    XOR = D::new("Xor(...)", "Xor", "An odd number of the conditions.")
        .code(Code::Binary(keeping_nan!(|a, b| a != b, "$0 != $1", "f64::from($0 != $1)")))
        .structural().like_a_sum().exact(parity);
    IMPLIES = D::new("Implies(p, q)", "Implies", "q, or else not p.")
        .code(Code::Formula(|z| OR.call([&NOT.call(&z[..1]), &z[1]])))
        .structural().exact(implication);
    EQUIVALENT = D::new("Equivalent(...)", "Equivalent", "All of the conditions, or none.")
        .code(Code::Formula(|z| OR.call([AND.call(z), NOT.call([OR.call(z)])])))
        .structural().exact(equivalence);

    INTEGRAL = D::new("Integral(f, variable, ...)", "Integrate", "An integral that is not worked out.")
        .binds(Binding::Range).exact(|args| nest_ranges(INTEGRAL, args));
    SUM = D::new("Sum(term, range, ...)", "Sum", "A sum that is not worked out.")
        .binds(Binding::Range).exact(|args| nest_ranges(SUM, args));
    PRODUCT = D::new("Product(term, range, ...)", "Product", "A product that is not worked out.")
        .binds(Binding::Range).exact(|args| nest_ranges(PRODUCT, args));
    LIMIT = D::new("Limit(f, variable, point, ...)", "Limit", "A limit that is not worked out.").binds(Binding::Second);
    ORDER = D::new("O(size, ...)", "O", "What a series leaves out: O(x^3) near 0, O((x - 1)^3, (x, 1)) near 1.")
        .exact(|z| z[0].is_zero().then(Expr::zero));
    SUBS = D::new("Subs(f, variable, point)", "Subs", "The value of f where the variable is at the point.")
        .latex(r"\left. #1 \right|_{#2 = #3}")
        .binds(Binding::Second).exact(substituted);
    DERIVATIVE = D::new("Derivative(f, variable, ...)", "D", "The derivative, as diff gives it.")
        .exact(|args| crate::diff::derivative(&args[0], &args[1..]));
    DERIVED = D::new("Derived(name, orders, ...)", "Derived",
        "The derivative of the function named in quotes, to a list of orders, at the further arguments.")
        .exact(crate::diff::underived);
    ROOT_SUM = D::new("RootSum(polynomial, term, ...)", "RootSum", "The sum of a Lambda over a polynomial's roots.")
        .exact(root_sum);
    ROOT_OF = D::new("RootOf(polynomial, variable, index)", "RootOf",
        "A polynomial's root, counted from 0: first the real ones, rising, then the others by real part.")
        .latex(r"\operatorname{RootOf}_{#3}(#1)")
        .binds(Binding::Second).exact(with_own_variable);
    ROOT_OF_UNIVARIATE = D::new("RootOf(polynomial, index)", "RootOf", "A root of a polynomial in one symbol.")
        .exact(|args| match args[0].free_symbols()[..] {
            [only] => Some(ROOT_OF.call([&args[0], &only.into(), &args[1]])),
            _ => None,
        });
}

/// Writes each range as a tuple, and several ranges as nested calls, the first innermost.
fn nest_ranges(function: Function, args: &[Expr]) -> Option<Expr> {
    let as_tuple = |range: &Expr| range.as_items().map_or_else(|| range.clone(), Expr::tuple);
    let is_canonical = args.len() == 2 && as_tuple(&args[1]) == args[1];
    (!is_canonical)
        .then(|| args[1..].iter().fold(args[0].clone(), |body, range| function.call([body, as_tuple(range)])))
}

fn substituted(args: &[Expr]) -> Option<Expr> {
    let pairs: Vec<(Expr, Expr)> = match (args[1].as_items(), args[2].as_items()) {
        (Some(variables), Some(points)) if variables.len() == points.len() => {
            variables.iter().cloned().zip(points.iter().cloned()).collect()
        }
        (None, None) => vec![(args[1].clone(), args[2].clone())],
        _ => return None,
    };
    Some(args[0].subs_all(&pairs))
}

/// SymPy writes the polynomial bare; it is stored as a `Lambda`, so that its variable is bound.
fn root_sum(args: &[Expr]) -> Option<Expr> {
    if args[0].args_of(LAMBDA).is_some() {
        return None;
    }
    let named = &args[1].args_of(LAMBDA)?[0];
    let variable = match (args.get(2), &args[0].free_symbols()[..]) {
        (Some(variable), _) => variable.clone(),
        (None, [only]) => (*only).into(),
        (None, _) => named.clone(),
    };
    Some(ROOT_SUM.call([&LAMBDA.call([&variable, &args[0]]), &args[1]]))
}

/// A root is a constant, so its variable is made one that nothing outside can be.
fn with_own_variable(args: &[Expr]) -> Option<Expr> {
    let own = Expr::from(crate::Symbol::new(args[1].as_symbol()?.name()).private(u32::MAX));
    (own != args[1] && args[1].as_wildcard().is_none())
        .then(|| ROOT_OF.call([&args[0].subs(&args[1], &own), &own, &args[2]]))
}
