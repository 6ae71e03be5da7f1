//! Van Hoeij's knapsack: a lattice that holds the 0-1 vector of every true factor, and shrinks.
//!
//! A vector says which local factors a product takes. Each constraint adds a coordinate in which true
//! vectors are small. After LLL reduction, a last basis vector whose Gram-Schmidt length exceeds the
//! length of every true vector takes part in none of them and is dropped.

use cas_core::budget;

/// The bits of one constraint. The basis stays in words, and its reduction within doubles.
pub(super) const CONSTRAINT_BITS: u32 = 30;
const LOVASZ: f64 = 0.9;
/// A vector is dropped only if it is too long by this factor, far beyond the rounding errors.
const SAFETY: f64 = 1.25;

pub(super) struct Knapsack {
    items: usize,
    /// The first `items` coordinates are scaled by `items`, to outweigh the rounding of the others.
    basis: Vec<Vec<i64>>,
    /// The greatest squared length of a true vector.
    bound: f64,
}

impl Knapsack {
    pub fn new(items: usize) -> Self {
        let unit = |k| (0..items).map(|j| if j == k { items as i64 } else { 0 }).collect();
        Self { items, basis: (0..items).map(unit).collect(), bound: (items as f64).powi(3) }
    }

    /// Adds the knowledge that the true sums of `weights`, each rounded to an integer, are within 1 of
    /// a multiple of `2^bits`. Returns whether that told anything new.
    pub fn constrain(&mut self, weights: &[i64], bits: u32) -> bool {
        let slack = self.items as f64 / 2.0 + 2.0;
        let entry = |row: &Vec<i64>| {
            let products =
                row.iter().zip(weights).map(|(c, weight)| (c / self.items as i64).wrapping_mul(*weight));
            products.fold(0, i64::wrapping_add) << (64 - bits) >> (64 - bits)
        };
        let entries: Vec<_> = self.basis.iter().map(entry).collect();
        if entries.iter().all(|&entry| (entry as f64).powi(2) <= 4.0 * self.bound) {
            return false;
        }
        self.basis.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        let mut wrap = vec![0; self.basis[0].len() - 1];
        wrap.push(1 << bits);
        self.basis.insert(0, wrap);
        self.bound += slack * slack;
        let mut lengths = reduce(&mut self.basis);
        while lengths.pop().is_some_and(|length| length > SAFETY * self.bound) {
            self.basis.pop();
        }
        true
    }

    /// The classes of items that no vector tells apart, once there are no more of them than vectors.
    pub fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for item in 0..self.items {
            match classes.iter_mut().find(|class| self.basis.iter().all(|row| row[class[0]] == row[item])) {
                Some(class) => class.push(item),
                None => classes.push(vec![item]),
            }
        }
        (classes.len() <= self.basis.len()).then_some(classes)
    }
}

/// LLL with exact inner products and orthogonalisation in doubles. Returns the squared lengths of the
/// Gram-Schmidt vectors.
fn reduce(basis: &mut [Vec<i64>]) -> Vec<f64> {
    let size = basis.len();
    let (mut mu, mut lengths) = (vec![vec![0.0; size]; size], vec![0.0; size]);
    let mut products = vec![0.0; size];
    let mut k = 0;
    while k < size {
        budget::spend((k * size / 8) as u64);
        for j in 0..=k {
            let exact: i128 =
                basis[k].iter().zip(&basis[j]).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum();
            let exact = i64::try_from(exact).map_or_else(|_| exact as f64, |small| small as f64);
            products[j] = exact - mu[j][..j].iter().zip(&products).map(|(a, b)| a * b).sum::<f64>();
            if j < k {
                mu[k][j] = products[j] / lengths[j];
            }
        }
        if size_reduce(basis, &mut mu, k) {
            continue;
        }
        // Sink the vector as far as successive swaps would take it.
        let (mut place, mut length) = (k, products[k]);
        while place > 0 && length + mu[k][place - 1] * products[place - 1] < LOVASZ * lengths[place - 1] {
            place -= 1;
            length += mu[k][place] * products[place];
        }
        basis[place..=k].rotate_right(1);
        mu[place..=k].rotate_right(1);
        lengths[place] = length;
        k = place + 1;
    }
    lengths
}

/// Shortens vector `k` by those before it, and says whether it changed.
fn size_reduce(basis: &mut [Vec<i64>], mu: &mut [Vec<f64>], k: usize) -> bool {
    let ((earlier, row), (earlier_mu, row_mu)) = (basis.split_at_mut(k), mu.split_at_mut(k));
    let mut changed = false;
    for j in (0..k).rev() {
        if row_mu[0][j].abs() > 0.51 {
            let multiple = row_mu[0][j].round();
            row[0].iter_mut().zip(&earlier[j]).for_each(|(a, b)| *a -= multiple as i64 * b);
            row_mu[0].iter_mut().zip(&earlier_mu[j][..j]).for_each(|(a, b)| *a -= multiple * b);
            changed = true;
        }
    }
    changed
}
