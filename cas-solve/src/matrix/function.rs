//! Functions of a matrix, from their values and derivatives at its eigenvalues.
//!
//! `f(A)` is the sum of `f^(j)(l)*(A - l)^j*P/j!` over the eigenvalues `l`, where `P` projects onto the
//! generalised eigenspace of `l`.

use cas_core::{Constant, Error, Expr, Result, budget};
use cas_simplify::{expand, is_identically_zero, radsimp, simplify};

use super::Matrix;

/// Cardano's formula with parameters is larger than this, and its powers do not simplify.
const LARGEST_EIGENVALUE: usize = 100;
/// Conjugate exponentials are paired into waves in entries up to this size.
const LARGEST_SIMPLIFIED: usize = 600;

impl Matrix {
    /// `f`, an expression in `z`, at this matrix. Eigenvalues that depend on symbols are taken to differ.
    #[doc(hidden)]
    pub fn function(&self, f: &Expr, z: &Expr) -> Result<Self> {
        budget::guard(|| {
            let (exact, digits) = self.without_floats();
            let waves = |entry: &Expr| {
                if entry.has(&Constant::I.into()) && entry.size() <= LARGEST_SIMPLIFIED {
                    simplify(entry, None)
                } else {
                    Ok(entry.clone())
                }
            };
            exact.exact_function(f, z)?.try_map(|entry| match digits {
                Some(digits) if entry.has_symbols() => waves(entry)?.approximate(digits),
                Some(digits) => entry.approximate(digits),
                None => waves(entry),
            })
        })
    }

    fn exact_function(&self, f: &Expr, z: &Expr) -> Result<Self> {
        let spectrum = self.spectrum()?;
        let mut sum = self.map(|_| Expr::zero());
        for (value, count) in &spectrum {
            let shifted = self.subtracted_from(value)?.map(|entry| -entry);
            let (mut part, mut derivative) = (self.projector(value, *count, &spectrum, z)?, f.clone());
            for order in 1..=*count {
                if part.entries().iter().all(Expr::is_zero) {
                    break;
                }
                let weight = derivative.subs(z, value);
                if weight.has_infinity() {
                    return Err(Error::domain(format!("this has no value, since {value} is an eigenvalue")));
                }
                sum = sum.plus(&part.map(|entry| entry * &weight))?;
                (part, derivative) = (shifted.times(&part)?.reduced()?, derivative.diff(z) / order);
            }
        }
        Ok(sum)
    }

    /// The different eigenvalues, each with its multiplicity.
    fn spectrum(&self) -> Result<Vec<(Expr, usize)>> {
        let mut spectrum: Vec<(Expr, usize)> = Vec::new();
        'values: for value in self.eigenvalues()? {
            if value.size() > LARGEST_EIGENVALUE {
                return Err(Error::unsupported("the eigenvalues of this matrix are too involved"));
            }
            for (known, count) in &mut spectrum {
                match is_identically_zero(&(&*known - &value)) {
                    truth if truth.is_no() => {}
                    truth if truth.is_yes() => {
                        *count += 1;
                        continue 'values;
                    }
                    _ => return Err(Error::unsupported(format!("cannot tell {known} from {value}"))),
                }
            }
            spectrum.push((value, 1));
        }
        Ok(spectrum)
    }

    /// `q(A)` times the Taylor polynomial of `1/q` at `value`, where `q` has the other eigenvalues as roots.
    fn projector(&self, value: &Expr, count: usize, spectrum: &[(Expr, usize)], z: &Expr) -> Result<Self> {
        let others = || spectrum.iter().filter(|(other, _)| other != value);
        let mut power = Self::identity(self.columns)?;
        for (other, count) in others() {
            power = power.times(&self.subtracted_from(other)?.pow(*count as i64)?)?;
        }
        let mut derivative = Expr::product(others().map(|(other, count)| (other - z).pow(*count))).recip();
        let (shifted, mut sum) =
            (self.subtracted_from(value)?.map(|entry| -entry), self.map(|_| Expr::zero()));
        for order in 1..=count {
            let weight = derivative.subs(z, value);
            sum = sum.plus(&power.map(|entry| entry * &weight))?;
            (power, derivative) = (shifted.times(&power)?, derivative.diff(z) / order);
        }
        sum.reduced()
    }

    /// With each entry in a short form, and 0 where it vanishes.
    fn reduced(&self) -> Result<Self> {
        self.try_map(|entry| match entry.has_symbols() {
            true => simplify(entry, None),
            false => expand(&radsimp(entry, None)?),
        })
    }

    pub(super) fn try_map(&self, change: impl FnMut(&Expr) -> Result<Expr>) -> Result<Self> {
        Ok(Self { columns: self.columns, entries: self.entries.iter().map(change).collect::<Result<_>>()? })
    }
}
