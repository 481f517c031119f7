//! The test by which a race drops configurations: Friedman's, then Conover's against the leader.
//!
//! # References
//! M. Birattari, T. Stützle, L. Paquete and K. Varrentrapp, "A racing algorithm for configuring metaheuristics",
//! GECCO 2002.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::distributions::chi_squared_above;
use super::ranks::{ranks, spread};

/// Several columns of costs, ranked within each row.
pub(crate) struct RankSums {
    pub sums: Vec<f64>,
    rows: f64,
    /// The squared distances of the sums from their mean, and of the ranks from theirs.
    between: f64,
    within: f64,
}

impl RankSums {
    /// Needs one row.
    pub fn of(costs: &[Vec<f64>]) -> RankSums {
        let ranks: Vec<Vec<f64>> = costs.iter().map(|row| ranks(row)).collect();
        let sums: Vec<f64> = (0..ranks[0].len()).map(|column| ranks.iter().map(|row| row[column]).sum()).collect();
        let (rows, within) = (ranks.len() as f64, ranks.iter().map(|row| spread(row)).sum());
        let mean = rows * (sums.len() + 1) as f64 / 2.0;
        RankSums { between: sums.iter().map(|sum| (sum - mean) * (sum - mean)).sum(), sums, rows, within }
    }

    /// Friedman's p by the chi-squared distribution; 1 where everything ties.
    pub fn p(&self) -> f64 {
        let freedom = self.sums.len() as f64 - 1.0;
        chi_squared_above(freedom * self.between / self.within, freedom).unwrap_or(1.0)
    }

    /// A sum that lies more than this above another is worse. Infinite unless Friedman's test finds a difference.
    pub fn critical_difference(&self, alpha: f64) -> f64 {
        let freedom = (self.rows - 1.0) * (self.sums.len() as f64 - 1.0);
        match StudentsT::new(0.0, 1.0, freedom) {
            Ok(student) if self.p() < alpha => {
                student.inverse_cdf(1.0 - alpha / 2.0)
                    * (2.0 * (self.rows * self.within - self.between) / freedom).sqrt()
            }
            _ => f64::INFINITY,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are those of irace 3.5, from its `aux2.friedman`.
    #[test]
    fn the_survivors_are_those_of_irace() {
        let costs = [[1, 2, 3, 4, 9], [2, 1, 3, 5, 4], [1, 3, 3, 2, 8], [1, 2, 5, 4, 6]];
        let costs = costs.map(|row| row.map(f64::from).to_vec());
        for (rows, p, survivors) in [(4, 0.018_922_64, 2), (2, 0.125_689_1, 5)] {
            let table = RankSums::of(&costs[..rows]);
            assert!((table.p() - p).abs() < 1e-7, "{}", table.p());
            let limit = table.sums[0] + table.critical_difference(0.05);
            assert_eq!(table.sums.iter().filter(|&&sum| sum <= limit).count(), survivors);
        }
        assert_eq!(RankSums::of(&costs).sums, [5.0, 8.5, 13.5, 14.0, 19.0]);
    }
}
