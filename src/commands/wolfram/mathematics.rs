//! Our commands, with the arguments and the results that the Wolfram language has for them.

use cas_core::functions::{self as f, DERIVED, DICT, EQUAL, INTEGRAL, LAMBDA, RULE, SUM};
use cas_core::syntax::{Ast, Node};
use cas_core::{Error, Expr, Func, Function, Result};
use cas_linalg::{Matrix, formula};

use crate::commands::types::{Digits, Held, List, Ranges, Rest, Variable};
use crate::commands::{expressions, flattened, numbers, range, solve};
use crate::session::{Evaluator, as_lists};

commands! {
    /// The derivative by x or {x, n}; by {{x, y}} it is the gradient, and by {{x, y}, 2} the Hessian.
    fn D(f: Expr, x: Rest<Expr>) -> Expr { derivative(f, &x) }
        .example("D[x^2 y, {{x, y}}]", "{2*x*y, x^2}");

    /// The smallest form, where the condition holds.
    fn Simplify(&mut evaluator, f: Held, condition: Option<Held>) -> Expr { under(evaluator, "simplify", &f, condition.as_ref()) }
        .wolfram(&["Simplify", "FullSimplify"]).example("Simplify[Sqrt[x^2], x > 0]", "x");

    /// The value where the condition holds.
    fn Refine(&mut evaluator, f: Held, condition: Option<Held>) -> Expr { under(evaluator, "Evaluate", &f, condition.as_ref()) }
        .example("Refine[Sin[n Pi], Element[n, Integers]]", "0");

    /// Splits powers and logarithms as if all symbols were positive.
    fn PowerExpand(f: Expr) -> Expr {
        let positive = |own: cas_core::Symbol| (own.into(), own.assuming(cas_core::Property::Positive.into()).into());
        let there: Vec<(Expr, Expr)> = f.free_symbols().into_iter().map(positive).collect();
        let back: Vec<_> = there.iter().map(|(old, new)| (new.clone(), old.clone())).collect();
        Ok(crate::operations::expand_log(f.subs_all(&there))?.subs_all(&back))
    }
        .example("PowerExpand[Log[a b^2] + Sqrt[c^2]]", "c + Log[a] + 2*Log[b]");

    /// The decimal value of an integral.
    fn NIntegrate(f: Expr, range: Ranges; digits: Digits = "15") -> Expr { approximately(INTEGRAL, f, &range, digits) }
        .example("NIntegrate[x^x, {x, 0, 1}]", "0.783430510712134");

    /// The decimal value of a sum.
    fn NSum(term: Expr, range: Ranges; digits: Digits = "15") -> Expr { approximately(SUM, term, &range, digits) }
        .example("NSum[1/k^3, {k, 1, Infinity}]", "1.20205690315959");

    /// The solutions as decimals, each a list of rules.
    fn NSolve(&mut evaluator, equations: Expr, unknowns: Rest<Expr>; digits: Digits = "15") -> Expr {
        solve::solutions(evaluator, equations, &unknowns, true).and_then(|found| numbers::decimals(&rule_lists(&found), digits))
    }
        .example("NSolve[x^2 == 2 && x > 0, x]", "{{x -> 1.4142135623731}}");

    /// The condition on x under which the equations and inequalities hold.
    fn Reduce(&mut evaluator, conditions: Expr, unknowns: Rest<Expr>) -> Expr {
        let found = solve::solutions(evaluator, conditions, &unknowns, true)?;
        let all = |solution: &Expr| f::AND.call(solution.args().iter().map(|rule| EQUAL.call(rule.args())));
        Ok(found.as_items().map_or(found.clone(), |solutions| f::OR.call(solutions.iter().map(all))))
    }
        .example("Reduce[x^2 == 1, x]", "(x == -1) || (x == 1)");

    /// A numeric solution near {x, start}, or in {x, low, high}, as a list of rules.
    fn FindRoot(equations: Expr, start: Rest<Expr>; digits: Digits = "15") -> Vec<Expr> { root(&equations, &start, digits) }
        .example("FindRoot[Cos[x] == x, {x, 1}]", "{x -> 0.739085133215161}");

    /// The solutions of differential equations and their conditions, each a list of rules for y[x] or for y.
    fn DSolve(&mut evaluator, equations: Expr, functions: List, x: Variable) -> Vec<Expr> { differential(evaluator, &equations, &functions, &x) }
        .example("DSolve[{y'[x] == y[x], y[0] == 2}, y[x], x]", "{{y[x] -> 2*E^x}}");

    /// The value of a formula in the unknown functions, for the first solution.
    fn DSolveValue(&mut evaluator, equations: Expr, functions: Expr, x: Variable) -> Expr {
        let solutions = differential(evaluator, &equations, &flattened(std::slice::from_ref(&functions)), &x)?;
        let first = solutions.first().ok_or_else(|| Error::domain("there is no solution"))?;
        let pairs: Vec<_> = first.args().iter().map(|rule| (rule.args()[0].clone(), rule.args()[1].clone())).collect();
        Ok(functions.subs_all(&pairs))
    }
        .example("DSolveValue[{y'[x] == 1, y[0] == 2}, y[x], x]", "x + 2");

    /// The residue at {x, point}.
    fn Residue(f: Expr, at: List) -> Expr {
        let [x, point] = &at[..] else { return Err(Error::domain("write Residue[f, {x, point}]")) };
        crate::operations::residue(f, x, point)
    }
        .example("Residue[1/(x^2 + 1), {x, I}]", "-I/2");

    /// The coefficient of (x - point)^n in the series, for {x, point, n}.
    fn SeriesCoefficient(f: Expr, at: Expr) -> Expr {
        let [x, point, n] = range(&at)?;
        let near = f.subs(&x, &if point.has_infinity() { x.recip() } else { &x + &point });
        let order = <i64 as crate::commands::types::Plain>::of(&n + 1)?;
        crate::operations::coeff(crate::operations::remove_order(crate::operations::series(near, &x, 0, order)?)?, &x, n)
    }
        .example("SeriesCoefficient[Exp[x], {x, 0, 3}]", "1/6");

    /// The coefficients of a polynomial, from the constant one up.
    fn CoefficientList(f: Expr, x: Expr) -> Vec<Expr> { Ok(crate::operations::all_coeffs(f, x)?.into_iter().rev().collect()) }
        .example("CoefficientList[(x + 2)^2, x]", "{4, 4, 1}");

    /// The product of matrices and vectors, written a . b.
    fn Dot(a: Expr, b: Rest<Expr>) -> Expr { b.iter().try_fold(a, |product, factor| dot(&product, factor)) }
        .example("{{1, 2}, {3, 4}} . {x, 1}", "{x + 2, 3*x + 4}");

    /// A power of a matrix.
    fn MatrixPower(a: Expr, n: Expr) -> Expr { formula::apply(Func::Pow, &[as_matrix(&a)?, n]) }
        .example("MatrixPower[{{1, 1}, {0, 1}}, n]", "{{1, n}, {0, 1}}");

    /// The exponential of a matrix.
    fn MatrixExp(a: Matrix) -> Expr { formula::apply(Func::Pow, &[cas_core::Constant::E.into(), a.to_expr()]) }
        .example("MatrixExp[{{0, t}, {0, 0}}]", "{{1, t}, {0, 1}}");

    /// The vector product.
    fn Cross(a: Matrix, b: Matrix) -> Vec<Expr> { Ok(crate::operations::cross(a, b)?.entries().to_vec()) }
        .example("Cross[{1, 0, 0}, {0, 1, 0}]", "{0, 0, 1}");

    /// The length of a vector, or the greatest singular value of a matrix; or the norm of another order.
    fn Norm(a: Matrix, p: Expr = "2") -> Expr { crate::operations::norm(a, Some(&p)) }
        .example("Norm[{3, 4}]", "5");

    /// The derivatives by the variables.
    fn Grad(f: Expr, variables: List) -> Expr { derivative(f, &[Expr::list([Expr::list(variables)])]) }
        .example("Grad[x y, {x, y}]", "{y, x}");

    /// The curl in three dimensions.
    fn Curl(field: List, variables: List) -> Vec<Expr> { Ok(crate::operations::curl(&field, &variables)?.entries().to_vec()) }
        .example("Curl[{-y, x, 0}, {x, y, z}]", "{0, 0, 2}");

    /// The only x for which a . x is b.
    fn LinearSolve(a: Matrix, b: Expr) -> Expr {
        let found = a.solve(&Matrix::from_expr(&b)?)?;
        Ok(if b.args().iter().all(|item| item.as_items().is_none()) { Expr::list(found.entries()) } else { found.to_expr() })
    }
        .example("LinearSolve[{{2, 1}, {1, 3}}, {3, 4}]", "{1, 1}");

    /// The reduced row echelon form.
    fn RowReduce(a: Matrix) -> Matrix { Ok(a.rref()?.0) }
        .example("RowReduce[{{1, 2}, {2, 4}}]", "{{1, 2}, {0, 0}}");

    /// A basis of the vectors that the matrix takes to zero.
    fn NullSpace(a: Matrix) -> Vec<Vec<Expr>> { Ok(a.null_space()?.iter().map(|vector| vector.entries().to_vec()).collect()) }
        .example("NullSpace[{{1, 2}, {2, 4}}]", "{{-2, 1}}");

    /// The determinant of A - x*I.
    fn CharacteristicPolynomial(a: Matrix, x: Variable) -> Expr {
        crate::operations::expand(a.characteristic_polynomial(&x)? * Expr::from(-1).pow(a.shape().0))
    }
        .example("CharacteristicPolynomial[{{2}}, x]", "2 - x");

    /// The eigenvalues, and a vector for each. Where there are too few, zeros fill in.
    fn Eigensystem(a: Matrix) -> [Vec<Expr>; 2] { eigensystem(&a) }
        .example("Eigensystem[{{2, 1}, {1, 2}}]", "{{1, 3}, {{-1, 1}, {1, 1}}}");

    /// The eigenvectors, in the order of Eigenvalues.
    fn Eigenvectors(a: Matrix) -> Vec<Expr> { eigensystem(&a).map(|[_, vectors]| vectors) }
        .example("Eigenvectors[{{1, 1}, {0, 1}}]", "{{1, 0}, {0, 0}}");

    /// The nearest whole multiple of the unit.
    fn Round(x: Expr, unit: Expr = "1") -> Expr {
        crate::commands::each_item(&x, &mut |x| Ok(numbers::nearest_integer(&(x / &unit))? * &unit))
    }
        .example("Round[{5/2, Pi}]", "{2, 3}");
}

fn derivative(f: Expr, by: &[Expr]) -> Result<Expr> {
    let gradient = |f: &Expr, variables: &[Expr]| {
        let slopes = |f: &Expr| {
            variables
                .iter()
                .map(|x| expressions::derivative(f, std::slice::from_ref(x)))
                .collect::<Result<Vec<_>>>()
        };
        crate::commands::each_item(f, &mut |f| slopes(f).map(Expr::list))
    };
    match by {
        [only]
            if let Some([variables, order @ ..]) = only.as_items()
                && let Some(variables) = variables.as_items() =>
        {
            let order = order.first().map_or(Some(1), Expr::as_i64).filter(|order| (0..=8).contains(order));
            (0..order.ok_or_else(|| Error::domain("the order must be a small integer"))?)
                .try_fold(f, |f, _| gradient(&f, variables))
        }
        _ => expressions::derivative(&f, by),
    }
}

/// The value of the command on `f`, where the condition holds.
fn under(evaluator: &mut Evaluator, command: &str, f: &Ast, condition: Option<&Ast>) -> Result<Expr> {
    let call = Ast { span: f.span.clone(), node: Node::Call(command.into(), vec![f.clone()]) };
    match condition {
        Some(condition) => evaluator.assuming(condition, |inner| call.evaluate(inner)),
        None => call.evaluate(evaluator),
    }
}

fn approximately(head: Function, f: Expr, ranges: &[Expr], digits: u32) -> Result<Expr> {
    let held = ranges.iter().try_fold(f, |f, own| range(own).map(|own| head.call([f, Expr::tuple(own)])))?;
    numbers::approximate(held, digits)
}

fn rule_lists(solutions: &Expr) -> Expr {
    solutions.replace(|part| part.args_of(DICT).map(Expr::list))
}

fn root(equations: &Expr, starts: &[Expr], digits: u32) -> Result<Vec<Expr>> {
    let starts = match starts {
        [all] if all.args().first().is_some_and(|first| first.as_items().is_some()) => all.args(),
        _ => starts,
    };
    let usage = || Error::domain("write FindRoot[equation, {x, start}]");
    let split = |start: &Expr| {
        start.as_items().and_then(|own| own.first().cloned().zip(own.get(1).cloned())).ok_or_else(usage)
    };
    let (unknowns, first): (Vec<Expr>, Vec<Expr>) = starts.iter().map(split).collect::<Result<_>>()?;
    let near = || solve::nsolve(&solve::separate(equations), &unknowns, &first, digits);
    let found = match starts {
        [only] if let [x, low, high] = only.args() => {
            cas_calculus::nsolve_between(equations, x, low, high, digits)
                .map(|root| vec![root])
                .or_else(|_| near())?
        }
        _ => near()?,
    };
    Ok(unknowns.iter().zip(found).map(|(x, root)| RULE.call([x, &root])).collect())
}

fn differential(
    evaluator: &mut Evaluator,
    equations: &Expr,
    functions: &[Expr],
    x: &Expr,
) -> Result<Vec<Expr>> {
    let at_x = |own: &Expr| {
        own.as_symbol().map_or_else(|| own.clone(), |name| Function::undefined(name.name()).call([x]))
    };
    let varies =
        |part: &Expr| part.has(x) && (part.args_of(DERIVED).is_some() || part.is_variable() && part != x);
    let (equations, conditions): (Vec<Expr>, Vec<Expr>) =
        solve::separate(equations).into_iter().partition(|own| own.any(varies));
    let calls: Vec<Expr> = functions.iter().map(at_x).collect();
    let args = [equations, calls.clone(), conditions].map(|items| Ast::literal(Expr::list(items), 0..0));
    let solved = cas_core::syntax::Scope::call(evaluator, "dsolve", &args)?;
    let rule = |equation: &Expr| match equation.args_of(EQUAL) {
        Some([call, value])
            if let Some(place) = calls.iter().position(|own| own == call).filter(|_| !value.has(call)) =>
        {
            let is_function = functions[place] != *call;
            Ok(RULE.call([
                functions[place].clone(),
                if is_function { LAMBDA.call([x, value]) } else { value.clone() },
            ]))
        }
        _ => Err(Error::unsupported(format!("the solution is only known implicitly: {equation}"))),
    };
    let rules: Vec<Expr> = flattened(&[solved]).iter().map(rule).collect::<Result<_>>()?;
    Ok(rules.chunks(calls.len().max(1)).map(Expr::list).collect())
}

fn as_matrix(value: &Expr) -> Result<Expr> {
    if value.as_items().is_some() { Ok(Matrix::from_expr(value)?.to_expr()) } else { Ok(value.clone()) }
}

fn dot(left: &Expr, right: &Expr) -> Result<Expr> {
    let is_vector =
        |own: &Expr| own.as_items().is_some_and(|items| items.iter().all(|item| item.as_items().is_none()));
    let first = if is_vector(left) { formula::transpose(&as_matrix(left)?)? } else { as_matrix(left)? };
    let second = as_matrix(right)?;
    if let Some(scalar) = [&first, &second].into_iter().find(|own| own.is_commutative()) {
        return Err(Error::domain(format!("`.` multiplies matrices and vectors, and {scalar} is neither")));
    }
    let product = formula::apply(Func::Mul, &[first, second])?;
    Ok(match (is_vector(left), is_vector(right)) {
        (true, true) => flattened(&[product]).remove(0),
        (false, false) => product,
        _ if product.args_of(f::MATRIX).is_some() => Expr::list(flattened(&[product])),
        _ => as_lists(&product),
    })
}

fn eigensystem(matrix: &Matrix) -> Result<[Vec<Expr>; 2]> {
    let (values, spaces) = (matrix.eigenvalues()?, matrix.eigenspaces()?);
    let vector = |(place, value): (usize, &Expr)| {
        let earlier = values[..place].iter().filter(|own| *own == value).count();
        let found =
            spaces.iter().find(|space| space.value == *value).and_then(|space| space.basis.get(earlier));
        found.map_or_else(|| Expr::list(vec![Expr::zero(); values.len()]), |own| Expr::list(own.entries()))
    };
    let vectors = values.iter().enumerate().map(vector).collect();
    Ok([values, vectors])
}
