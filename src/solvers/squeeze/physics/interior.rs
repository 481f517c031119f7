//! The last stretch of a descent for discs, by a primal-dual interior-point method.
//!
//! Near a dense packing many discs almost touch, and L-BFGS needs some ten thousand steps to sort out which do. Here
//! each near contact has a depth and a gap, both positive, whose product is driven to zero.
//!
//! # References
//! Nocedal and Wright, "Numerical Optimization", chapter 19.

use super::envelope::Envelope;
use crate::geometry::Point;
use crate::solvers::squeeze::problem::{Piece, Problem, Wall};

/// What lies nearer than this takes part, in the search's units. Raising it widens the matrix and allows longer steps.
const NEAR: f64 = 0.25;
/// How far a step may go towards making a depth or a gap zero. Raising it is faster, and stalls more often.
const TO_BOUNDARY: f64 = 0.98;
const LONGEST_MOVE: f64 = 0.2 * NEAR;
/// Holds loose discs still: this share of a typical depth, and never less than rounding needs.
const DAMPING: f64 = 0.1;
const LEAST_DAMPING: f64 = 1e-13;

/// The range of the centring parameter: the share of the mean product that a step aims at.
const CENTRING: (f64, f64) = (0.1, 0.7);

/// Rounding has spoilt the matrix.
pub struct NotPositiveDefinite;

#[derive(Clone, Copy)]
enum Partner {
    /// One with a lower number.
    Disc(usize),
    Side(usize),
}

struct Contact {
    disc: usize,
    partner: Partner,
    depth: f64,
    gap: f64,
    /// The direction in which the disc goes deeper.
    deeper: Point,
    /// The true depth, less `depth` and plus `gap`.
    error: f64,
    /// Of the depth and the gap, in a full step.
    changes: [f64; 2],
}

#[derive(Default)]
pub struct Interior {
    contacts: Vec<Contact>,
    lowest_partners: Vec<usize>,
    matrix: Envelope,
    step: Vec<f64>,
    /// The share of its length that the last step went.
    progress: f64,
}

/// The depth of a contact, which is negative for a gap, and the direction of `Contact::deeper`.
fn measure(problem: &Problem, wall: &Wall, pieces: &[Piece], disc: usize, partner: Partner) -> (f64, Point) {
    let (centre, radius) = (pieces[disc].centre, problem.forms[pieces[disc].form].radius);
    let along = |offset: Point| Some(offset.unit()).filter(|unit| unit.is_finite()).unwrap_or(Point::new(1.0, 0.0));
    match (partner, wall) {
        (Partner::Disc(other), _) => {
            let offset = pieces[other].centre - centre;
            (radius + problem.forms[pieces[other].form].radius + problem.gap - offset.length(), along(offset))
        }
        (Partner::Side(_), Wall::Circle(reach)) => (centre.length() + radius - reach, along(centre)),
        (Partner::Side(side), Wall::Ring(ring)) => ring.sides[side].disc_excess(centre, radius),
    }
}

impl Interior {
    /// Sorts the discs along the wall's longer side, which keeps the matrix narrow, and lists their contacts.
    pub fn begin(&mut self, problem: &Problem, wall: &Wall, pieces: &mut [Piece], energy: f64) {
        let size = wall.bounds().size();
        let along = if size.x >= size.y { Point::new(1.0, 0.01) } else { Point::new(0.01, 1.0) };
        pieces.sort_by(|a, b| a.centre.dot(along).total_cmp(&b.centre.dot(along)));
        let sides = if let Wall::Ring(ring) = wall { ring.sides.len() } else { 1 };
        let product = energy / pieces.len() as f64;
        self.contacts.clear();
        self.lowest_partners.clear();
        self.progress = 0.5;
        for (disc, piece) in pieces.iter().enumerate() {
            let is_near = |&other: &usize| {
                let reach =
                    problem.forms[piece.form].radius + problem.forms[pieces[other].form].radius + problem.gap + NEAR;
                (pieces[other].centre - piece.centre).length_squared() < reach * reach
            };
            self.lowest_partners.push((0..disc).find(is_near).unwrap_or(disc));
            let others = (self.lowest_partners[disc]..disc).filter(is_near).map(Partner::Disc);
            for partner in others.chain((0..sides).map(Partner::Side)) {
                let (signed, deeper) = measure(problem, wall, pieces, disc, partner);
                if signed > -NEAR {
                    let larger = (signed.abs() + (signed * signed + 4.0 * product).sqrt()) / 2.0;
                    let (depth, gap) =
                        if signed > 0.0 { (larger, product / larger) } else { (product / larger, larger) };
                    self.contacts.push(Contact { disc, partner, depth, gap, deeper, error: 0.0, changes: [0.0; 2] });
                }
            }
        }
    }

    /// One Newton step.
    pub fn advance(&mut self, problem: &Problem, wall: &Wall, pieces: &mut [Piece]) -> Result<(), NotPositiveDefinite> {
        // A short step shows that the products are uneven, so the next one evens them more than it lowers them.
        let centring = ((1.0 - self.progress) * (1.0 - self.progress)).clamp(CENTRING.0, CENTRING.1);
        let product = centring * self.duality_gap() / (2 * self.contacts.len()) as f64;
        self.linearise(problem, wall, pieces, product);
        self.matrix.factor().then_some(()).ok_or(NotPositiveDefinite)?;
        self.matrix.solve(&mut self.step);
        self.take_step(pieces, product);
        Ok(())
    }

    /// The energy that the depths stand for.
    pub fn energy(&self) -> f64 {
        self.contacts.iter().map(|contact| contact.depth * contact.depth).sum()
    }

    /// By about how much that may still fall.
    pub fn duality_gap(&self) -> f64 {
        2.0 * self.contacts.iter().map(|contact| contact.depth * contact.gap).sum::<f64>()
    }

    /// The equations for the discs' moves that bring each contact's depth times gap to `product`.
    fn linearise(&mut self, problem: &Problem, wall: &Wall, pieces: &[Piece], product: f64) {
        let damping = DAMPING * (self.energy() / self.contacts.len() as f64).sqrt() + LEAST_DAMPING;
        self.matrix.reset(self.lowest_partners.iter().flat_map(|&lowest| [2 * lowest; 2]));
        self.step.clear();
        self.step.resize(2 * pieces.len(), 0.0);
        (0..self.step.len()).for_each(|row| self.matrix.add(row, row, damping));
        for contact in &mut self.contacts {
            let signed;
            (signed, contact.deeper) = measure(problem, wall, pieces, contact.disc, contact.partner);
            contact.error = signed - contact.depth + contact.gap;
            let (stiffness, force) = (contact.stiffness(), contact.depth + contact.depth_change(product, 0.0));
            let Point { x, y } = contact.deeper;
            let mut add = |disc: usize, sign: f64| {
                self.step[2 * disc] -= sign * force * x;
                self.step[2 * disc + 1] -= sign * force * y;
                for (row, column, term) in [(0, 0, x * x), (1, 0, x * y), (1, 1, y * y)] {
                    self.matrix.add(2 * disc + row, 2 * disc + column, stiffness * term);
                }
            };
            add(contact.disc, 1.0);
            if let Partner::Disc(other) = contact.partner {
                add(other, -1.0);
                for (row, column, term) in [(0, 0, x * x), (0, 1, x * y), (1, 0, x * y), (1, 1, y * y)] {
                    self.matrix.add(2 * contact.disc + row, 2 * other + column, -stiffness * term);
                }
            }
        }
    }

    /// Goes as far as keeps every depth and gap positive.
    fn take_step(&mut self, pieces: &mut [Piece], product: f64) {
        let moves = self.step.as_chunks::<2>().0;
        let mut share = (LONGEST_MOVE / self.step.iter().fold(0.0, |most: f64, entry| most.max(entry.abs()))).min(1.0);
        for contact in &mut self.contacts {
            let away = if let Partner::Disc(other) = contact.partner { moves[other].into() } else { Point::ORIGIN };
            let closing = contact.deeper.dot(Point::from(moves[contact.disc]) - away);
            let deepening = contact.depth_change(product, closing);
            contact.changes = [deepening, deepening - closing - contact.error];
            for (now, change) in [contact.depth, contact.gap].into_iter().zip(contact.changes) {
                if share * change < -TO_BOUNDARY * now {
                    share = -TO_BOUNDARY * now / change;
                }
            }
        }
        pieces.iter_mut().zip(moves).for_each(|(piece, &step)| piece.centre += Point::from(step) * share);
        for contact in &mut self.contacts {
            contact.depth += share * contact.changes[0];
            contact.gap += share * contact.changes[1];
        }
        self.progress = share;
    }
}

impl Contact {
    /// From 0 for a wide gap to 1 for a firm contact.
    fn stiffness(&self) -> f64 {
        self.depth / (self.depth + self.gap)
    }

    /// What keeps depth times gap at `product`, to first order, when the two close in by so much.
    fn depth_change(&self, product: f64, closing: f64) -> f64 {
        (product + self.depth * (closing + self.error - self.gap)) / (self.depth + self.gap)
    }
}
