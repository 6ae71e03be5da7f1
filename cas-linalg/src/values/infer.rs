//! The properties of a value, from those of its parts. Only what holds for all real operands is inferred.

use cas_core::MatrixProperty::{self, *};
use cas_core::{MatrixType, Property};

use super::{Factor, Method, Term, Value, Values};

fn with_all(kind: MatrixType, properties: impl IntoIterator<Item = MatrixProperty>) -> MatrixType {
    properties.into_iter().fold(kind, MatrixType::with)
}

impl Values {
    pub fn infer(&self, value: &Value) -> MatrixType {
        match value {
            Value::Input(symbol) => {
                let declared = symbol.matrix_type().expect("an input is a matrix");
                // The routines for triangles and diagonals take square ones.
                let is_usable = |property: &_| match property {
                    FullRank | Orthogonal => true,
                    Permutation => !declared.has(Diagonal),
                    _ => declared.is_square(),
                };
                let kept = MatrixProperty::all().filter(|property| declared.has(*property)).filter(is_usable);
                let inverted = self.nonsingular.contains(symbol).then_some(FullRank);
                with_all(MatrixType::new(declared.rows(), declared.columns()), kept.chain(inverted))
            }
            Value::Identity(order) => {
                with_all(MatrixType::new(*order, *order), [Diagonal, Spd, UnitDiagonal, Orthogonal])
            }
            Value::Zero(rows, columns) => MatrixType::new(*rows, *columns).with(Spsd),
            Value::Part(method, whole, part) => {
                let order = self.kind(*whole).rows();
                let properties: &[_] = match (method, part) {
                    (Method::Cholesky, _) => &[LowerTriangular],
                    (Method::Ldlt, _) => &[Symmetric],
                    (Method::Lu, 0) => &[Permutation],
                    (Method::Lu, 1) => &[LowerTriangular, UnitDiagonal],
                    (Method::Lu, _) => &[UpperTriangular],
                };
                with_all(MatrixType::new(order, order).with(FullRank), properties.iter().copied())
            }
            Value::Sum(terms) => match &terms[..] {
                [only] => self.term_kind(only),
                _ => self.sum_kind(terms),
            },
        }
    }

    pub fn factor_kind(&self, factor: Factor) -> MatrixType {
        let stored = self.kind(factor.value);
        let kind = if factor.transposed { stored.transposed() } else { stored };
        if factor.inverted { inverse_kind(kind) } else { kind }
    }

    pub fn chain_kind(&self, chain: &[Factor]) -> MatrixType {
        if let [only] = chain {
            return self.factor_kind(*only);
        }
        let kinds: smallvec::SmallVec<[MatrixType; 8]> =
            chain.iter().map(|factor| self.factor_kind(*factor)).collect();
        let all = |property| kinds.iter().all(|kind| kind.has(property));
        let is_injective = |kind: &MatrixType| kind.has(FullRank) && kind.rows() >= kind.columns();
        let is_surjective = |kind: &MatrixType| kind.has(FullRank) && kind.rows() <= kind.columns();
        let is_monotone = kinds.iter().all(is_injective) || kinds.iter().all(is_surjective);

        // A chain that mirrors itself is transpose(X)*M*X.
        let half = chain.len() / 2;
        let is_mirrored = chain.iter().zip(chain.iter().rev()).all(|(a, b)| *a == self.transpose(*b));
        let middle_is =
            |property| is_mirrored && (chain.len().is_multiple_of(2) || kinds[half].has(property));
        let facts = [
            (LowerTriangular, all(LowerTriangular)),
            (UpperTriangular, all(UpperTriangular)),
            (UnitDiagonal, all(UnitDiagonal) && (all(LowerTriangular) || all(UpperTriangular))),
            (Permutation, all(Permutation)),
            (Orthogonal, all(Orthogonal) && is_monotone),
            (FullRank, is_monotone),
            (Symmetric, is_mirrored),
            (Spsd, middle_is(Spsd) || all(Diagonal) && all(Spsd)),
            (Spd, middle_is(Spd) && kinds[chain.len() - half..].iter().all(is_injective)),
        ];
        let shape = MatrixType::new(kinds[0].rows(), kinds[kinds.len() - 1].columns());
        with_all(shape, facts.into_iter().filter(|fact| fact.1).map(|fact| fact.0))
    }

    fn term_kind(&self, term: &Term) -> MatrixType {
        let kind = self.chain_kind(&term.chain);
        if term.scale.is_one() {
            return kind;
        }
        let survives = |property: &MatrixProperty| match property {
            Symmetric | Diagonal | LowerTriangular | UpperTriangular => true,
            FullRank => term.scale.is(Property::Nonzero).is_yes(),
            Spsd => term.scale.is(Property::Nonnegative).is_yes(),
            _ => false,
        };
        let kept = MatrixProperty::all().filter(|property| kind.has(*property)).filter(survives);
        with_all(MatrixType::new(kind.rows(), kind.columns()), kept)
    }

    fn sum_kind(&self, terms: &[Term]) -> MatrixType {
        let kinds: Vec<MatrixType> = terms.iter().map(|term| self.term_kind(term)).collect();
        let all = |property| kinds.iter().all(|kind| kind.has(property));
        let has_mirror = |(term, kind): (&Term, &MatrixType)| {
            kind.has(Symmetric)
                || terms
                    .contains(&Term { chain: self.transpose_chain(&term.chain), scale: term.scale.clone() })
        };
        let facts = [
            (LowerTriangular, all(LowerTriangular)),
            (UpperTriangular, all(UpperTriangular)),
            (Symmetric, kinds[0].is_square() && terms.iter().zip(&kinds).all(has_mirror)),
            (Spsd, all(Spsd)),
            (Spd, all(Spsd) && kinds.iter().any(|kind| kind.has(Spd))),
        ];
        let shape = MatrixType::new(kinds[0].rows(), kinds[0].columns());
        with_all(shape, facts.into_iter().filter(|fact| fact.1).map(|fact| fact.0))
    }
}

pub(crate) fn inverse_kind(kind: MatrixType) -> MatrixType {
    // Only a triangle keeps its unit diagonal under inversion.
    let is_triangular = kind.has(LowerTriangular) || kind.has(UpperTriangular);
    let kept = MatrixProperty::all()
        .filter(|property| kind.has(*property) && (is_triangular || *property != UnitDiagonal));
    with_all(MatrixType::new(kind.rows(), kind.rows()).with(FullRank), kept)
}
