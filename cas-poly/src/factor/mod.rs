//! Factorisation over the integers. Contents and low degrees settle most inputs before any lifting.

mod cyclotomic;
mod hensel;
mod lattice;
mod multivariate;
mod univariate;

use cas_core::{Integer, budget};

use crate::Poly;

/// A polynomial as an integer times powers of primitive polynomials with positive leading coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// The integer, which carries the sign.
    pub content: Integer,
    /// The pairwise coprime factors, none constant, with their multiplicities.
    pub factors: Vec<(Poly, u32)>,
}

impl Factorization {
    /// The product.
    pub fn expand(&self) -> Poly {
        self.factors.iter().map(|(factor, power)| factor.pow(*power)).product::<Poly>().scale(&self.content)
    }
}

impl Poly {
    /// The irreducible factors, in rising order.
    ///
    /// ```
    /// use cas_poly::Poly;
    ///
    /// let (x, y) = (Poly::variable(0), Poly::variable(1));
    /// let factors = (x.pow(3) - &x * y.pow(2)).factor().factors;
    /// assert_eq!(factors, [(x.clone(), 1), (&x - &y, 1), (&x + &y, 1)]);
    /// ```
    pub fn factor(&self) -> Factorization {
        let (content, mut factors, rest) = self.without_monomial();
        split(rest, 1, &mut factors);
        factors.sort_unstable();
        Factorization { content, factors }
    }

    /// The square-free decomposition: one factor for each multiplicity, in rising order of these.
    pub fn square_free(&self) -> Factorization {
        let (content, mut parts, mut rest) = self.without_monomial();
        while let Some(variable) = rest.variables().next() {
            let inner = rest.content_in(variable);
            parts.extend(yun(&rest.over(&inner), variable));
            rest = inner;
        }
        parts.sort_by_key(|part| part.1);
        let merged = |parts: &[(Self, u32)]| (parts.iter().map(|part| part.0.clone()).product(), parts[0].1);
        Factorization { content, factors: parts.chunk_by(|a, b| a.1 == b.1).map(merged).collect() }
    }

    /// The content, the variables that divide this, and the rest.
    fn without_monomial(&self) -> (Integer, Vec<(Self, u32)>, Self) {
        let (content, primitive) = self.clone().into_primitive();
        let monomial = self.monomial_content();
        let factors = monomial.degrees().into_iter().map(|(v, e)| (Self::variable(v), e)).collect();
        (content, factors, if monomial.is_one() { primitive } else { primitive.over(&monomial) })
    }

    /// How many terms hold the highest power of `variable`.
    pub(crate) fn leading_terms_in(&self, variable: usize) -> usize {
        self.terms_of_degree(variable, self.degree(variable))
    }

    fn terms_of_degree(&self, variable: usize, exponent: u32) -> usize {
        self.terms().filter(|term| term.exponent(variable) == exponent).count()
    }

    /// Without monomial content, a coefficient of one term leaves no room for a content in `variable`.
    fn has_lone_end(&self, variable: usize, degree: u32) -> bool {
        self.terms_of_degree(variable, degree) == 1 || self.terms_of_degree(variable, 0) == 1
    }

    /// Whether this primitive polynomial without monomial content is linear and primitive in a variable.
    pub(crate) fn is_plainly_irreducible(&self, degrees: &[(usize, u32)]) -> bool {
        degrees.iter().any(|&(variable, degree)| degree == 1 && self.has_lone_end(variable, 1))
    }
}

/// Yun's method, for a polynomial that is primitive in `variable`.
fn yun(poly: &Poly, variable: usize) -> Vec<(Poly, u32)> {
    let (_, mut distinct, mut weighted) = poly.gcd_cofactors(&poly.derivative(variable));
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while !distinct.is_constant() {
        let part;
        (part, distinct, weighted) = distinct.gcd_cofactors(&(weighted - distinct.derivative(variable)));
        multiplicity += 1;
        if !part.is_constant() {
            parts.push((part, multiplicity));
        }
    }
    parts
}

/// Adds the factors of a primitive polynomial without monomial content.
fn split(poly: Poly, multiplicity: u32, factors: &mut Vec<(Poly, u32)>) {
    let mut degrees = poly.degrees();
    if degrees.is_empty() {
        return;
    }
    if poly.is_plainly_irreducible(&degrees) {
        return factors.push((poly, multiplicity));
    }
    if let Some(found) = cyclotomic::split_binomial(&poly) {
        return factors.extend(found.into_iter().map(|factor| (factor, multiplicity)));
    }
    degrees.sort_by_key(|power| power.1);
    let (lowest, lowest_degree) = degrees[0];
    for &(variable, degree) in &degrees[..if lowest_degree <= 2 { 1 } else { degrees.len() }] {
        if !poly.has_lone_end(variable, degree)
            && let content = poly.content_in(variable)
            && !content.is_one()
        {
            let parts = [poly.over(&content), content];
            return parts.into_iter().for_each(|part| budget::deeper(|| split(part, multiplicity, factors)));
        }
    }
    let found = match lowest_degree {
        1 => vec![(poly, 1)],
        2 => split_quadratic(poly, lowest),
        _ if degrees.len() == 1 => univariate::factor(&poly, lowest),
        _ => {
            degrees.sort_by_cached_key(|&(variable, _)| poly.leading_terms_in(variable) > 1);
            let variables: Vec<_> = degrees.iter().map(|power| power.0).collect();
            multivariate::factor(poly, &variables)
        }
    };
    factors.extend(found.into_iter().map(|(factor, power)| (factor, power * multiplicity)));
}

/// A primitive quadratic splits exactly when its discriminant is a square.
fn split_quadratic(poly: Poly, variable: usize) -> Vec<(Poly, u32)> {
    let mut values = [Integer::ZERO; 3];
    for term in poly.terms() {
        let powers = term.powers().filter(|power| power.0 != variable);
        let value =
            powers.fold(term.coefficient().clone(), |value, (v, e)| value * Integer::from(2 * v + 3).pow(e));
        values[term.exponent(variable) as usize] += value;
    }
    let sample = values[1].pow(2) - Integer::from(4) * &values[0] * &values[2];
    if sample.root(2).pow(2) != sample {
        return vec![(poly, 1)];
    }
    let [c, b, a] = [0, 1, 2].map(|exponent| poly.coefficient(variable, exponent));
    let Some(root) = (&b * &b - (a * c).scale(&4.into())).sqrt_exact() else { return vec![(poly, 1)] };
    let multiple = poly.derivative(variable) + &root;
    let first = multiple.over(&multiple.content_in(variable)).primitive_part();
    if root.is_zero() { vec![(first, 2)] } else { vec![(poly.over(&first), 1), (first, 1)] }
}
