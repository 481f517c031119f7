//! Which copies to place, where not all need be.

use rand::RngExt;

use super::{Kind, Piece, Problem, Wall};
use crate::search::Generator;

/// A region's area and size are those of an inscribed polygon, short by less than this share.
const REGION_SHORTFALL: f64 = 1e-5;
/// The chance that a top-up takes a piece too small to end it. Raising it favours several small pieces over one large.
const SMALLER_PIECE_CHANCE: f64 = 0.4;
/// The chance of passing on to the next larger piece, each time. Raising it makes top-ups more varied and more wasteful.
const NEXT_PIECE_CHANCE: f64 = 0.3;

pub struct Stock {
    /// What a copy of each form is worth, and how many there are that may fit.
    values: Vec<f64>,
    copies: Vec<usize>,
    /// No layout is worth more.
    pub bound: f64,
    /// No layout has more pieces.
    pub most_pieces: usize,
    /// Whether the copies differ, and the container has the area for all of them.
    pub may_all_fit: bool,
}

impl Stock {
    pub fn new(problem: &Problem) -> Stock {
        let values: Vec<f64> = problem.supplies.iter().map(|supply| supply.worth).collect();
        let copies: Vec<usize> = (0..values.len())
            .map(|form| if may_fit(problem, form) { problem.supplies[form].copies } else { 0 })
            .collect();
        let area: f64 = copies.iter().zip(&problem.forms).map(|(&copies, form)| copies as f64 * form.area).sum();
        let may_all_fit = area <= problem.area * (1.0 + 1e-12) && !problem.is_uniform();
        let most_pieces = fitting_by_area(problem, &copies).map(|fitting| fitting as usize).sum();
        Stock { bound: knapsack_bound(problem, &copies), most_pieces, values, copies, may_all_fit }
    }

    pub fn worth(&self, pieces: &[Piece]) -> f64 {
        pieces.iter().map(|piece| self.values[piece.form]).sum()
    }

    /// The forms of the copies that are not among the pieces, by increasing area.
    pub fn spares(&self, pieces: &[Piece]) -> Vec<usize> {
        let mut left = self.copies.clone();
        pieces.iter().for_each(|piece| left[piece.form] = left[piece.form].saturating_sub(1));
        left.into_iter().enumerate().flat_map(|(form, copies)| std::iter::repeat_n(form, copies)).collect()
    }

    /// Spare forms, largest first, that bring the pieces' worth up to `goal` with little area to spare.
    pub fn top_up(&self, pieces: &[Piece], goal: f64, rng: &mut Generator) -> Vec<usize> {
        let (mut spares, mut lacking, mut chosen) = (self.spares(pieces), goal - self.worth(pieces), Vec::new());
        while lacking > 0.0 && !spares.is_empty() {
            let enough = spares.partition_point(|&form| self.values[form] < lacking);
            let are_alike = self.values[spares[0]] == self.values[spares[spares.len() - 1]];
            let mut index = if are_alike {
                0
            } else if enough == spares.len() || (enough > 0 && rng.random_bool(SMALLER_PIECE_CHANCE)) {
                rng.random_range(0..enough)
            } else {
                enough
            };
            while index + 1 < spares.len() && rng.random_bool(NEXT_PIECE_CHANCE) {
                index += 1;
            }
            lacking -= self.values[spares[index]];
            chosen.push(spares.remove(index));
        }
        chosen.sort_unstable_by(|a, b| b.cmp(a));
        chosen
    }
}

/// How many copies of each form fill the container's area, the smallest first. The last may be a part of one.
fn fitting_by_area(problem: &Problem, copies: &[usize]) -> impl Iterator<Item = f64> {
    let mut room = problem.area * (1.0 + REGION_SHORTFALL);
    copies.iter().zip(&problem.forms).map(move |(&copies, form)| {
        let fitting = (room / form.area).clamp(0.0, copies as f64);
        room -= fitting * form.area;
        fitting
    })
}

/// Dantzig's bound: the container's area, filled with the copies that are worth most for theirs.
fn knapsack_bound(problem: &Problem, copies: &[usize]) -> f64 {
    let fitting = fitting_by_area(problem, copies).zip(&problem.supplies);
    if problem.is_count || problem.is_uniform() {
        return fitting.map(|(copies, supply)| copies.floor() * supply.worth).sum();
    }
    fitting.map(|(copies, supply)| copies * supply.worth).sum::<f64>().min(problem.area * problem.unit * problem.unit)
}

/// False only where the form alone is surely too large.
fn may_fit(problem: &Problem, form: usize) -> bool {
    let (form, turns, slack) = (&problem.forms[form], &problem.supplies[form].turns, 1.0 + REGION_SHORTFALL);
    let (size, room) = (form.bounds.size(), problem.wall.bounds().size() * slack);
    let by_box = match problem.wall {
        Wall::Circle(radius) if matches!(form.kind, Kind::Box | Kind::Rectangle) => form.radius <= radius * slack,
        _ if turns.is_free => size.x.max(size.y) <= problem.diameter * slack,
        _ => turns.listed.iter().map(|&turn| form.bounds_at(turn).size()).any(|own| own.x <= room.x && own.y <= room.y),
    };
    by_box && form.area <= problem.area * slack
}
