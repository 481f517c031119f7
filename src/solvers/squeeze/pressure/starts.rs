//! Starts from lattices.

use rand::RngExt;

use super::cut::cut;
use super::lattice::Lattice;
use super::setting::Setting;
use super::shape::Shape;
use super::tuning::lattices::*;
use crate::solvers::squeeze::general::{Area, heap, insert, lattice, stretched_lattice};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::Piece;
use crate::solvers::squeeze::stopped::Stopped;

#[derive(Default)]
pub struct Starts {
    /// The densest that were found, by rising area.
    lattices: Vec<Lattice>,
    cells: usize,
}

impl Starts {
    /// Equal pieces on some lattice, within the engine's wall, which has this size.
    pub fn lattice(&mut self, engine: &mut Engine, setting: &Setting, size: f64) -> Result<Vec<Piece>, Stopped> {
        let forms = &setting.forms;
        let mut pieces = match &setting.shape {
            Some(shape) => self.cut_lattice(engine, shape, setting, size)?,
            None if engine.wall().is_upright_rectangle() && engine.rng().random_bool(STRETCHED_CHANCE) => {
                let vacancies = engine.rng().random_range(0..=forms.len() / PIECES_PER_VACANCY);
                stretched_lattice(engine, &vec![0; forms.len() + vacancies])
            }
            None => lattice(engine, forms)?.into_iter().map(|(piece, _)| piece).collect(),
        };
        if pieces.is_empty() {
            return heap(engine, forms);
        }
        pieces.truncate(forms.len());
        engine.load(&pieces);
        while pieces.len() < forms.len() {
            pieces.push(insert(engine, 0, Area::Anywhere, TRIES_FOR_A_HOLE)?);
        }
        Ok(pieces)
    }

    /// The best of some cuts. Those of its pieces that cross the wall by much may be left out.
    fn cut_lattice(
        &mut self,
        engine: &mut Engine,
        shape: &Shape,
        setting: &Setting,
        size: f64,
    ) -> Result<Vec<Piece>, Stopped> {
        let count = setting.forms.len();
        for _ in 0..count.min(MOST_CELLS_AT_ONCE).min(MOST_CELLS - self.cells) {
            self.cells += 1;
            self.keep(Lattice::random(engine, shape)?);
        }
        let (rng, mut best) = (engine.rng(), (f64::INFINITY, Vec::new()));
        for _ in 0..rng.random_range(1..=MOST_LATTICE_CUTS).min(self.lattices.len() * MOST_LATTICE_CUTS) {
            let lattice = self.lattices[(libm::pow(rng.random(), LATTICE_BIAS) * self.lattices.len() as f64) as usize];
            let sites = cut(&lattice, shape, setting, size, rng);
            let energy = sites.iter().map(|site| site.beyond.length_squared()).sum();
            if sites.len() == count && energy < best.0 {
                best = (energy, sites);
            }
        }
        let most_beyond = rng.random_range(MOST_BEYOND);
        Ok(best.1.into_iter().filter(|site| site.beyond.length() < most_beyond).map(|site| site.piece).collect())
    }

    fn keep(&mut self, lattice: Option<Lattice>) {
        let is_new = |new: &Lattice| self.lattices.iter().all(|old| (old.area() / new.area() - 1.0).abs() > SAME_AREA);
        let lattice = lattice.filter(is_new);
        self.lattices.extend(lattice);
        self.lattices.sort_by(|a, b| a.area().total_cmp(&b.area()));
        let loosest = self.lattices.first().map_or(0.0, |densest| densest.area() * (1.0 + MOST_LOOSENESS));
        self.lattices.retain(|lattice| lattice.area() <= loosest);
    }
}
