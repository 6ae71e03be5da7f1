//! Exact elimination over any field: Gauss's method, on sparse rows that arrive one at a time.

use std::collections::BTreeMap;

use cas_core::budget;

use crate::Ring;

/// The entries that are not 0, by rising column.
type Row<R> = Vec<(usize, <R as Ring>::Element)>;

/// The span of some rows, in echelon form.
///
/// The ring must be a field: an entry that is not 0 and has no inverse panics.
///
/// ```
/// use cas_poly::{Echelon, Rationals};
///
/// // x + y = 3 and x - y = 1, with the right sides in column 2.
/// let rows = [[1, 1, 3], [1, -1, 1]].map(|row| row.map(Into::into));
/// assert_eq!(Echelon::of(Rationals, rows).solve(2), Some(vec![2.into(), 1.into()]));
/// ```
#[derive(Clone, Debug)]
pub struct Echelon<R: Ring> {
    ring: R,
    /// For each pivot's column, the rest of its row. The pivot itself is 1.
    rows: BTreeMap<usize, Row<R>>,
}

impl<R: Ring> Echelon<R> {
    /// No rows yet.
    pub fn new(ring: R) -> Self {
        Self { ring, rows: BTreeMap::new() }
    }

    /// The span of these dense rows.
    pub fn of(ring: R, rows: impl IntoIterator<Item = impl IntoIterator<Item = R::Element>>) -> Self {
        let mut echelon = Self::new(ring);
        for row in rows {
            echelon.insert(row.into_iter().enumerate());
        }
        echelon
    }

    /// The determinant of a square matrix.
    pub fn determinant(ring: R, rows: impl IntoIterator<Item = Vec<R::Element>>) -> R::Element {
        let (mut echelon, mut product) = (Self::new(ring.clone()), ring.one());
        for row in rows {
            let Some((column, pivot)) = echelon.insert(row.into_iter().enumerate()) else {
                return ring.zero();
            };
            product = ring.mul(&product, &pivot);
            if echelon.rows.range(column + 1..).count() % 2 == 1 {
                product = ring.sub(&ring.zero(), &product);
            }
        }
        product
    }

    /// Adds a row, given by rising columns. If it is independent of the others, returns the column of its
    /// pivot and the entry that it was divided by.
    pub fn insert(
        &mut self,
        entries: impl IntoIterator<Item = (usize, R::Element)>,
    ) -> Option<(usize, R::Element)> {
        let row = self.reduced(entries);
        let ((column, lead), rest) = row.split_first()?;
        let scale = self.ring.inverse(lead).expect("the ring is a field");
        self.rows
            .insert(*column, rest.iter().map(|(at, entry)| (*at, self.ring.mul(entry, &scale))).collect());
        row.into_iter().next()
    }

    /// The row less multiples of the others, so that it is empty or starts in a column without a pivot.
    pub(crate) fn reduced(&self, entries: impl IntoIterator<Item = (usize, R::Element)>) -> Row<R> {
        let mut row: Row<R> = entries.into_iter().filter(|(_, entry)| !self.ring.is_zero(entry)).collect();
        debug_assert!(row.is_sorted_by(|a, b| a.0 < b.0));
        while let Some(((column, lead), rest)) = row.split_first()
            && let Some(pivot) = self.rows.get(column)
        {
            row = self.less_multiple(rest, lead, pivot);
        }
        row
    }

    /// `row - factor*other`.
    fn less_multiple(&self, row: &[(usize, R::Element)], factor: &R::Element, other: &Row<R>) -> Row<R> {
        budget::spend(1 + (row.len() + other.len()) as u64 / 16);
        let (ring, zero) = (&self.ring, self.ring.zero());
        let (mut result, mut own) = (Vec::with_capacity(row.len() + other.len()), row.iter().peekable());
        for (column, entry) in other {
            result.extend(std::iter::from_fn(|| own.next_if(|(at, _)| at < column)).cloned());
            let known = own.next_if(|(at, _)| at == column).map_or(&zero, |(_, known)| known);
            let difference = ring.sub(known, &ring.mul(factor, entry));
            result.extend((!ring.is_zero(&difference)).then_some((*column, difference)));
        }
        result.extend(own.cloned());
        result
    }

    /// The number of independent rows.
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The columns of the pivots, in rising order.
    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.keys().copied()
    }

    /// The rows of the reduced echelon form that are not 0, each with `width` entries.
    pub fn rref(&self, width: usize) -> Vec<Vec<R::Element>> {
        let mut reduced: BTreeMap<usize, Row<R>> = BTreeMap::new();
        for (column, row) in self.rows.iter().rev() {
            let free = row.iter().filter(|(at, _)| !reduced.contains_key(at)).cloned().collect();
            let cleared = row.iter().fold(free, |rest: Row<R>, (at, entry)| match reduced.get(at) {
                Some(lower) => self.less_multiple(&rest, entry, lower),
                None => rest,
            });
            reduced.insert(*column, cleared);
        }
        let dense = |(column, row): (usize, Row<R>)| {
            let mut entries = vec![self.ring.zero(); width];
            entries[column] = self.ring.one();
            row.into_iter().for_each(|(at, entry)| entries[at] = entry);
            entries
        };
        reduced.into_iter().map(dense).collect()
    }

    /// The weights with which the pivots' columns before `column` add up to it; the other columns get 0.
    /// So if `column` holds the right sides, this solves the system. `None` if it has a pivot itself.
    pub fn solve(&self, column: usize) -> Option<Vec<R::Element>> {
        if self.rows.contains_key(&column) {
            return None;
        }
        let ring = &self.ring;
        let mut weights = vec![ring.zero(); column];
        for (pivot, row) in self.rows.range(..column).rev() {
            budget::spend(1 + row.len() as u64 / 16);
            let mut weight = ring.zero();
            for (at, entry) in row.iter().take_while(|(at, _)| *at <= column) {
                match weights.get(*at) {
                    None => weight = ring.add(&weight, entry),
                    Some(known) if ring.is_zero(known) => {}
                    Some(known) => weight = ring.sub(&weight, &ring.mul(entry, known)),
                }
            }
            weights[*pivot] = weight;
        }
        Some(weights)
    }

    /// A basis of the vectors of length `width` that every row annihilates: one for each column without a
    /// pivot, with 1 there and 0 in the other such columns.
    pub fn null_space(&self, width: usize) -> Vec<Vec<R::Element>> {
        let ring = &self.ring;
        let vector = |column: usize| {
            let mut vector: Vec<_> = self.solve(column)?.iter().map(|w| ring.sub(&ring.zero(), w)).collect();
            vector.push(ring.one());
            vector.resize(width, ring.zero());
            Some(vector)
        };
        (0..width).filter_map(vector).collect()
    }
}
