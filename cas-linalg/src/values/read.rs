//! From an expression to a value.

use cas_core::functions::{IDENTITY, INVERSE, TRACE, TRANSPOSE, ZERO_MATRIX};
use cas_core::{Error, Expr, Result, Symbol, View, budget};
use cas_solve::matrix::{mismatch, square};

use super::{Chain, Id, Term, Value, Values};
use crate::formula::{shape, size};

/// The most nodes in a formula, and the most factors in one of its products.
const LARGEST_FORMULA: usize = 20_000;
const LONGEST_CHAIN: usize = 400;

impl Values {
    /// A scalar is read as a 1x1 matrix.
    pub fn read(&mut self, expr: &Expr) -> Result<Id> {
        if expr.size() > LARGEST_FORMULA {
            return Err(Error::limit("the formula is too large"));
        }
        if expr.is_commutative() {
            let (scale, one) = (self.scalar(expr)?, self.intern(Value::Identity(1)));
            return Ok(self.product(&scale, &[one.into()]));
        }
        let terms: Vec<Term> = expr.terms().iter().map(|term| self.term(term)).collect::<Result<_>>()?;
        let shapes: Vec<_> = terms.iter().map(|term| self.sizes(&term.chain)).collect();
        match shapes.iter().find(|other| **other != shapes[0]) {
            Some(other) => Err(mismatch("add", shapes[0], *other)),
            None => Ok(self.sum(terms)),
        }
    }

    fn sizes(&self, chain: &[super::Factor]) -> (usize, usize) {
        let (rows, columns) = self.shape(chain);
        (rows as usize, columns as usize)
    }

    fn term(&mut self, expr: &Expr) -> Result<Term> {
        let whole = |id: Id| Ok(Term::new(&Expr::one(), &[id.into()]));
        budget::deeper(|| match expr.view() {
            _ if let Some(&earlier) = self.named.get(expr) => {
                Ok(Term::new(&Expr::one(), &[self.bracket(earlier)]))
            }
            View::Symbol(symbol) if symbol.matrix_type().is_some() => {
                whole(self.intern(Value::Input(symbol)))
            }
            View::Add(_) if !expr.is_commutative() => {
                let sum = self.read(expr)?;
                Ok(Term::new(&Expr::one(), &[self.bracket(sum)]))
            }
            View::Mul(factors) if !expr.is_commutative() => self.multiplied(factors.iter()),
            View::Pow(base, exponent)
                if let Some(count @ 1..) = exponent.as_i64().filter(|_| !expr.is_commutative()) =>
            {
                self.multiplied((0..count).map(|_| base))
            }
            View::Pow(base, exponent)
                if exponent.as_i64().is_some_and(|n| n < 0) && !expr.is_commutative() =>
            {
                self.term(&INVERSE.call([base]).pow(-exponent))
            }
            View::Call(function, [inner]) if function == TRANSPOSE => {
                let term = self.term(inner)?;
                Ok(Term { chain: self.transpose_chain(&term.chain), ..term })
            }
            View::Call(function, [inner]) if function == INVERSE => {
                let term = self.term(inner)?;
                square(self.sizes(&term.chain), "an inverse")?;
                let product = self.product(&Expr::one(), &term.chain);
                if let Value::Zero(..) = self.get(product) {
                    return Err(Error::domain(format!("{inner} is singular")));
                }
                let factor = self.bracket(product);
                Ok(Term::new(&term.scale.recip(), &[self.invert(factor)]))
            }
            View::Call(function, [order]) if function == IDENTITY => {
                whole(self.intern(Value::Identity(size(order)?)))
            }
            View::Call(function, [rows, columns]) if function == ZERO_MATRIX => {
                whole(self.intern(Value::Zero(size(rows)?, size(columns)?)))
            }
            _ => Err(Error::domain(format!("{expr} is not a formula in declared matrices"))
                .with_hint("declare a matrix as in declare(A, matrix(100, 50))")),
        })
    }

    fn multiplied<'a>(&mut self, factors: impl Iterator<Item = &'a Expr>) -> Result<Term> {
        let (mut scale, mut chain) = (Expr::one(), Chain::new());
        for factor in factors {
            if factor.is_commutative() {
                scale *= self.scalar(factor)?;
                continue;
            }
            let term = self.term(factor)?;
            if !chain.is_empty() && self.sizes(&chain).1 != self.sizes(&term.chain).0 {
                return Err(mismatch("multiply", self.sizes(&chain), self.sizes(&term.chain)));
            }
            scale *= term.scale;
            chain.extend(term.chain);
            if chain.len() > LONGEST_CHAIN {
                return Err(Error::limit(format!("a product may have {LONGEST_CHAIN} factors")));
            }
        }
        Ok(Term { scale, chain })
    }

    /// `expr` with a symbol for each 1x1 matrix in it.
    fn scalar(&mut self, expr: &Expr) -> Result<Expr> {
        match expr.args_of(TRACE) {
            Some([inner]) if shape(inner) == Some((1, 1)) => {
                let value = self.read(inner)?;
                if let Some((symbol, _)) = self.scalars.iter().find(|known| known.1 == value) {
                    return Ok(symbol.clone());
                }
                let symbol = Expr::from(Symbol::new("scalar").private(self.scalars.len() as u32));
                self.scalars.push((symbol.clone(), value));
                Ok(symbol)
            }
            _ if expr.args().iter().any(|arg| !arg.is_commutative()) => {
                Err(Error::unsupported(format!("no kernel computes {expr}")))
            }
            _ => {
                let args = budget::deeper(|| {
                    expr.args().iter().map(|arg| self.scalar(arg)).collect::<Result<Vec<_>>>()
                })?;
                Ok(expr.with_args(&args))
            }
        }
    }
}
