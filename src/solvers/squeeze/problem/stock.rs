//! Which copies to place, where not all need be.

use rand::RngExt;

use super::{Kind, Piece, Pricing, Problem, Wall};
use crate::search::Generator;

/// A region's area and size are those of an inscribed polygon, short by less than this share.
const REGION_SHORTFALL: f64 = 1e-5;
/// The chance that a top-up takes a piece too small to end it. Raising it favours several small pieces over one large.
const SMALLER_PIECE_CHANCE: f64 = 0.4;
/// The chance of passing on to the next larger piece, each time. Raising it makes top-ups more varied and more wasteful.
const NEXT_PIECE_CHANCE: f64 = 0.3;
/// With arbitrary worths, a top-up ranks pieces by their worth for their area, times up to this factor at random.
/// Raising it tries poorer pieces more often.
const RANKING_NOISE: f64 = 1.6;

pub struct Stock {
    /// What a copy of each form is worth, and how many there are that may fit.
    values: Vec<f64>,
    pub copies: Vec<usize>,
    /// The area of each form, where worth does not follow from it.
    areas: Option<Vec<f64>>,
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
            .map(|form| if values[form] > 0.0 && may_fit(problem, form) { problem.supplies[form].copies } else { 0 })
            .collect();
        let area: f64 = copies.iter().zip(&problem.forms).map(|(&copies, form)| copies as f64 * form.area).sum();
        let may_all_fit = area <= problem.area * (1.0 + 1e-12) && !problem.is_uniform();
        let most_pieces = fitting_by_area(problem, &copies, 0..copies.len()).map(|fitting| fitting as usize).sum();
        let areas =
            (problem.pricing == Pricing::Arbitrary).then(|| problem.forms.iter().map(|form| form.area).collect());
        Stock { bound: knapsack_bound(problem, &copies), most_pieces, values, copies, areas, may_all_fit }
    }

    pub fn worth(&self, pieces: &[Piece]) -> f64 {
        pieces.iter().map(|piece| self.values[piece.form]).sum()
    }

    /// No layout of this form alone is worth more.
    pub fn worth_alone(&self, problem: &Problem, form: usize) -> f64 {
        fitting_by_area(problem, &self.copies, std::iter::once(form))
            .map(|copies| copies.floor() * self.values[form])
            .sum()
    }

    /// The forms by that bound, the highest first.
    pub fn by_worth_alone(&self, problem: &Problem) -> Vec<usize> {
        let mut forms: Vec<usize> = (0..self.values.len()).collect();
        forms.sort_by(|&a, &b| self.worth_alone(problem, b).total_cmp(&self.worth_alone(problem, a)));
        forms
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
            let index = match &self.areas {
                Some(areas) => self.choose_by_yield(&spares, areas, lacking, rng),
                None => self.choose_by_size(&spares, lacking, rng),
            };
            lacking -= self.values[spares[index]];
            chosen.push(spares.remove(index));
        }
        chosen.sort_unstable_by(|a, b| b.cmp(a));
        chosen
    }

    /// Mostly the smallest spare that makes up what is lacking.
    fn choose_by_size(&self, spares: &[usize], lacking: f64, rng: &mut Generator) -> usize {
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
        index
    }

    /// Mostly the spare that makes up the most of what is lacking for its area.
    fn choose_by_yield(&self, spares: &[usize], areas: &[f64], lacking: f64, rng: &mut Generator) -> usize {
        let mut noisy_yield =
            |form: usize| self.values[form].min(lacking) / areas[form] * rng.random_range(1.0..RANKING_NOISE);
        let firsts = (0..spares.len()).filter(|&index| index == 0 || spares[index] != spares[index - 1]);
        let ranked = firsts.map(|index| (noisy_yield(spares[index]), index));
        ranked.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, index)| index)
    }
}

/// How many copies of each form, in this order, fill the container's area. The last may be a part of one.
fn fitting_by_area(
    problem: &Problem,
    copies: &[usize],
    order: impl Iterator<Item = usize>,
) -> impl Iterator<Item = f64> {
    let mut room = problem.area * (1.0 + REGION_SHORTFALL);
    order.map(move |form| {
        let fitting = (room / problem.forms[form].area).clamp(0.0, copies[form] as f64);
        room -= fitting * problem.forms[form].area;
        fitting
    })
}

/// Dantzig's bound: the container's area, filled with the copies that are worth most for theirs.
fn knapsack_bound(problem: &Problem, copies: &[usize]) -> f64 {
    let order = problem.by_falling_yield();
    let fitting = fitting_by_area(problem, copies, order.iter().copied()).zip(&order);
    let whole = |copies: f64| if problem.pricing == Pricing::Equal { copies.floor() } else { copies };
    let bound: f64 = fitting.map(|(copies, &form)| whole(copies) * problem.supplies[form].worth).sum();
    if problem.pricing == Pricing::ByArea { bound.min(problem.area * problem.worth_per_area(0)) } else { bound }
}

/// False only where the form alone is surely too large.
fn may_fit(problem: &Problem, form: usize) -> bool {
    let (form, supply, slack) = (&problem.forms[form], &problem.supplies[form], 1.0 + REGION_SHORTFALL);
    let turns = &supply.turns;
    let (size, room) = (form.bounds.size(), problem.wall.bounds().size() * slack);
    let by_box = match problem.wall {
        Wall::Circle(radius) if matches!(form.kind, Kind::Box | Kind::Rectangle) => form.radius <= radius * slack,
        _ if turns.is_free => size.x.max(size.y) <= problem.diameter * slack,
        _ => {
            let images = [form].into_iter().chain(&supply.mirror_image);
            let mut sizes = images.flat_map(|form| turns.listed.iter().map(|&turn| form.bounds_at(turn).size()));
            sizes.any(|own| own.x <= room.x && own.y <= room.y)
        }
    };
    by_box && form.area <= problem.area * slack
}
