//! Number theory: primes, the arithmetic functions, residues and continued fractions.

use cas_core::number_theory::{self as theory, factor_integer, is_prime, next_prime};
use cas_core::{Error, Expr, Integer, Property, Rational, Result, budget};

use super::lists::BYTES_PER_ITEM;
use super::types::{List, Plain, Positive};

commands! {
    /// The n-th prime, counted from 1.
    pub fn prime(n: Positive) -> Integer { Ok(theory::nth_prime(small(&n)?)) }
        .wolfram(&["Prime"]).example("prime(1000000)", "15485863");

    /// The number of primes up to x.
    pub fn primepi(x: Expr) -> Integer {
        let n = Integer::of(cas_core::functions::FLOOR.call([x]))?;
        Ok(theory::count_primes(small(&n.max(Integer::ZERO))?).into())
    }
        .wolfram(&["PrimePi"]).example("primepi(10^9)", "50847534");

    /// The greatest prime below an integer.
    pub fn prevprime(n: Integer) -> Integer {
        theory::previous_prime(&n).ok_or_else(|| Error::domain(format!("there is no prime below {n}")))
    }
        .example("prevprime(100)", "97");

    /// The primes from start to before stop. With one argument they start at 2.
    pub fn primerange(start: Integer, stop: Option<Integer>) -> Vec<Integer> {
        let (start, stop) = stop.map_or((Integer::ONE, start.clone()), |stop| (start, stop));
        budget::reserve((&stop - &start).to_f64() / stop.to_f64().max(3.0).ln() * BYTES_PER_ITEM, "the list of primes");
        let primes = std::iter::successors(Some(next_prime(&(start - Integer::ONE))), |last| Some(next_prime(last)));
        Ok(primes.take_while(|prime| *prime < stop).inspect(|_| budget::tick()).collect())
    }
        .example("primerange(10, 20)", "[11, 13, 17, 19]");

    /// The primes that divide an integer, in rising order.
    pub fn primefactors(n: Integer) -> Vec<Integer> { Ok(factor_integer(&n).into_iter().map(|factor| factor.0).collect()) }
        .example("primefactors(360)", "[2, 3, 5]");

    /// The number of positive divisors, or of those that the modulus divides.
    pub fn divisor_count(n: Integer, modulus: Positive = "1") -> Integer {
        n.div_exact(&modulus).filter(|rest| !rest.is_zero()).map_or(Ok(Integer::ZERO), |rest| divisor_sigma(rest.abs(), 0))
    }
        .example("divisor_count(360)", "24");

    /// The sum of the k-th powers of the divisors.
    pub fn divisor_sigma(n: Positive, k: i64 = "1") -> Integer {
        let k = u32::try_from(k).map_err(|_| Error::domain("the power must be a small integer, and not negative"))?;
        let of_power = |(p, count): (Integer, u32)| (0..count).fold(Integer::ONE, |sum, _| sum * p.pow(k) + Integer::ONE);
        Ok(factor_integer(&n).into_iter().map(of_power).fold(Integer::ONE, |all, next| all * next))
    }
        .example("divisor_sigma(12)", "28");

    /// Moebius's function: 0 if a square divides n, and else -1 to the number of its primes.
    pub fn mobius(n: Positive) -> Integer {
        Ok(factor_integer(&n).iter().map(|(_, count)| -i64::from(*count == 1)).product::<i64>().into())
    }
        .wolfram(&["MoebiusMu"]).example("mobius(30)", "-1");

    /// How often p divides a fraction; negative if it divides the denominator.
    pub fn multiplicity(p: Expr, n: Expr) -> Expr { valuation(fraction(&p)?, fraction(&n)?) }
        .example("multiplicity(2, 40)", "3");

    /// The base and the greatest exponent of a fraction that is a power, or else False.
    pub fn perfect_power(n: Expr) -> Expr {
        let powers = as_power(fraction(&n)?).map(|(base, exponent)| Expr::tuple([Expr::from(base), exponent.into()]));
        Ok(powers.unwrap_or_else(|| false.into()))
    }
        .example("perfect_power(64)", "(2, 6)");

    /// a to the power k modulo m. A negative k takes the inverse.
    pub fn powermod(a: Integer, k: Integer, m: Positive) -> Integer {
        let base = if k.is_negative() { mod_inverse(a, m.clone())? } else { a };
        Ok(theory::power_modulo(&base, &k.abs(), &m))
    }
        .wolfram(&["PowerMod"]).example("powermod(2, 10^20, 1001)", "562");

    /// The residue whose product with a is 1 modulo m.
    pub fn mod_inverse(a: Integer, m: Positive) -> Integer {
        theory::inverse_modulo(&a, &m).ok_or_else(|| Error::domain(format!("{a} has no inverse modulo {m}")))
    }
        .wolfram(&["ModularInverse"]).example("mod_inverse(3, 11)", "4");

    /// The least number with these residues, and the modulus with which such numbers repeat.
    pub fn crt(moduli: List, residues: List) -> (Integer, Integer) {
        if moduli.len() != residues.len() {
            return Err(Error::domain("each modulus needs one residue"));
        }
        moduli.into_iter().zip(residues).try_fold((Integer::ZERO, Integer::ONE), |(a, m), (n, b)| {
            let common = theory::common_residue((&a, &m), (&Integer::of(b)?, &Positive::of(n)?));
            common.ok_or_else(|| Error::domain("no number has all these residues"))
        })
    }
        .example("crt([3, 5, 7], [2, 3, 2])", "(23, 105)");

    /// Legendre's symbol: whether a is a square modulo an odd prime, as 1 or -1; 0 for a multiple.
    pub fn legendre_symbol(a: Integer, p: Integer) -> Integer {
        if is_prime(&p) { jacobi_symbol(a, p) } else { Err(Error::domain(format!("expected an odd prime, found {p}"))) }
    }
        .example("legendre_symbol(5, 11)", "1");

    /// Jacobi's symbol, the product of Legendre's over the primes of an odd n.
    pub fn jacobi_symbol(a: Integer, n: Positive) -> Integer {
        if n.is_even() { Err(Error::domain(format!("expected an odd number, found {n}"))) } else { kronecker_symbol(a, n) }
    }
        .wolfram(&["JacobiSymbol"]).example("jacobi_symbol(2, 15)", "1");

    /// Kronecker's symbol, which extends Jacobi's to all integers.
    pub fn kronecker_symbol(a: Integer, n: Integer) -> Integer { Ok(theory::kronecker_symbol(&a, &n).into()) }
        .wolfram(&["KroneckerSymbol"]).example("kronecker_symbol(3, 8)", "-1");

    /// Whether a is a square modulo m.
    pub fn is_quad_residue(a: Integer, m: Positive) -> bool { Ok(theory::is_square_modulo(&a, &m)) }
        .example("is_quad_residue(2, 7)", "True");

    /// The least square root of a modulo m, or with all_roots=True the list of all.
    pub fn sqrt_mod(a: Integer, m: Positive, all_roots: bool = "False") -> Expr {
        let mut roots = theory::square_roots_modulo(&a, &m).into_iter().map(Expr::from);
        if all_roots { Ok(Expr::list(roots)) } else { roots.next().ok_or_else(|| Error::domain(format!("{a} is no square modulo {m}"))) }
    }
        .example("sqrt_mod(4, 15, all_roots=True)", "[2, 7, 8, 13]");

    /// The least positive exponent at which the power of a is 1 modulo m.
    pub fn n_order(a: Integer, m: Positive) -> Integer {
        theory::multiplicative_order(&a, &m).ok_or_else(|| Error::domain(format!("{a} and {m} share a factor")))
    }
        .wolfram(&["MultiplicativeOrder"]).example("n_order(10, 7)", "6");

    /// The least residue whose powers are all those that have an inverse modulo m.
    pub fn primitive_root(m: Positive) -> Integer {
        theory::primitive_root(&m).ok_or_else(|| Error::domain(format!("there is no primitive root modulo {m}")))
    }
        .wolfram(&["PrimitiveRoot"]).example("primitive_root(23)", "5");

    /// The least exponent at which the power of the base is a modulo m.
    pub fn discrete_log(m: Positive, a: Integer, base: Integer) -> Integer {
        theory::discrete_log(&a, &base, &m).ok_or_else(|| Error::domain(format!("{a} is no power of {base} modulo {m}")))
    }
        .example("discrete_log(41, 15, 7)", "3");

    /// The continued fraction of a fraction, or of a quadratic irrational with its period as a last list; or so many terms of any real number.
    pub fn continued_fraction(x: Expr, terms: Option<i64>) -> Vec<Expr> { expansion(&cas_core::decimals::exact(&x), terms) }
        .wolfram(&["ContinuedFraction"]).example("[continued_fraction(sqrt(7)), continued_fraction(pi, 4)]", "[[2, [1, 1, 1, 4]], [3, 7, 15, 1]]");

    /// The value of a continued fraction, whose last term may be the list of its period.
    pub fn continued_fraction_reduce(terms: Expr) -> Expr { value_of_terms(&cas_core::syntax::items::members(&terms)?) }
        .wolfram(&["FromContinuedFraction"]).example("continued_fraction_reduce([1, [2]])", "sqrt(2)");

    /// The values of a continued fraction's first term, of its first two, and so on.
    pub fn continued_fraction_convergents(terms: List) -> Vec<Expr> {
        Ok(convergents(&terms).into_iter().skip(2).map(|[above, below]| above / below).collect())
    }
        .wolfram(&["Convergents"]).example("continued_fraction_convergents([3, 7, 15])", "[3, 22/7, 333/106]");
}

fn small(n: &Integer) -> Result<u64> {
    const LARGEST: i64 = 1 << 56;
    n.to_i64()
        .filter(|n| *n < LARGEST)
        .map(i64::unsigned_abs)
        .ok_or_else(|| Error::limit(format!("{n} is too large to count primes to")))
}

fn fraction(value: &Expr) -> Result<&Rational> {
    value.as_rational().ok_or_else(|| Error::domain(format!("expected a fraction, found {value}")))
}

fn valuation(p: &Rational, n: &Rational) -> Result<Expr> {
    if n.is_zero() || p.is_zero() || p.abs().is_one() {
        return Err(Error::domain(format!("{p} divides {n} no definite number of times")));
    }
    let count = |above: &Integer, below: &Integer| {
        let parts = [(above, p.numerator()), (below, p.denominator())]
            .into_iter()
            .filter(|pair| !pair.1.abs().is_one());
        Expr::from(parts.map(|(whole, factor)| whole.divide_out(&factor.abs()).1).min().unwrap_or(0))
    };
    Ok(count(n.numerator(), n.denominator()) - count(n.denominator(), n.numerator()))
}

fn as_power(n: &Rational) -> Option<(Rational, u32)> {
    let (mut base, mut exponent, mut p) = (n.abs(), 1, if n.is_negative() { 3 } else { 2 });
    while u64::from(p) < base.numerator().bits().max(base.denominator().bits()) {
        budget::tick();
        let root = |part: &Integer| Some(part.root(p)).filter(|root| root.pow(p) == *part);
        match root(base.numerator()).and_then(|above| Some(Rational::new(above, root(base.denominator())?))) {
            Some(smaller) => (base, exponent) = (smaller, exponent * p),
            None => p = next_prime(&p.into()).to_i64()? as u32,
        }
    }
    (exponent > 1).then(|| (if n.is_negative() { -base } else { base }, exponent))
}

fn terms_of(x: Rational) -> impl Iterator<Item = Expr> {
    let rests = std::iter::successors(Some(x), |last| (!last.is_integer()).then(|| last.fraction().recip()));
    rests.inspect(|_| budget::tick()).map(|rest| rest.floor().into())
}

fn expansion(x: &Expr, count: Option<i64>) -> Result<Vec<Expr>> {
    if x.has_symbols() || !x.is(Property::Real).is_yes() {
        return Err(Error::domain(format!("expected a real number, found {x}")));
    }
    let (z, most) = (Expr::symbol("z"), count.map_or(usize::MAX, |count| count.max(0) as usize));
    let polynomial =
        budget::attempt(100_000_000, || cas_solve::algebraic::minimal_polynomial(x, &z).ok()).flatten();
    let coefficients =
        polynomial.map(|own| super::algebra::all_coeffs(own, &z)).transpose()?.unwrap_or_default();
    match (&coefficients.into_iter().map(Integer::of).collect::<Result<Vec<_>>>()?[..], count) {
        ([a, b], _) => Ok(terms_of(Rational::new(-b, a.clone())).take(most).collect()),
        ([a, b, c], None) => {
            let is_greater = cas_core::functions::GREATER.call([x * 2 * a.clone() + b.clone(), Expr::zero()])
                == true.into();
            let sign = Integer::from(if is_greater { 1 } else { -1 });
            Ok(periodic(-b * &sign, b * b - a * c * Integer::from(4), (a + a) * sign))
        }
        (_, Some(_)) => first_terms(x, most),
        _ => {
            Err(Error::domain(format!("{x} is not known to have a period"))
                .with_hint("give the number of terms"))
        }
    }
}

/// The terms of `(p + sqrt(d))/q`, where `q` divides `d - p^2`.
fn periodic(mut p: Integer, d: Integer, mut q: Integer) -> Vec<Expr> {
    let (root, mut seen, mut terms) = (d.root(2), std::collections::HashMap::new(), Vec::new());
    loop {
        if let Some(start) = seen.insert((p.clone(), q.clone()), terms.len()) {
            let period = Expr::list(terms.split_off(start));
            return [terms, vec![period]].concat();
        }
        budget::reserve(terms.len() as f64 * 3.0 * BYTES_PER_ITEM, "the period");
        budget::tick();
        let term = (&p + &root + Integer::from(i64::from(q.is_negative()))).div_mod_floor(&q).0;
        p = &term * &q - p;
        q = (&d - &p * &p).div_mod_floor(&q).0;
        terms.push(Expr::from(term));
    }
}

/// The terms that both ends of an enclosure share, but for the last of those, are the number's own.
fn first_terms(x: &Expr, count: usize) -> Result<Vec<Expr>> {
    let mut digits = u32::try_from(count).unwrap_or(u32::MAX).saturating_add(20);
    loop {
        let near = cas_core::decimals::exact(&x.approximate(digits)?);
        let end = |side: i64| {
            fraction(&(&near * (Expr::from(10).pow(2 - i64::from(digits)) * side + 1))).cloned().map(terms_of)
        };
        let shared: Vec<Expr> =
            end(-1)?.zip(end(1)?).take(count + 1).take_while(|(a, b)| a == b).map(|pair| pair.0).collect();
        if shared.len() > count {
            return Ok(shared[..count].to_vec());
        }
        digits = digits.saturating_mul(2);
    }
}

/// Numerators and denominators, after the two that start the recurrence.
fn convergents(terms: &[Expr]) -> Vec<[Expr; 2]> {
    let mut all = vec![[Expr::zero(), Expr::one()], [Expr::one(), Expr::zero()]];
    for (place, term) in terms.iter().enumerate() {
        all.push([0, 1].map(|side| term * &all[place + 1][side] + &all[place][side]));
    }
    all
}

fn value_of_terms(terms: &[Expr]) -> Result<Expr> {
    let mut terms = terms.to_vec();
    if let Some(period) = terms.pop_if(|last| last.as_items().is_some()) {
        period.args().iter().try_for_each(|term| Positive::of(term.clone()).map(drop))?;
        // The purely periodic part y is (p*y + r)/(q*y + s).
        let [.., [r, s], [p, q]] = &convergents(period.args())[1..] else {
            return Err(Error::domain("a period needs a term"));
        };
        terms.push((p - s + ((p - s).pow(2) + 4 * q * r).sqrt()) / (2 * q));
    }
    let ([.., [above, below]], [_, ..]) = (&convergents(&List::of(Expr::list(&terms))?)[..], &terms[..])
    else {
        return Err(Error::domain("a continued fraction needs a term"));
    };
    let value = cas_simplify::cancel(&(above / below))?;
    if value.has_symbols() { Ok(value) } else { cas_simplify::expand(&cas_simplify::radsimp(&value, None)?) }
}
