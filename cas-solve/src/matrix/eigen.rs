//! Eigenvalues, from the irreducible factors of the characteristic polynomial, and their vectors.

use cas_core::{Error, Expr, Result, budget};
use cas_poly::Poly;

use super::Matrix;
use super::elimination::{Echelon, Form, determinant};
use super::field::{Field, Rows};

/// An eigenvalue with its vectors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenspace {
    /// The eigenvalue.
    pub value: Expr,
    /// How often it is a root of the characteristic polynomial.
    pub multiplicity: usize,
    /// Column vectors that are a basis of the space.
    pub basis: Vec<Matrix>,
}

/// The matrix `unknown*I - A`.
struct Pencil {
    field: Field,
    rows: Rows,
    unknown: Expr,
    variable: usize,
}

/// An irreducible factor of the characteristic polynomial.
struct Factor {
    poly: Poly,
    multiplicity: usize,
    roots: Vec<Expr>,
}

impl Pencil {
    fn of(matrix: &Matrix) -> Result<Self> {
        let unknown = Expr::fresh_symbol("x", &matrix.entries.iter().collect::<Vec<_>>());
        let (field, rows, _) = Field::read(&matrix.subtracted_from(&unknown)?)?;
        let variable = field.generators.variable(&unknown).expect("the unknown is on the diagonal");
        Ok(Self { field, rows, unknown, variable })
    }

    fn factors(&self) -> Result<Vec<Factor>> {
        let whole = determinant(self.rows.clone())?;
        let relations = &self.field.relations;
        let mut factors = Vec::new();
        for (part, power) in
            whole.factor().factors.into_iter().filter(|part| part.0.has_variable(self.variable))
        {
            let splits = part.degree(self.variable) > 2 && relations.occurs_in(&part) && relations.is_small();
            for (poly, count) in if splits { relations.factors(&part) } else { vec![(part, 1)] } {
                factors.push(Factor {
                    roots: self.roots(&poly)?,
                    poly,
                    multiplicity: (power * count) as usize,
                });
            }
        }
        Ok(factors)
    }

    /// As many roots as the degree.
    fn roots(&self, poly: &Poly) -> Result<Vec<Expr>> {
        let field = &self.field;
        match &poly.coefficients(self.variable)[..] {
            [_] => Ok(Vec::new()),
            [b, a] => Ok(vec![field.exact(&-b, a)]),
            [c, b, a] => {
                let twice = a.scale(&2.into());
                let (middle, offset) =
                    (field.exact(&-b, &twice), self.square_root(&(b * b - (a * c).scale(&4.into())))?);
                let offset = offset / field.generators.expr(&twice);
                Ok(vec![&middle - &offset, &middle + &offset])
            }
            _ => {
                let expr = field.generators.expr(poly);
                let roots = crate::polynomial_roots(&expr, &self.unknown)?;
                roots.filter(|roots| roots.len() == poly.degree(self.variable) as usize).ok_or_else(|| {
                    Error::unsupported(format!("the roots of {expr} in {} are out of reach", self.unknown))
                })
            }
        }
    }

    /// One of the two square roots, with square factors taken out.
    fn square_root(&self, radicand: &Poly) -> Result<Expr> {
        let value = self.field.exact(radicand, &Poly::one());
        if !self.field.is_free {
            let simplest = cas_simplify::simplify(&value, None)?;
            let (coefficient, rest) = simplest.coefficient_and_rest();
            return Ok(match rest.base_and_exponent() {
                (base, exponent) if exponent.as_i64() == Some(2) => Expr::from(coefficient).sqrt() * base,
                _ => cas_simplify::sqrtdenest(&simplest.sqrt(), None)?,
            });
        }
        let parts = radicand.square_free();
        let power = |exponent: fn(u32) -> u32| {
            self.field
                .generators
                .expr(&parts.factors.iter().map(|(part, count)| part.pow(exponent(*count))).product())
        };
        Ok(power(|count| count / 2) * (power(|count| count % 2) * parts.content.clone()).sqrt())
    }

    /// The vectors of all roots of an irreducible factor at once, in terms of the unknown.
    fn vectors_modulo(&self, factor: &Poly) -> Result<Vec<Matrix>> {
        let mut field = self.field.clone();
        field.relations.adjoin(self.variable, factor.clone());
        Ok(Echelon::proven(&field, self.rows.clone(), self.rows.len(), Form::Reduced)?.null_space(&field))
    }
}

/// Real numbers rise, and stand before the other values.
fn sort_by_value<T>(items: &mut [T], value: impl Fn(&T) -> &Expr) {
    items.sort_by_cached_key(|item| {
        let ordered = |x: f64| (x + 0.0).to_bits() as i64 ^ (((x + 0.0).to_bits() as i64 >> 63) & i64::MAX);
        let number = (!value(item).has_symbols()).then(|| value(item).evaluate_at(|_| None)).flatten();
        (number.is_none(), number.map(|z| (z.im != 0.0, ordered(z.re), ordered(z.im))))
    });
}

impl Matrix {
    pub(super) fn subtracted_from(&self, value: &Expr) -> Result<Self> {
        let order = self.order("eigenvalues")?;
        Self::from_fn(order, order, |row, column| value * usize::from(row == column) - self.at(row, column))
    }

    /// The determinant of `x*I - A`, by powers of `x`.
    pub fn characteristic_polynomial(&self, x: &Expr) -> Result<Expr> {
        budget::guard(|| {
            let Pencil { field, rows, variable, .. } = Pencil::of(self)?;
            let coefficients = determinant(rows)?.coefficients(variable);
            let leading = &coefficients[coefficients.len() - 1];
            Ok(Expr::sum(
                coefficients.iter().enumerate().map(|(k, poly)| field.quotient(poly, leading) * x.pow(k)),
            ))
        })
    }

    /// The eigenvalues, each as often as it is a root of the characteristic polynomial.
    pub fn eigenvalues(&self) -> Result<Vec<Expr>> {
        budget::guard(|| {
            let pencil = Pencil::of(self)?;
            let mut values = Vec::new();
            for Factor { roots, multiplicity, .. } in pencil.factors()? {
                values.extend(roots.iter().flat_map(|root| vec![pencil.field.rounded(root); multiplicity]));
            }
            sort_by_value(&mut values, |value| value);
            Ok(values)
        })
    }

    /// The distinct eigenvalues with their vectors.
    pub fn eigenspaces(&self) -> Result<Vec<Eigenspace>> {
        budget::guard(|| {
            let pencil = Pencil::of(self)?;
            let (field, mut spaces) = (&pencil.field, Vec::<Eigenspace>::new());
            for Factor { poly, multiplicity, roots } in pencil.factors()? {
                let shared = field.is_free.then(|| pencil.vectors_modulo(&poly)).transpose()?;
                for value in roots {
                    let is_same = |space: &&mut Eigenspace| {
                        !field.is_free && cas_simplify::is_identically_zero(&(&space.value - &value)).is_yes()
                    };
                    if let Some(known) = spaces.iter_mut().find(is_same) {
                        known.multiplicity += multiplicity;
                        continue;
                    }
                    let at_root = |vector: &Self| {
                        vector
                            .map(|entry| entry.subs(&pencil.unknown, &value))
                            .expanded_where(|entry| !entry.has_symbols())
                    };
                    let basis = match &shared {
                        Some(vectors) => vectors.iter().map(at_root).collect::<Result<_>>()?,
                        None => self.without_floats().0.subtracted_from(&value)?.null_space()?,
                    };
                    spaces.push(Eigenspace { value, multiplicity, basis });
                }
            }
            for space in &mut spaces {
                space.value = field.rounded(&space.value);
                space.basis.iter_mut().for_each(|vector| *vector = vector.map(|entry| field.rounded(entry)));
            }
            sort_by_value(&mut spaces, |space| &space.value);
            Ok(spaces)
        })
    }
}
