//! The change that takes a search out of a layout which sweeps alone do not improve.

use rand::RngExt;

use super::arrangement::{Arrangement, Place};
use super::tuning::kick::*;
use crate::search::Generator;

/// Two large pieces change places, and the smaller ones that each then covers go the other way.
pub fn kick(arrangement: &mut Arrangement, rng: &mut Generator) {
    let placed: Vec<usize> = arrangement.placed().collect();
    let by_size = |rng: &mut Generator| (0..TOURNAMENT).map(|_| placed[rng.random_range(0..placed.len())]).max();
    let stances = |copy: usize| &arrangement.atlas.stances_of[arrangement.copies[copy].form];
    let mut pairs = (0..MOST_DRAWS).filter(|_| !placed.is_empty()).filter_map(|_| by_size(rng).zip(by_size(rng)));
    let Some((first, second)) = pairs.find(|&(first, second)| stances(first) != stances(second)) else { return };
    let (Some(first_place), Some(second_place)) = (arrangement.places[first], arrangement.places[second]) else {
        return;
    };
    let mut places = arrangement.places.clone();
    for (copy, from, to) in [(first, first_place, second_place), (second, second_place, first_place)] {
        let (place, mut covered) =
            (Place { centre: arrangement.room.clamp(from.stance, to.centre), ..from }, Vec::new());
        arrangement.neighbours(copy, place, 0.0, |other, _, penetration| covered.push((other, penetration.depth)));
        for (other, depth) in covered {
            let is_carried = other < copy && other != first && other != second;
            if let Some(old) =
                arrangement.places[other].filter(|_| is_carried && depth > COVERED * arrangement.copies[other].size)
            {
                places[other] = Some(Place { centre: old.centre + from.centre - place.centre, ..old });
            }
        }
        places[copy] = Some(place);
    }
    arrangement.load(&places);
}
