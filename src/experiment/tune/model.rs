//! Guesses how good an untried configuration is, by a Gaussian process on those that have run.
//!
//! It only chooses which configurations enter a race. Runs alone decide which wins.
//!
//! # References
//! C. E. Rasmussen and C. K. I. Williams, "Gaussian Processes for Machine Learning", 2006, Algorithm 2.1.

/// The fit takes the cube of this.
const MOST_OBSERVATIONS: usize = 150;
/// The distances over which a parameter may change the score, in shares of its range. The fit starts from the first.
const LENGTHS: [f64; 4] = [0.6, 0.25, 1.5, 4.0];
/// The variances that a score from one run may have, where the scores of all configurations have about 1.
const NOISES: [f64; 3] = [0.3, 0.1, 1.0];
/// The variance that no number of runs removes, since the true surface is rougher than the model.
const ROUGHNESS: f64 = 0.03;
/// Two different choices lie as far apart as this share of a range of numbers.
const CHOICE_DISTANCE: f64 = 0.6;

#[derive(Clone)]
pub(super) struct Observation {
    /// In each parameter's range, from 0 to 1.
    pub places: Vec<f64>,
    /// Less is better. Only its rank counts.
    pub score: f64,
    pub runs: usize,
}

#[derive(Clone)]
struct Kernel {
    is_ordered: Vec<bool>,
    lengths: Vec<f64>,
    noise: f64,
}

pub(super) struct Model {
    kernel: Kernel,
    observations: Vec<Observation>,
    weights: Vec<f64>,
}

impl Model {
    /// Takes for each length, and for the noise, the value that makes the observations likeliest.
    pub fn fit(mut observations: Vec<Observation>, is_ordered: Vec<bool>) -> Model {
        // Of equally tried configurations, the later lie nearer to where the search is.
        observations.reverse();
        observations.sort_by_key(|observation| std::cmp::Reverse(observation.runs));
        observations.truncate(MOST_OBSERVATIONS);
        standardise(&mut observations);
        let dimensions = is_ordered.len();
        let mut kernel = Kernel { is_ordered, lengths: vec![LENGTHS[0]; dimensions], noise: NOISES[0] };
        let (mut weights, mut misfit) = kernel.solve(&observations);
        let lengths = (0..dimensions).flat_map(|index| LENGTHS[1..].iter().map(move |&length| (Some(index), length)));
        for (dimension, value) in lengths.chain(NOISES[1..].iter().map(|&noise| (None, noise))) {
            let mut other = kernel.clone();
            *dimension.map_or(&mut other.noise, |index| &mut other.lengths[index]) = value;
            let (other_weights, other_misfit) = other.solve(&observations);
            if other_misfit < misfit {
                (kernel, weights, misfit) = (other, other_weights, other_misfit);
            }
        }
        Model { kernel, observations, weights }
    }

    /// Less is better.
    pub fn predict(&self, places: &[f64]) -> f64 {
        let likenesses = self.observations.iter().map(|known| self.kernel.likeness(&known.places, places));
        dot(&Vec::from_iter(likenesses), &self.weights)
    }
}

impl Kernel {
    /// Matérn's covariance, of smoothness 3/2.
    fn likeness(&self, a: &[f64], b: &[f64]) -> f64 {
        let mut squared = 0.0;
        for index in 0..a.len() {
            let gap =
                if self.is_ordered[index] || a[index] == b[index] { a[index] - b[index] } else { CHOICE_DISTANCE };
            squared += gap * gap / (self.lengths[index] * self.lengths[index]);
        }
        let distance = (3.0 * squared).sqrt();
        (1.0 + distance) * libm::exp(-distance)
    }

    /// The observations' weights, and the negative logarithm of their likelihood, by Cholesky's factorisation.
    fn solve(&self, observations: &[Observation]) -> (Vec<f64>, f64) {
        let (mut lower, mut weights, mut misfit) = (Vec::<Vec<f64>>::new(), Vec::new(), 0.0);
        for observation in observations {
            let mut row = Vec::new();
            for (earlier, above) in observations.iter().zip(&lower) {
                row.push((self.likeness(&observation.places, &earlier.places) - dot(&row, above)) / above[row.len()]);
            }
            let diagonal = (1.0 + ROUGHNESS + self.noise / observation.runs as f64 - dot(&row, &row)).sqrt();
            let surprise = (observation.score - dot(&row, &weights)) / diagonal;
            misfit += surprise * surprise / 2.0 + libm::log(diagonal);
            weights.push(surprise);
            row.push(diagonal);
            lower.push(row);
        }
        for (index, row) in lower.iter().enumerate().rev() {
            let (earlier, own) = weights.split_at_mut(index);
            own[0] /= row[index];
            earlier.iter_mut().zip(row).for_each(|(weight, entry)| *weight -= entry * own[0]);
        }
        (weights, misfit)
    }
}

/// Replaces scores by the logits of their ranks, scaled to a variance of about 1, so that no outlier bends the fit.
fn standardise(observations: &mut [Observation]) {
    let scores: Vec<f64> = observations.iter().map(|observation| observation.score).collect();
    for (observation, rank) in observations.iter_mut().zip(crate::stats::ranks(&scores)) {
        let odds = rank / ((scores.len() + 1) as f64 - rank);
        observation.score = libm::log(odds) * 3_f64.sqrt() / std::f64::consts::PI;
    }
}

/// Over the length of the shorter.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_solve_their_equations_and_an_idle_parameter_gets_the_longest_length() {
        let observation = |index: u32| {
            let places = vec![f64::from(index) / 29.0, f64::from(index * 7 % 30) / 29.0];
            Observation { score: (places[0] - 0.3).abs(), places, runs: 4 }
        };
        let model = Model::fit((0..30).map(observation).collect(), vec![true, true]);
        for (known, weight) in model.observations.iter().zip(&model.weights) {
            let own_noise = (ROUGHNESS + model.kernel.noise / 4.0) * weight;
            assert!((model.predict(&known.places) + own_noise - known.score).abs() < 1e-9);
        }
        assert_eq!(model.kernel.lengths, [0.25, 4.0]);
        assert!([0.1, 0.5].iter().all(|&place| model.predict(&[0.3, 0.5]) < model.predict(&[place, 0.5])));
    }
}
