//! The most worth: take pieces worth more than the best layout, and hop until they no longer overlap.

use rand::RngExt;

use super::corner_beam;
use super::halving::Halving;
use super::hopping::{Hopper, Minimum, Walk};
use super::moves::{Quota, wide_tries};
use super::rows::Rows;
use super::spots::{Area, insert};
use super::starts::{heap, lattice, stretched_lattice};
use super::tuning::fill::*;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Goal, Kind, Piece, Pricing, Stock};
use crate::solvers::squeeze::stopped::{Stopped, spend};

/// Values closer than this share are the same.
const ROUNDING: f64 = 1e-9;

/// The trials with one aim, and the work that they have had since both aims were open.
#[derive(Default)]
struct Bracket {
    halving: Halving,
    work: u64,
}

pub struct Fill {
    pub stock: Stock,
    pub best: Vec<Piece>,
    pub worth: f64,
    /// The user's layout, if the search goes on from one.
    pub(super) given: Option<Vec<Piece>>,
    /// How much more than the best the next trial aims at. It grows with success and shrinks with failure.
    step: f64,
    /// Whether the last such trial raised the best.
    is_rising: bool,
    one_step: Bracket,
    all_copies: Bracket,
    hopper: Hopper,
}

impl Fill {
    pub fn new(engine: &mut Engine) -> Fill {
        let (stock, hopper) = (Stock::new(engine.problem), Hopper::new(engine));
        let (best, given, one_step, all_copies) = Default::default();
        let mut fill =
            Fill { stock, best, worth: 0.0, given, step: 0.0, is_rising: false, one_step, all_copies, hopper };
        let forms = fill.forms_for_rows(engine, 1.0);
        let rows = Rows::default().lay(engine, &forms);
        fill.record(engine, &rows);
        fill
    }

    /// Whether no layout can be worth more.
    pub fn is_optimal(&self) -> bool {
        self.worth >= self.stock.bound * (1.0 - ROUNDING)
    }

    pub fn lay_patterns(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        for _ in 0..FIRST_PATTERNS {
            if !self.is_optimal() {
                self.pattern(engine)?;
            }
        }
        if !engine.problem.is_uniform() {
            self.lay_single_kinds(engine)?;
        }
        self.step = (self.stock.bound - self.worth) / FIRST_STEP_DIVISOR;
        Ok(())
    }

    /// Patterns of each form alone, where that may beat the best. A mixture that starts badly can take long to find them.
    fn lay_single_kinds(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        for form in self.stock.by_worth_alone(engine.problem).into_iter().take(MOST_SINGLE_KINDS) {
            let forms = vec![form; self.stock.copies[form]];
            for attempt in 0..PATTERNS_OF_A_SINGLE_KIND {
                if self.stock.worth_alone(engine.problem, form) <= self.worth {
                    break;
                }
                spend(engine.context, 1)?;
                let pieces = match attempt {
                    0 => Rows::default().lay(engine, &forms),
                    1 => Rows::STANDING.lay(engine, &forms),
                    _ => regular_layout(engine, &forms)?,
                };
                self.record(engine, &pieces);
            }
        }
        Ok(())
    }

    /// Takes a layout with no overlap.
    pub fn record(&mut self, engine: &mut Engine, pieces: &[Piece]) {
        let (worth, problem) = (self.stock.worth(pieces), engine.problem);
        if worth > self.worth * (1.0 + 1e-13) {
            (self.best, self.worth) = (pieces.to_vec(), worth);
            self.one_step.halving = Halving::default();
            if problem.goal == Goal::Fill {
                engine.context.offer(worth, || problem.layout(pieces));
            }
        }
    }

    /// All copies if they are worth their area. Otherwise those that yield the most, up to a share of the container's area.
    fn forms_for_rows(&self, engine: &Engine, share: f64) -> Vec<usize> {
        let problem = engine.problem;
        if problem.pricing == Pricing::ByArea || problem.is_uniform() {
            return self.stock.spares(&[]);
        }
        let forms = problem.by_falling_yield().into_iter();
        let mut room = share * problem.area;
        let has_room = |form: &usize| {
            room -= problem.forms[*form].area;
            room >= 0.0
        };
        forms.flat_map(|form| std::iter::repeat_n(form, self.stock.copies[form])).take_while(has_room).collect()
    }

    /// Some regular layout with no overlap.
    fn pattern(&mut self, engine: &mut Engine) -> Result<Vec<Piece>, Stopped> {
        spend(engine.context, 1)?;
        let share = engine.rng().random_range(PATTERN_AREA_SHARE);
        let forms = self.forms_for_rows(engine, share);
        let pieces = if engine.problem.is_uniform() {
            regular_layout(engine, &forms)?
        } else {
            Rows::random(engine).lay(engine, &forms)
        };
        self.record(engine, &pieces);
        Ok(pieces)
    }

    fn mean_worth(&self) -> f64 {
        self.worth / self.best.len().max(1) as f64
    }

    /// What only all the copies, or a full container, are worth.
    fn highest_goal(&self) -> f64 {
        self.stock.bound * (1.0 - ROUNDING / 2.0)
    }

    /// One trial towards a better layout.
    pub fn attempt(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        // Where all may fit and few are missing, the steps between are often harder than the goal.
        let are_few_missing =
            self.stock.may_all_fit && self.worth + FEW_MISSING * self.mean_worth() >= self.highest_goal();
        let started = engine.work;
        let bracket = if are_few_missing && self.all_copies.work < WORK_FOR_ALL_COPIES * self.one_step.work {
            self.try_all_copies(engine)?;
            &mut self.all_copies
        } else {
            self.try_one_step(engine)?;
            &mut self.one_step
        };
        bracket.work += if are_few_missing { engine.work - started + 1 } else { 0 };
        Ok(())
    }

    fn try_all_copies(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let goal = self.highest_goal();
        let (rung, start) = match self.all_copies.halving.promote() {
            Some(promoted) => promoted,
            None => (0, self.start(engine, goal, false)?),
        };
        let lowest = self.walk(engine, rung, start, goal, usize::MAX)?;
        report_unless_clear(&mut self.all_copies.halving, rung, &lowest, engine);
        self.repair(engine, lowest)
    }

    fn try_one_step(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let (mean_worth, before) = (self.mean_worth(), self.worth);
        let least_gain = self.worth + self.stock.bound * ROUNDING / 2.0;
        let goal = (self.worth + self.step).min(self.highest_goal()).max(least_gain);
        let (rung, start) = match self.one_step.halving.promote() {
            Some(promoted) => promoted,
            None => (0, self.start(engine, goal, self.is_rising)?),
        };
        let lowest = if self.step > mean_worth {
            // A step of more than one piece is worth only a short try: a smaller step follows if it fails.
            let hops = if self.hopper.uses_windows(start.len()) { 1 } else { HOPS_FOR_A_LONG_STEP };
            self.walk(engine, rung, start, goal, hops)?
        } else {
            let lowest = self.walk(engine, rung, start, least_gain, usize::MAX)?;
            report_unless_clear(&mut self.one_step.halving, rung, &lowest, engine);
            lowest
        };
        let is_clear = lowest.energy <= engine.negligible;
        self.repair(engine, lowest)?;
        self.is_rising = self.worth > before;
        self.step =
            if is_clear { (STEP_GROWTH * self.step).max(LEAST_STEP_SHARE * mean_worth) } else { self.step / 2.0 };
        Ok(())
    }

    /// Hops, with pieces that stay worth the goal, until they are clear or the rung's patience ends.
    pub(super) fn walk(
        &mut self,
        engine: &mut Engine,
        rung: usize,
        start: Vec<Piece>,
        goal: f64,
        most_hops: usize,
    ) -> Result<Minimum, Stopped> {
        let patience = self.hopper.begin(engine, rung, start.len());
        let mut walk = Walk::new(engine, start)?;
        for _ in 0..most_hops {
            if walk.lowest.energy <= engine.negligible || walk.idle >= patience {
                break;
            }
            self.hopper.hop(engine, &mut walk, Some(Quota { stock: &self.stock, goal }))?;
        }
        Ok(walk.lowest)
    }

    /// Drops the most strained pieces until the rest are clear, as long as they are worth more than the best.
    pub(super) fn repair(
        &mut self,
        engine: &mut Engine,
        Minimum { mut pieces, mut energy }: Minimum,
    ) -> Result<(), Stopped> {
        while energy > engine.negligible {
            engine.load(&pieces);
            let strain = |(index, piece): (usize, &Piece)| (engine.strain(index) / self.stock.worth(&[*piece]), *piece);
            let mut strains: Vec<(f64, Piece)> = pieces.iter().enumerate().map(strain).collect();
            strains.sort_by(|a, b| a.0.total_cmp(&b.0));
            // The area of the overlaps grows as the root of the energy.
            let kept = pieces.len().saturating_sub(1 + (SHED_FACTOR * (energy * pieces.len() as f64).sqrt()) as usize);
            pieces = strains[..kept].iter().map(|(_, piece)| *piece).collect();
            if self.stock.worth(&pieces) <= self.worth {
                return Ok(());
            }
            energy = engine.clear(&mut pieces)?;
        }
        self.record(engine, &pieces);
        Ok(())
    }

    /// Pieces worth the goal, which may overlap.
    fn start(&mut self, engine: &mut Engine, goal: f64, is_from_best: bool) -> Result<Vec<Piece>, Stopped> {
        let (problem, draw) = (engine.problem, engine.context.random());
        let mut pieces = if !is_from_best && let Some(pieces) = self.resumed_start(engine) {
            pieces
        } else if is_from_best || draw < BEST_START_CHANCE {
            self.best_perhaps_less_one(engine)
        } else if corner_beam::suits(problem) && engine.rng().random_bool(CORNER_BEAM_CHANCE) {
            corner_beam::build(engine, &self.stock)?
        } else if !problem.is_uniform() || draw < NO_PATTERN_CHANCE {
            let forms = self.stock.top_up(&[], goal, engine.rng());
            heap(engine, &forms)?
        } else if problem.is_round() {
            let forms = self.stock.top_up(&[], goal, engine.rng());
            some_lattice(engine, &forms)?
        } else {
            self.fullest_pattern(engine)?
        };
        engine.load(&pieces);
        for form in self.stock.top_up(&pieces, goal, engine.rng()) {
            let tries = wide_tries(engine, pieces.len());
            pieces.push(insert(engine, form, Area::Anywhere, tries)?);
        }
        Ok(pieces)
    }

    pub(super) fn best_perhaps_less_one(&self, engine: &mut Engine) -> Vec<Piece> {
        let mut pieces = self.best.clone();
        if !engine.problem.is_uniform() && !pieces.is_empty() && engine.rng().random() {
            pieces.swap_remove(engine.rng().random_range(0..self.best.len()));
        }
        pieces
    }

    fn fullest_pattern(&mut self, engine: &mut Engine) -> Result<Vec<Piece>, Stopped> {
        let mut fullest = Vec::new();
        for _ in 0..engine.rng().random_range(PATTERNS_FOR_A_START) {
            fullest = std::cmp::max_by_key(fullest, self.pattern(engine)?, Vec::len);
        }
        Ok(fullest)
    }
}

/// As many of the forms, which are all alike, as some rows or a lattice of discs hold.
fn regular_layout(engine: &mut Engine, forms: &[usize]) -> Result<Vec<Piece>, Stopped> {
    let Some(form) = forms.first().map(|&form| &engine.problem.forms[form]) else { return Ok(Vec::new()) };
    // A lattice visits the whole container, which may be vast.
    let radius = form.radius + engine.problem.gap / 2.0;
    let area = std::f64::consts::PI * radius * radius;
    if form.kind != Kind::Disc || 4.0 * forms.len() as f64 * area <= engine.problem.area {
        return Ok(Rows::random(engine).lay(engine, forms));
    }
    let sites = lattice(engine, forms)?.into_iter();
    Ok(sites.filter(|&(_, energy)| energy <= engine.negligible).map(|(piece, _)| piece).collect())
}

fn some_lattice(engine: &mut Engine, forms: &[usize]) -> Result<Vec<Piece>, Stopped> {
    if engine.wall().is_upright_rectangle() && engine.rng().random_bool(STRETCHED_LATTICE_CHANCE) {
        return Ok(stretched_lattice(engine, forms));
    }
    Ok(lattice(engine, forms)?.into_iter().map(|(piece, _)| piece).collect())
}

fn report_unless_clear(halving: &mut Halving, rung: usize, lowest: &Minimum, engine: &Engine) {
    if lowest.energy > engine.negligible {
        halving.report(rung, lowest.energy, SAME_ENERGY * lowest.energy, lowest.pieces.clone());
    }
}
