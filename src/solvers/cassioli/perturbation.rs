//! Section 3.3.

use rand::RngExt;

use super::configuration::Configuration;
use super::problem::Problem;
use crate::search::Generator;

/// The moves that one hop makes, all of them and in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Perturbation {
    pub comb1: bool,
    /// The paper's eta, or 0 for no such move.
    pub comb2: f64,
    pub cont1: bool,
    /// The paper's d as a share of a rectangle's diagonal, or 0 for no such move.
    pub cont2: f64,
}

impl Perturbation {
    /// Perturb.
    pub fn apply(&self, problem: &Problem, configuration: &mut Configuration, rng: &mut Generator) {
        let may_turn = problem.fixed_orientation.is_none();
        if self.comb1 && may_turn {
            comb1(configuration, rng);
        }
        if self.comb2 > 0.0 && may_turn {
            comb2(configuration, self.comb2, rng);
        }
        if self.cont1 {
            cont1(configuration, problem, rng);
        }
        if self.cont2 > 0.0 {
            cont2(configuration, self.cont2 * 2.0 * problem.halves[0].length(), rng);
        }
    }
}

/// Turns a horizontal rectangle, a vertical one, or one of each.
fn comb1(configuration: &mut Configuration, rng: &mut Generator) {
    let mut pick = |is_vertical: bool| {
        let count = configuration.oriented(is_vertical).count();
        configuration.oriented(is_vertical).nth(rng.random_range(0..count.max(1)))
    };
    let chosen = match (pick(false), pick(true)) {
        (horizontal @ Some(_), vertical @ Some(_)) => {
            [[horizontal, vertical], [horizontal, None], [None, vertical]][rng.random_range(0..3)]
        }
        (horizontal, vertical) => [horizontal, vertical],
    };
    chosen.into_iter().flatten().for_each(|rectangle| configuration.turn(rectangle));
}

/// Turns each rectangle with some probability.
fn comb2(configuration: &mut Configuration, probability: f64, rng: &mut Generator) {
    configuration.is_vertical.iter_mut().for_each(|is_vertical| *is_vertical ^= rng.random::<f64>() < probability);
}

/// Moves one rectangle to a random place along the first axis.
fn cont1(configuration: &mut Configuration, problem: &Problem, rng: &mut Generator) {
    let rectangle = rng.random_range(0..configuration.centres.len());
    configuration.centres[rectangle][0] = problem.bounds.min.x + problem.bounds.size().x * rng.random::<f64>();
}

/// Shakes every rectangle.
fn cont2(configuration: &mut Configuration, distance: f64, rng: &mut Generator) {
    for coordinate in configuration.centres.as_flattened_mut() {
        *coordinate += distance * (2.0 * rng.random::<f64>() - 1.0);
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::solvers::cassioli::tests::instance;
    use crate::solvers::cassioli::walls::Scaling::Normalised;

    /// Makes one hop from the same start 3000 times: ten rectangles of 4 x 1 at the origin, the first few vertical.
    fn hops(perturbation: Perturbation, vertical: usize) -> Vec<Configuration> {
        let instance = instance("rectangle = [40, 20]", "4, 1");
        let (problem, mut rng) = (Problem::new(&instance, Normalised, 1.0).unwrap(), Generator::seed_from_u64(1));
        let hop = |_| {
            let is_vertical = (0..10).map(|rectangle| rectangle < vertical).collect();
            let mut configuration = Configuration { centres: vec![[0.0; 2]; 10], is_vertical };
            perturbation.apply(&problem, &mut configuration, &mut rng);
            configuration
        };
        (0..3000).map(hop).collect()
    }

    #[test]
    fn comb1_swaps_or_turns_either_way_a_third_of_the_time_each() {
        let comb1 = Perturbation { comb1: true, ..Perturbation::default() };
        let turned = |after: &Configuration| {
            (after.oriented(false).filter(|&at| at < 2).count(), after.oriented(true).filter(|&at| at >= 2).count())
        };
        let outcomes: Vec<_> = hops(comb1, 2).iter().map(turned).collect();
        let counts = [(1, 1), (1, 0), (0, 1)].map(|kind| outcomes.iter().filter(|&&outcome| outcome == kind).count());
        assert!(counts.iter().sum::<usize>() == 3000 && counts.iter().all(|count| (900..1100).contains(count)));
        assert!(hops(comb1, 0).iter().all(|after| after.oriented(true).count() == 1));
        assert!(hops(comb1, 10).iter().all(|after| after.oriented(false).count() == 1));
    }

    #[test]
    fn comb2_turns_a_share_of_the_rectangles() {
        let after = hops(Perturbation { comb2: 0.1, ..Perturbation::default() }, 0);
        assert!((2800..3200).contains(&after.iter().map(|after| after.oriented(true).count()).sum::<usize>()));
    }

    #[test]
    fn cont1_throws_one_rectangle_along_x_and_cont2_shakes_all() {
        // The unit of length is 2.
        let farthest = |all: &[Configuration], axis: usize| {
            all.iter().flat_map(|after| &after.centres).map(|centre| 2.0 * centre[axis].abs()).fold(0.0, f64::max)
        };
        let moved = |after: &Configuration| after.centres.as_flattened().iter().filter(|&&at| at != 0.0).count();
        let thrown = hops(Perturbation { cont1: true, ..Perturbation::default() }, 0);
        assert!(thrown.iter().all(|after| moved(after) == 1));
        assert!((19.9..=20.0).contains(&farthest(&thrown, 0)) && farthest(&thrown, 1) == 0.0);
        let shaken = hops(Perturbation { cont2: 0.2, ..Perturbation::default() }, 0);
        assert!(shaken.iter().all(|after| moved(after) == 20));
        assert!((0.999..=1.0).contains(&(farthest(&shaken, 1) / (0.2 * 17_f64.sqrt()))));
    }
}
