//! Discs that breathe: a descent may change their radii, and a spring pulls the k-th smallest to the k-th smallest true
//! radius. A pressed disc so passes its size to a loose one, and one descent makes many swaps at once.
//!
//! Physicists anneal glasses by such transient radii; the springs by rank make them fit a given set of discs.

use super::contacts::Group;
use super::lanes::{LANES, Lanes};
use crate::solvers::squeeze::problem::Piece;

pub struct Breath {
    pub spring: f32,
    /// For each group, the radii to which the springs pull.
    pub targets: Vec<Lanes>,
    /// The discs' radii and numbers, by rising radius.
    order: Vec<(f32, usize)>,
    /// The form and the true radius of each rank.
    ranks: Vec<(usize, f32)>,
}

fn radius(groups: &[Group], disc: usize) -> f32 {
    groups[disc / LANES].radii.0[disc % LANES]
}

impl Breath {
    pub fn new(spring: f64, pieces: &[Piece], groups: &[Group]) -> Breath {
        let mut order: Vec<(f32, usize)> = (0..pieces.len()).map(|disc| (radius(groups, disc), disc)).collect();
        order.sort_unstable_by_key(|&(_, disc)| (pieces[disc].form, disc));
        let ranks = order.iter().map(|&(radius, disc)| (pieces[disc].form, radius)).collect();
        Breath { spring: spring as f32, targets: groups.iter().map(|group| group.radii).collect(), order, ranks }
    }

    /// Sorts by insertion, since the last order is nearly right.
    pub fn rank(&mut self, groups: &[Group]) {
        for unsorted in 0..self.order.len() {
            let (disc, mut place) = (self.order[unsorted].1, unsorted);
            while place > 0 && self.order[place - 1].0 > radius(groups, disc) {
                self.order[place] = self.order[place - 1];
                place -= 1;
            }
            self.order[place] = (radius(groups, disc), disc);
        }
        for (&(_, disc), &(_, radius)) in self.order.iter().zip(&self.ranks) {
            self.targets[disc / LANES].0[disc % LANES] = radius;
        }
    }

    /// Gives each disc the form of its rank.
    pub fn assign(&self, pieces: &mut [Piece]) {
        self.order.iter().zip(&self.ranks).for_each(|(&(_, disc), &(form, _))| pieces[disc].form = form);
    }
}
