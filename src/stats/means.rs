//! Two means known only with their spreads and counts: Welch's and Student's tests, and two one-sided tests
//! for equivalence.

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

#[derive(Clone, Copy)]
pub(crate) struct Spread {
    pub variance: f64,
    pub count: f64,
}

impl Spread {
    /// The true variance of normal runs lies above this only with the given chance. Needs two runs.
    pub fn variance_limit(self, chance: f64) -> f64 {
        let freedom = self.count - 1.0;
        ChiSquared::new(freedom).map_or(f64::INFINITY, |law| self.variance * freedom / law.inverse_cdf(chance))
    }
}

pub(crate) struct TTest {
    error: f64,
    distribution: StudentsT,
}

impl TTest {
    /// Needs two runs on each side, and some spread on one.
    pub fn welch(first: Spread, second: Spread) -> Option<TTest> {
        let [a, b] = [first, second].map(|spread| spread.variance / spread.count);
        let [share_a, share_b] = [a, b].map(|part| part / (a + b));
        let freedom = 1.0 / (share_a * share_a / (first.count - 1.0) + share_b * share_b / (second.count - 1.0));
        let distribution = StudentsT::new(0.0, 1.0, freedom).ok().filter(|_| first.count.min(second.count) >= 2.0)?;
        Some(TTest { error: (a + b).sqrt(), distribution })
    }

    /// Student's test, which takes the two spreads to be one. Needs three runs in all, and some spread.
    pub fn pooled(first: Spread, second: Spread) -> Option<TTest> {
        let freedom = first.count + second.count - 2.0;
        let variance = (first.variance * (first.count - 1.0) + second.variance * (second.count - 1.0)) / freedom;
        TTest::with(variance * (1.0 / first.count + 1.0 / second.count), freedom)
    }

    /// Student's test of one mean against a fixed value.
    pub fn single(spread: Spread) -> Option<TTest> {
        TTest::with(spread.variance / spread.count, spread.count - 1.0)
    }

    fn with(squared_error: f64, freedom: f64) -> Option<TTest> {
        let distribution = StudentsT::new(0.0, 1.0, freedom).ok().filter(|_| squared_error > 0.0)?;
        Some(TTest { error: squared_error.sqrt(), distribution })
    }

    /// Small when the true means differ. Two-sided.
    pub fn p(&self, difference: f64) -> f64 {
        2.0 * self.distribution.sf(difference.abs() / self.error)
    }

    /// Small when the true means lie within `margin` of each other.
    pub fn equivalence_p(&self, difference: f64, margin: f64) -> f64 {
        self.distribution.sf((margin - difference.abs()) / self.error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn p_values_are_those_of_students_table() {
        // Equal spreads and counts give 10 degrees of freedom and an error of 1; no spread on one side gives 5.
        let spread = |variance| Spread { variance, count: 6.0 };
        let (even, uneven) =
            (TTest::welch(spread(3.0), spread(3.0)).unwrap(), TTest::welch(spread(6.0), spread(0.0)).unwrap());
        for p in [even.p(-2.2281), uneven.p(2.5706), even.equivalence_p(-1.0, 2.8125)] {
            assert!((p - 0.05).abs() < 1e-5, "{p}");
        }
        for p in
            [TTest::pooled(spread(6.0), spread(0.0)).unwrap().p(2.2281), TTest::single(spread(6.0)).unwrap().p(2.5706)]
        {
            assert!((p - 0.05).abs() < 1e-5, "{p}");
        }
        // The 5% point of chi-squared with 5 degrees of freedom is 1.1455.
        assert!((spread(1.1455).variance_limit(0.05) - 5.0).abs() < 1e-2);
        assert!(TTest::welch(spread(0.0), spread(0.0)).is_none());
        assert!(TTest::welch(spread(1.0), Spread { variance: 1.0, count: 1.0 }).is_none());
    }
}
