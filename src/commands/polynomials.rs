//! The usual tools for polynomials: contents, compositions, roots, interpolation, minimal polynomials.

use cas_core::functions::{DICT, ROOT_OF, RULE, SIGN};
use cas_core::{Constant, Error, Expr, Integer, Rational, Result, budget};
use cas_simplify::{cancel, expand};

use super::algebra::{all_coeffs, degree, div, factor, quo, sqf};
use super::lists::sorted_by;
use super::types::{Digits, MainVariable, Plain, Positive, Rest};
use super::{flattened, only_variable};

commands! {
    /// The greatest sum of the exponents in a term, of all symbols unless told.
    pub fn total_degree(f: Expr, x: Rest<Expr>) -> Expr {
        let scale = Expr::fresh_symbol("t", &[&f]);
        let scaled: Vec<_> = variables(&f, &x).into_iter().map(|x| (x.clone(), x * &scale)).collect();
        if expand(&f)?.is_zero() { Ok(Expr::zero()) } else { degree(f.subs_all(&scaled), scale) }
    }
        .example("total_degree(x*y^2 + x)", "3");

    /// The greatest common divisor of the coefficients.
    pub fn content(f: Expr, x: Rest<Expr>) -> Expr {
        let step = |all: Vec<Expr>, x: Expr| all.iter().map(|own| all_coeffs(own, &x)).collect::<Result<Vec<_>>>().map(|own| own.concat());
        let coefficients = variables(&f, &x).into_iter().try_fold(vec![f], step)?;
        match coefficients.iter().map(Expr::as_rational).collect::<Option<Vec<_>>>() {
            Some(fractions) => Ok(fractions.into_iter().fold(Rational::ZERO, |all, next| all.gcd(next)).into()),
            None => coefficients.iter().try_fold(Expr::zero(), super::algebra::gcd),
        }
    }
        .example("content(6x + 4)", "2");

    /// The content, and the polynomial without it.
    pub fn primitive(f: Expr, x: Rest<Expr>) -> (Expr, Expr) {
        let content = content(&f, &x)?;
        Ok((content.clone(), if content.is_zero() { content } else { expand(&cancel(&(f / content))?)? }))
    }
        .example("primitive(6x + 4)", "(2, 3*x + 2)");

    /// The leading coefficient.
    fn LC(f: Expr, x: MainVariable) -> Expr { Ok(all_coeffs(f, x)?.remove(0)) }
        .example("LC(3x^2 + x)", "3");

    /// The polynomial over its leading coefficient.
    pub fn monic(f: Expr, x: Rest<Expr>) -> Expr { main(&f, &x).and_then(|x| made_monic(&f, &x)) }
        .example("monic(2x^2 + 1)", "x**2 + 1/2");

    /// f with g for its variable, multiplied out.
    pub fn compose(f: Expr, g: Expr, x: Rest<Expr>) -> Expr { expand(&f.subs(&main(&f, &x)?, g)) }
        .example("compose(x^2, x + 1)", "x**2 + 2*x + 1");

    /// Polynomials, the outermost first, whose composition is f and that are no compositions themselves.
    pub fn decompose(f: Expr, x: Rest<Expr>) -> Vec<Expr> { decomposition(expand(&f)?, &main(&f, &x)?) }
        .example("decompose(x^4 + 2x^2 + 3)", "[x**2 + 2*x + 3, x**2]");

    /// s, t and the monic greatest common divisor s*f + t*g of polynomials in one variable, or that of integers.
    pub fn gcdex(f: Expr, g: Expr, x: Rest<Expr>) -> (Expr, Expr, Expr) { bezout(&f, &g, &main(&Expr::list([&f, &g]), &x)?) }
        .aliases(&["igcdex"]).example("gcdex(x^2 - 1, x^2 + x)", "(-1, 1, x + 1)");

    /// The inverse of f modulo g, for polynomials or integers.
    pub fn invert(f: Expr, g: Expr, x: Rest<Expr>) -> Expr {
        match gcdex(&f, &g, &x)? {
            _ if f.is_integer() && g.is_integer() => Ok(super::arithmetic::mod_inverse(f, g)?.into()),
            (inverse, _, shared) if shared.is_one() => Ok(inverse),
            _ => Err(Error::domain(format!("{f} has no inverse modulo {g}"))),
        }
    }
        .example("invert(x, x^2 + 1)", "-x");

    /// The constant factor, and each irreducible factor with its multiplicity.
    pub fn factor_list(f: Expr) -> (Expr, Vec<(Expr, Expr)>) { Ok(listed(&factor(f)?)) }
        .example("factor_list(2x^3 - 2x^2)", "(2, [(x, 2), (x - 1, 1)])");

    /// The constant factor, and each square-free factor with its multiplicity.
    pub fn sqf_list(f: Expr) -> (Expr, Vec<(Expr, Expr)>) { Ok(listed(&sqf(f)?)) }
        .example("sqf_list(2x^4 - 4x^2 + 2)", "(2, [(x**2 - 1, 2)])");

    /// The product of the distinct factors.
    pub fn sqf_part(f: Expr, x: Rest<Expr>) -> Expr {
        let kept = variables(&f, &x);
        let factors = factor_list(&f)?.1.into_iter().map(|own| own.0).filter(|own| kept.iter().any(|x| own.has(x)));
        if f.is_zero() { Ok(f) } else { expand(&factors.product()) }
    }
        .example("sqf_part(x^3 + x^2)", "x**2 + x");

    /// The polynomial whose roots are the primitive n-th roots of 1.
    pub fn cyclotomic_poly(n: Positive, x: Expr = "x") -> Expr { cyclotomic(&n, &x) }
        .wolfram(&["Cyclotomic"]).example("cyclotomic_poly(12, x)", "x**4 - x**2 + 1");

    /// The polynomial through the points (a, b), or through values at 1, 2 and so on; at x.
    pub fn interpolate(points: Expr, x: Expr) -> Expr { interpolation(&points, &x) }
        .wolfram(&["InterpolatingPolynomial"]).example("interpolate([(0, 1), (1, 2), (2, 5)], x)", "x**2 + 1");

    /// The irreducible polynomial with whole coefficients that vanishes at an algebraic number. Other symbols are parameters.
    pub fn minimal_polynomial(number: Expr, x: Expr = "x") -> Expr { cas_solve::algebraic::minimal_polynomial(&number, super::variable(&x)?) }
        .wolfram(&["MinimalPolynomial"]).aliases(&["minpoly"]).example("minimal_polynomial(sqrt(2) + sqrt(3), x)", "x**4 - 10*x**2 + 1");

    /// Sturm's sequence of the monic square-free part.
    pub fn sturm(f: Expr, x: Rest<Expr>) -> Vec<Expr> { sturm_sequence(&f, &main(&f, &x)?) }
        .example("sturm(x^2 - 2)", "[x**2 - 2, 2*x, 2]");

    /// The number of distinct real roots from low to high, both included.
    pub fn count_roots(f: Expr, low: Expr = "-oo", high: Expr = "oo") -> usize { roots_between(&f, &main(&f, &[])?, &low, &high) }
        .example("count_roots(x^3 - x, 0, 2)", "2");

    /// Each root of a polynomial with its multiplicity, or with multiple=True a list with repetitions.
    pub fn roots(f: Expr, x: Rest<Expr>; multiple: bool = "False") -> Expr {
        let found = roots_with_counts(&f, &main(&f, &x)?)?;
        Ok(if multiple { Expr::list(repeated(found)) } else { DICT.call(found.into_iter().map(|(root, count)| RULE.call([root, count.into()]))) })
    }
        .example("roots(x^3 - x^2)", "{0: 2, 1: 1}");

    /// The real roots of a polynomial with rational coefficients, rising, with repetitions.
    pub fn real_roots(f: Expr, x: Rest<Expr>) -> Vec<Expr> { isolated_roots(&f, &main(&f, &x)?).map(|[real, _]| real) }
        .example("real_roots(x^4 - 4)", "[-sqrt(2), sqrt(2)]");

    /// The real roots, and then the others.
    pub fn all_roots(f: Expr, x: Rest<Expr>) -> Vec<Expr> { Ok(isolated_roots(&f, &main(&f, &x)?)?.concat()) }
        .example("all_roots(x^3 + x)", "[0, -I, I]");

    /// All roots of a polynomial as decimals.
    pub fn nroots(f: Expr, digits: Digits = "15") -> Vec<Expr> {
        let found = all_roots(&f, &[]).or_else(|_| roots_with_counts(&f, &main(&f, &[])?).map(repeated))?;
        found.into_iter().map(|root| super::numbers::approximate(root, digits)).collect()
    }
        .example("nroots(x^2 - 2, 5)", "[-1.4142, 1.4142]");
}

/// Those that are given, or else all.
fn variables(f: &Expr, given: &[Expr]) -> Vec<Expr> {
    if given.is_empty() { f.free_symbols().into_iter().map(Expr::from).collect() } else { flattened(given) }
}

fn main(f: &Expr, given: &[Expr]) -> Result<Expr> {
    match flattened(given).first() {
        Some(x) => Ok(f.own_variable(x)),
        None if f.has_symbols() => only_variable(f),
        None => Ok(Expr::symbol("x")),
    }
}

fn whole_degree(f: &Expr, x: &Expr) -> Result<i64> {
    Ok(degree(f, x)?.as_i64().unwrap_or(-1))
}

fn leading(f: &Expr, x: &Expr) -> Result<Expr> {
    cas_simplify::coeff(f, x, &whole_degree(f, x)?.into())
}

fn made_monic(f: &Expr, x: &Expr) -> Result<Expr> {
    if whole_degree(f, x)? < 0 { Ok(Expr::zero()) } else { quo(f, leading(f, x)?, Some(x)) }
}

fn listed(product: &Expr) -> (Expr, Vec<(Expr, Expr)>) {
    let (varying, constant): (Vec<&Expr>, Vec<&Expr>) =
        product.factors().iter().partition(|own| own.has_symbols());
    let pair = |own: &Expr| (own.base_and_exponent().0.clone(), own.base_and_exponent().1.clone());
    (Expr::product(constant), varying.into_iter().map(pair).collect())
}

/// An inner factor of a given degree is fixed by the leading terms of `f`, if it is monic and 0 at 0 (Kozen and Landau, 1989).
fn decomposition(f: Expr, x: &Expr) -> Result<Vec<Expr>> {
    let (whole, monic) = (whole_degree(&f, x)?, made_monic(&f, x)?);
    for size in (2..whole).filter(|size| whole % size == 0) {
        let mut inner = x.pow(size);
        for k in 1..size {
            let excess = cas_simplify::coeff(&(&monic - inner.pow(whole / size)), x, &(whole - k).into())?;
            inner += excess / (whole / size) * x.pow(size - k);
        }
        // The digits of `f` in the base `inner`.
        let (inner, mut rest, mut digits) = (expand(&inner)?, f.clone(), Vec::new());
        while !rest.is_zero() && digits.last().is_none_or(|digit: &Expr| !digit.has(x)) {
            let (quotient, digit) = div(&rest, &inner, x)?;
            rest = quotient;
            digits.push(digit);
        }
        if digits.iter().all(|digit| !digit.has(x)) {
            let outer = digits.iter().enumerate().map(|(k, digit)| digit * x.pow(k)).sum();
            return Ok([decomposition(outer, x)?, vec![inner]].concat());
        }
    }
    Ok(vec![f])
}

fn bezout(f: &Expr, g: &Expr, x: &Expr) -> Result<(Expr, Expr, Expr)> {
    let are_integers = f.is_integer() && g.is_integer();
    let (mut last, mut next) =
        ([Expr::one(), Expr::zero(), expand(f)?], [Expr::zero(), Expr::one(), expand(g)?]);
    while !next[2].is_zero() {
        let quotient = if are_integers {
            cas_core::functions::FLOOR.call([&last[2] / &next[2]])
        } else {
            quo(&last[2], &next[2], Some(x))?
        };
        let rest = |place: usize| quo(&last[place] - &quotient * &next[place], 1, Some(x));
        (last, next) = (next.clone(), [rest(0)?, rest(1)?, rest(2)?]);
    }
    let unit = match &last[2] {
        shared if shared.is_zero() => Expr::one(),
        shared if are_integers => SIGN.call([shared]),
        shared => leading(shared, x)?,
    };
    let scaled = |place: usize| quo(&last[place], &unit, Some(x));
    Ok((scaled(0)?, scaled(1)?, scaled(2)?))
}

fn cyclotomic(n: &Integer, x: &Expr) -> Result<Expr> {
    let (z, primes) = (Expr::symbol("z"), super::arithmetic::primefactors(n.clone())?);
    budget::reserve(n.to_f64() * super::lists::BYTES_PER_ITEM, "the polynomial");
    let square_free =
        primes.iter().try_fold(&z - 1, |last, p| quo(last.subs(&z, z.pow(p.clone())), &last, Some(&z)))?;
    let rest = primes.into_iter().fold(Expr::from(n.clone()), |rest, p| rest / p);
    expand(&square_free.subs(&z, x.pow(rest)))
}

/// Newton's divided differences.
fn interpolation(points: &Expr, x: &Expr) -> Result<Expr> {
    let given = points
        .args_of(DICT)
        .map_or_else(|| cas_core::syntax::items::members(points), |entries| Ok(entries.to_vec()))?;
    let point = |(place, given): (usize, &Expr)| match given.as_items().or(given.args_of(RULE)) {
        Some([a, b]) => Ok((a.clone(), b.clone())),
        Some(_) => Err(Error::domain(format!("expected a point (a, b), found {given}"))),
        None => Ok((Expr::from(place + 1), given.clone())),
    };
    let (places, mut values): (Vec<Expr>, Vec<Expr>) =
        given.iter().enumerate().map(point).collect::<Result<_>>()?;
    for (order, k) in (1..places.len()).flat_map(|order| (order..places.len()).rev().map(move |k| (order, k)))
    {
        let gap = Some(&places[k] - &places[k - order]).filter(|gap| !gap.equals_zero().is_yes());
        values[k] = cancel(
            &((&values[k] - &values[k - 1])
                / gap.ok_or_else(|| Error::domain(format!("two points are at {}", places[k])))?),
        )?;
    }
    places
        .iter()
        .zip(&values)
        .rev()
        .try_fold(Expr::zero(), |inner, (place, value)| expand(&(inner * (x - place) + value)))
}

fn sturm_sequence(f: &Expr, x: &Expr) -> Result<Vec<Expr>> {
    let first = made_monic(&sqf_part(f, std::slice::from_ref(x))?, x)?;
    let (mut next, mut sequence) = (first.diff(x), vec![first]);
    while !next.is_zero() {
        let rest = div(&sequence[sequence.len() - 1], &next, x)?.1;
        sequence.push(std::mem::replace(&mut next, expand(&-rest)?));
    }
    Ok(sequence)
}

fn roots_between(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Result<usize> {
    let sequence = sturm_sequence(&nonzero(f, x)?, x)?;
    let signs = |point: &Expr| {
        let point = cas_core::decimals::exact(point);
        let sign = |own: &Expr| {
            let value = if point.has_infinity() {
                leading(own, x)? * SIGN.call([&point]).pow(degree(own, x)?)
            } else {
                own.subs(x, &point)
            };
            let sign = if value.equals_zero().is_yes() { Some(0) } else { SIGN.call([&value]).as_i64() };
            sign.ok_or_else(|| Error::unsupported(format!("the sign of {value} is not known")))
        };
        sequence.iter().map(sign).collect::<Result<Vec<i64>>>()
    };
    let changes = |signs: &[i64]| {
        signs
            .iter()
            .filter(|sign| **sign != 0)
            .collect::<Vec<_>>()
            .windows(2)
            .filter(|pair| pair[0] != pair[1])
            .count()
    };
    let (left, right) = (signs(low)?, signs(high)?);
    Ok((changes(&left) + usize::from(left[0] == 0)).saturating_sub(changes(&right)))
}

/// The polynomial with fractions for its decimals, unless it is 0.
fn nonzero(f: &Expr, x: &Expr) -> Result<Expr> {
    let f = cas_core::decimals::exact(
        &f.args_of(cas_core::functions::EQUAL).map_or_else(|| f.clone(), |sides| &sides[0] - &sides[1]),
    );
    if whole_degree(&f, x)? < 0 { Err(Error::domain("every number is a root of 0")) } else { Ok(f) }
}

fn irreducible_factors(f: &Expr, x: &Expr) -> Result<Vec<(Expr, usize)>> {
    let factors = factor_list(nonzero(f, x)?)?.1.into_iter().filter(|own| own.0.has(x));
    factors.map(|(own, count)| Ok((own, i64::of(count)? as usize))).collect()
}

fn roots_with_counts(f: &Expr, x: &Expr) -> Result<Vec<(Expr, usize)>> {
    let mut found: Vec<(Expr, usize)> = Vec::new();
    for (factor, count) in irreducible_factors(f, x)? {
        let size = whole_degree(&factor, x)? as usize;
        let roots = cas_solve::polynomial_roots(&factor, x)?.filter(|roots| roots.len() == size);
        for root in
            roots.ok_or_else(|| Error::unsupported(format!("the roots of {factor} are out of reach")))?
        {
            match found.iter_mut().find(|known| (&known.0 - &root).equals_zero().is_yes()) {
                Some(known) => known.1 += count,
                None => found.push((root, count)),
            }
        }
    }
    Ok(found)
}

fn repeated(roots: Vec<(Expr, usize)>) -> Vec<Expr> {
    roots.into_iter().flat_map(|(root, count)| vec![root; count]).collect()
}

/// The real roots and the others. Those of a factor above the degree 2 are a `RootOf`.
fn isolated_roots(f: &Expr, x: &Expr) -> Result<[Vec<Expr>; 2]> {
    let (infinity, mut real, mut others) = (Expr::from(Constant::Infinity), Vec::new(), Vec::new());
    for (factor, count) in irreducible_factors(f, x)? {
        let coefficients = all_coeffs(&factor, x)?;
        if coefficients.iter().any(|own| own.as_rational().is_none()) {
            return Err(Error::domain(format!("the coefficients of {factor} are not rational"))
                .with_hint("roots takes any"));
        }
        let roots = match &coefficients[..] {
            [a, b] => vec![-b / a],
            [a, b, c] => {
                [-1, 1].map(|side| -b / (2 * a) + (b * b - 4 * a * c).sqrt() * side / (2 * a)).into()
            }
            _ => (0..coefficients.len() - 1).map(|place| ROOT_OF.call([&factor, x, &place.into()])).collect(),
        };
        let real_count = roots_between(&factor, x, &-&infinity, &infinity)?;
        for (place, root) in roots.into_iter().enumerate() {
            if place < real_count { &mut real } else { &mut others }.extend(vec![root; count]);
        }
    }
    Ok([sorted_by(real.clone(), &real), others])
}
