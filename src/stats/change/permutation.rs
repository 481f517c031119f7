//! The permutation test of the mean difference over the instances. Runs change sides only within their instance, and
//! paired runs only with each other.
//!
//! # References
//! J. Besag and P. Clifford, "Sequential Monte Carlo p-values", Biometrika 78, 1991.

use rand::{RngExt, SeedableRng};
use statrs::function::factorial::ln_binomial;

use super::{Sides, mean};
use crate::search::Generator;
use crate::stats::distributions::normal_two_sided;

/// Up to so many arrangements are all counted.
const MOST_TO_COUNT: f64 = 4096.0;
/// Drawing ends once so many arrangements were as extreme as the real one. More give a steadier p.
const ENOUGH_EXTREME: usize = 50;
/// The most runs that are moved in all draws together.
const MOST_MOVES: usize = 30_000_000;
const FEWEST_DRAWS: usize = 200;

/// Runs that may change sides among themselves. The statistic is the sum of the first `size` terms of each group.
struct Group {
    terms: Vec<f64>,
    size: usize,
}

/// Whether the new runs cost more, and the two-sided p, which is resolved down to well below `level`.
pub(crate) fn permutation_test(instances: &[Sides], level: f64) -> (bool, f64) {
    let mut groups: Vec<Group> = instances.iter().flat_map(groups_of).collect();
    groups.retain(|group| group.terms.iter().any(|&term| term != group.terms[0]));
    let observed: f64 = groups.iter().flat_map(|group| &group.terms[..group.size]).sum();
    // The same terms in another order may round to a little less.
    let bar = observed.abs() - 1e-12 * groups.iter().flat_map(|group| &group.terms).map(|term| term.abs()).sum::<f64>();
    let arrangements: f64 = groups.iter().map(|group| ln_binomial(group.terms.len() as u64, group.size as u64)).sum();
    let p = if libm::exp(arrangements) <= MOST_TO_COUNT + 0.5 {
        counted_p(&groups, bar)
    } else {
        drawn_p(&mut groups, bar, level)
    };
    (observed > 0.0, p)
}

/// The least p that so many runs can give, whatever their costs.
pub(crate) fn least_p(instances: &[Sides]) -> f64 {
    let arrangements = |sides: &Sides| match sides.is_paired {
        true => sides.old.len() as f64 * std::f64::consts::LN_2,
        false => ln_binomial((sides.old.len() + sides.new.len()) as u64, sides.old.len() as u64),
    };
    let has_mirror_image = instances.iter().all(|sides| sides.old.len() == sides.new.len());
    libm::exp(-instances.iter().map(arrangements).sum::<f64>()) * if has_mirror_image { 2.0 } else { 1.0 }
}

/// The instances as the test should take them. Pairs that tie have nothing to exchange, and where a change touches few
/// runs, the rest may be too few for any p within `level`. The instances that it touches are then taken unpaired.
pub(crate) fn with_room(instances: &[Sides], level: f64) -> Vec<Sides> {
    let without_ties = |sides: &Sides| {
        if !sides.is_paired {
            return sides.clone();
        }
        let (old, new) = sides.old.iter().zip(&sides.new).filter(|(old, new)| old != new).unzip();
        Sides { old, new, ..*sides }
    };
    let touched = instances.iter().filter(|sides| sides.old != sides.new || !sides.is_paired);
    match least_p(&Vec::from_iter(touched.clone().map(without_ties))) <= level {
        true => instances.to_vec(),
        false => touched.map(|sides| Sides { is_paired: false, ..sides.clone() }).collect(),
    }
}

fn groups_of(sides: &Sides) -> Vec<Group> {
    let (old, new) = (sides.old.len() as f64, sides.new.len() as f64);
    if sides.is_paired {
        let pair = |(a, b): (&f64, &f64)| Group { terms: vec![(b - a) / new, (a - b) / new], size: 1 };
        return sides.old.iter().zip(&sides.new).map(pair).collect();
    }
    // Either side's distance from the mean of all gives the difference, and the smaller is quicker to draw.
    let (small, large, sign) = if new <= old { (&sides.new, &sides.old, 1.0) } else { (&sides.old, &sides.new, -1.0) };
    let costs = [small.as_slice(), large].concat();
    let (centre, weight) = (mean(&costs), sign * (1.0 / old + 1.0 / new));
    vec![Group { terms: costs.iter().map(|cost| weight * (cost - centre)).collect(), size: small.len() }]
}

fn counted_p(groups: &[Group], bar: f64) -> f64 {
    let mut totals = vec![0.0];
    for group in groups {
        let mut by_size = vec![Vec::new(); group.size + 1];
        by_size[0] = totals;
        for term in &group.terms {
            for size in (1..=group.size).rev() {
                let (smaller, these) = by_size.split_at_mut(size);
                these[0].extend(smaller[size - 1].iter().map(|sum: &f64| sum + term));
            }
        }
        totals = by_size.swap_remove(group.size);
    }
    totals.iter().filter(|total| total.abs() >= bar).count() as f64 / totals.len() as f64
}

fn drawn_p(groups: &mut [Group], bar: f64, level: f64) -> f64 {
    let moves: usize = groups.iter().map(|group| group.size).sum();
    let wanted = (ENOUGH_EXTREME as f64 / level) as usize;
    let draws = wanted.min((MOST_MOVES / moves).max(FEWEST_DRAWS));
    let (mut generator, mut extreme) = (Generator::seed_from_u64(1), 0);
    for draw in 1..=draws {
        let mut total = 0.0;
        for Group { terms, size } in groups.iter_mut() {
            for place in 0..*size {
                let other = place + (generator.random::<f64>() * (terms.len() - place) as f64) as usize;
                terms.swap(place, other);
                total += terms[place];
            }
        }
        extreme += usize::from(total.abs() >= bar);
        if extreme == ENOUGH_EXTREME {
            return extreme as f64 / draw as f64;
        }
    }
    let p = (extreme + 1) as f64 / (draws + 1) as f64;
    // Only a great many runs cut the draws short, and their sum is nearly normal.
    if draws < wanted && extreme == 0 { p.min(normal_two_sided(bar / standard_deviation(groups))) } else { p }
}

fn standard_deviation(groups: &[Group]) -> f64 {
    let variance = |group: &Group| {
        let (all, size) = (group.terms.len() as f64, group.size as f64);
        size * (all - size) / (all * (all - 1.0)) * group.terms.iter().map(|term| term * term).sum::<f64>()
    };
    groups.iter().map(variance).sum::<f64>().sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sides(old: &[f64], new: &[f64], is_paired: bool) -> Sides {
        Sides { old: old.to_vec(), new: new.to_vec(), is_paired, step: 0.0 }
    }

    #[test]
    fn small_cases_have_the_p_that_counting_by_hand_gives() {
        let (low, high) = ([1.0, 2.0, 3.0, 4.0], [5.0, 6.0, 7.0, 8.0]);
        assert_eq!(permutation_test(&[sides(&low, &high, false)], 0.05), (true, 2.0 / 70.0));
        assert_eq!(permutation_test(&[sides(&high, &low, true)], 0.05), (false, 2.0 / 16.0));
        // Only the odd run itself, of the five, lies as far from the others.
        assert_eq!(permutation_test(&[sides(&[0.0], &high, false)], 0.05), (true, 1.0 / 5.0));
        assert_eq!(permutation_test(&[sides(&low, &low, true)], 0.05).1, 1.0);
        let both = [sides(&low, &high, false), sides(&low, &high, true)];
        assert!((least_p(&both) - permutation_test(&both, 0.05).1).abs() < 1e-12);
    }

    /// Darwin's maize, for which Fisher counted 1,726 of the 32,768 arrangements.
    #[test]
    fn drawing_comes_near_fishers_count() {
        let gains = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48].map(f64::from);
        let maize = sides(&[0.0; 15], &gains, true);
        assert_eq!(counted_p(&groups_of(&maize), 314.0 / 15.0 - 1e-9), 1726.0 / 32768.0);
        let (_, p) = permutation_test(&[maize], 0.01);
        assert!((0.035..0.075).contains(&p), "{p}");
    }
}
