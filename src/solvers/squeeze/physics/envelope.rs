//! A symmetric matrix whose rows begin near the diagonal, and its Cholesky factor, which keeps that shape.

#[derive(Default)]
pub struct Envelope {
    /// Each row's first column, and where that entry lies.
    rows: Vec<(usize, usize)>,
    entries: Vec<f64>,
}

impl Envelope {
    /// Makes it all zeros, with rows that begin at these columns.
    pub fn reset(&mut self, first_columns: impl Iterator<Item = usize>) {
        let mut length = 0;
        self.rows.clear();
        for (row, first) in first_columns.enumerate() {
            self.rows.push((first, length));
            length += row + 1 - first;
        }
        self.entries.clear();
        self.entries.resize(length, 0.0);
    }

    /// For an entry on or below the diagonal.
    #[inline]
    pub fn add(&mut self, row: usize, column: usize, term: f64) {
        let (first, start) = self.rows[row];
        self.entries[start + column - first] += term;
    }

    /// Replaces the matrix by its factor, with the diagonal inverted. False unless it is positive definite.
    pub fn factor(&mut self) -> bool {
        for (row, &(first, start)) in self.rows.iter().enumerate() {
            let (above, own) = self.entries.split_at_mut(start);
            for column in first..row {
                let (other_first, other_start) = self.rows[column];
                let (shared, other) =
                    (first.max(other_first), &above[other_start..=other_start + column - other_first]);
                let known =
                    dot(&own[shared - first..column - first], &other[shared - other_first..column - other_first]);
                own[column - first] = (own[column - first] - known) * other[column - other_first];
            }
            let pivot = own[row - first] - dot(&own[..row - first], &own[..row - first]);
            if pivot.is_nan() || pivot <= 0.0 {
                return false;
            }
            own[row - first] = 1.0 / pivot.sqrt();
        }
        true
    }

    /// Solves in place, after `factor`.
    pub fn solve(&self, vector: &mut [f64]) {
        let rows = self.rows.iter().enumerate();
        let rows = rows.map(|(row, &(first, start))| (row, first, &self.entries[start..=start + row - first]));
        for (row, first, entries) in rows.clone() {
            vector[row] = (vector[row] - dot(&entries[..row - first], &vector[first..row])) * entries[row - first];
        }
        for (row, first, entries) in rows.rev() {
            vector[row] *= entries[row - first];
            let known = vector[row];
            vector[first..row].iter_mut().zip(entries).for_each(|(rest, entry)| *rest -= entry * known);
        }
    }
}

/// Rows are short, so it sums in four lanes.
#[inline(always)]
fn dot(first: &[f64], second: &[f64]) -> f64 {
    let ((first, first_rest), (second, second_rest)) = (first.as_chunks::<4>(), second.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (a, b) in first.iter().zip(second) {
        lanes = std::array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
    }
    first_rest.iter().zip(second_rest).fold((lanes[0] + lanes[2]) + (lanes[1] + lanes[3]), |sum, (a, b)| sum + a * b)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::search::Generator;

    #[test]
    fn solving_undoes_a_product_whatever_the_rows_lengths() {
        let (rng, matrix) = (&mut Generator::seed_from_u64(1), &mut Envelope::default());
        for size in 1..40 {
            let firsts: Vec<usize> = (0..size).map(|row| rng.random_range(0..=row)).collect();
            let (solution, mut product): (Vec<f64>, _) = ((0..size).map(|_| rng.random()).collect(), vec![0.0; size]);
            matrix.reset(firsts.iter().copied());
            for row in 0..size {
                for column in firsts[row]..=row {
                    let entry = if column == row { size as f64 } else { rng.random_range(-1.0..1.0) };
                    matrix.add(row, column, entry);
                    product[row] += entry * solution[column];
                    product[column] += if column == row { 0.0 } else { entry * solution[row] };
                }
            }
            assert!(matrix.factor());
            matrix.solve(&mut product);
            assert!(product.iter().zip(&solution).all(|(found, truth)| (found - truth).abs() < 1e-12));
        }
    }

    #[test]
    fn a_matrix_that_is_not_positive_definite_is_refused() {
        let mut matrix = Envelope::default();
        matrix.reset([0, 0].into_iter());
        [(0, 0, 1.0), (1, 0, 2.0), (1, 1, 1.0)]
            .into_iter()
            .for_each(|(row, column, entry)| matrix.add(row, column, entry));
        assert!(!matrix.factor());
    }
}
