//! Takes the pressure off a layout: the least size at which no gap is negative, by a primal-dual interior-point method.
//!
//! Each near contact has a slack and a force, both positive, whose product is driven to zero. Where the Hessian is not
//! positive definite, the diagonal is raised until it is.
//!
//! # References
//! Nocedal and Wright, "Numerical Optimization", chapter 19.

use super::constraints::{Constraint, Gap, VARIABLES, list};
use super::packing::Packing;
use super::setting::Setting;
use super::tuning::newton::*;
use crate::geometry::{Point, Turn};
use crate::solvers::squeeze::physics::{Engine, Envelope};
use crate::solvers::squeeze::problem::compose;
use crate::solvers::squeeze::stopped::{Stopped, spend};

struct Contact {
    constraint: Constraint,
    /// The matrix's row for each of the gap's variables, where it has one.
    rows: [Option<usize>; VARIABLES],
    gap: Gap,
    slack: f64,
    force: f64,
    /// Of the slack and the force, in a full step.
    changes: [f64; 2],
}

#[derive(Default)]
pub struct Newton {
    contacts: Vec<Contact>,
    first_columns: Vec<usize>,
    matrix: Envelope,
    step: Vec<f64>,
    /// Variables for each piece.
    stride: usize,
    /// The force of a typical contact.
    typical_force: f64,
    /// What the last step added to the diagonal, beyond the least.
    correction: f64,
    /// How far each piece's rim may have moved since the contacts were listed.
    travels: Vec<f64>,
}

impl Newton {
    /// From a layout at rest at this softness. Says whether it converged; it gives up once the size cannot reach `needed`.
    pub fn release(
        &mut self,
        engine: &mut Engine,
        setting: &Setting,
        packing: &mut Packing,
        softness: f64,
        needed: f64,
    ) -> Result<bool, Stopped> {
        // Sorted along a line, they keep the matrix narrow. Its slant parts the pieces of a column.
        const SWEEP: Point = Point::new(1.0, 0.01);
        let shape = setting.shape.as_ref();
        packing.pieces.sort_by(|a, b| a.centre.dot(SWEEP).total_cmp(&b.centre.dot(SWEEP)));
        (self.stride, self.correction) = (2 + usize::from(shape.is_some()), 0.0);
        self.typical_force = 1.0 / (std::f64::consts::PI * packing.size);
        let (mut depth, mut progress, mut is_listed) = (FIRST_DEPTH * softness, 0.5, false);
        for step in 0..MOST_STEPS {
            if !is_listed {
                let constraints = list(engine.problem, setting, &packing.pieces, packing.size, NEAR);
                self.begin(constraints, packing, depth, if step == 0 { softness } else { depth });
            }
            spend(engine.context, EVALUATIONS_PER_STEP)?;
            engine.work += (WORK_PER_CONTACT * self.contacts.len()) as u64;
            let duality_gap: f64 = self.contacts.iter().map(|contact| contact.slack * contact.force).sum();
            let (mut deepest, mut overlaps, mut energy) = (0.0_f64, 0.0, 0.0);
            for contact in &mut self.contacts {
                contact.gap = contact.constraint.measure(&packing.pieces, packing.size);
                deepest = deepest.max(-contact.gap.width);
                energy += contact.gap.width * contact.gap.width.min(0.0);
                overlaps += contact.force * contact.gap.width;
            }
            (packing.enthalpy, packing.energy) = (packing.size - overlaps, 0.0);
            if duality_gap < CONVERGED * packing.size && energy < engine.negligible / 2.0 {
                // Two pieces, or a piece and the wall, can together have closed a gap that was not listed.
                return Ok(list(engine.problem, setting, &packing.pieces, packing.size, -MISSED_DEPTH).is_empty());
            }
            if step > 0 && packing.size - overlaps - HOPELESS_GAPS * duality_gap > needed {
                return Ok(false);
            }
            // A short step shows that the products are uneven, so the next one evens them more than it lowers them.
            let centring = f64::clamp((1.0 - progress) * (1.0 - progress), CENTRING.0, CENTRING.1);
            let product = (centring * duality_gap).max(CONVERGED * packing.size / 2.0) / self.contacts.len() as f64;
            depth = (product / self.typical_force).max(deepest);
            if !self.solve(product) {
                return Ok(false);
            }
            progress = self.take_step(packing, product, shape.map_or(0.0, |shape| shape.radius));
            is_listed = self.travels.iter().all(|&travel| travel < NEAR);
        }
        Ok(false)
    }

    /// Slacks and forces that suit the gaps, were a typical force to press a contact `softness` deep.
    fn begin(&mut self, constraints: Vec<Constraint>, packing: &Packing, depth: f64, softness: f64) {
        let (stride, count) = (self.stride, packing.pieces.len());
        self.first_columns = (0..stride * count).map(|row| row - row % stride).chain([0]).collect();
        self.travels = vec![0.0; count];
        self.contacts.clear();
        for constraint in constraints {
            let (first, second) = (constraint.first, constraint.second());
            let row =
                |piece: Option<usize>, variable: usize| Some(stride * piece.filter(|_| variable < stride)? + variable);
            let rows = std::array::from_fn(|variable| match variable {
                0..3 => row(Some(first), variable),
                3..6 => row(second, variable - 3),
                _ => second.is_none().then_some(stride * count),
            });
            if let Some(second) = second {
                let own = &mut self.first_columns[stride * first.max(second)..][..stride];
                own.iter_mut().for_each(|column| *column = (stride * first.min(second)).min(*column));
            }
            let gap = constraint.measure(&packing.pieces, packing.size);
            let larger = (gap.width.abs() + (gap.width * gap.width + 4.0 * depth * softness).sqrt()) / 2.0;
            let smaller = depth * softness / larger;
            let (slack, pressed) = if gap.width > 0.0 { (larger, smaller) } else { (smaller, larger) };
            let force = self.typical_force * pressed / softness;
            self.contacts.push(Contact { constraint, rows, gap, slack, force, changes: [0.0; 2] });
        }
    }

    /// The step that brings each slack times its force to `product`. False if no correction makes the matrix definite.
    fn solve(&mut self, product: f64) -> bool {
        let least = DAMPING * (product * self.typical_force).sqrt() + LEAST_DAMPING * self.typical_force;
        self.correction /= CORRECTION_GROWTH;
        for _ in 0..MOST_CORRECTIONS {
            self.assemble(product, least + self.correction);
            if self.matrix.factor() {
                self.matrix.solve(&mut self.step);
                return true;
            }
            self.correction = CORRECTION_GROWTH * (self.correction + least).max(LEAST_CORRECTION * self.typical_force);
        }
        false
    }

    fn assemble(&mut self, product: f64, damping: f64) {
        let (matrix, last) = (&mut self.matrix, self.first_columns.len() - 1);
        matrix.reset(self.first_columns.iter().copied());
        self.step.clear();
        self.step.resize(last, 0.0);
        self.step.push(-1.0);
        (0..=last).for_each(|row| matrix.add(row, row, damping));
        for Contact { rows, gap, slack, force, .. } in &self.contacts {
            let stiffness = force / slack;
            let push = product / slack - stiffness * (gap.width - slack);
            let mut add = |own: usize, its: usize, term: f64| {
                if let (Some(row), Some(column)) = (rows[own], rows[its]) {
                    matrix.add(row.max(column), row.min(column), term);
                }
            };
            for (own, row) in rows.iter().enumerate().filter_map(|(own, row)| Some((own, (*row)?))) {
                self.step[row] += push * gap.slopes[own];
                let (straight, bent) = (stiffness * gap.slopes[own], force * gap.bend * gap.tangent[own]);
                (0..=own).for_each(|its| add(own, its, straight * gap.slopes[its] - bent * gap.tangent[its]));
            }
            gap.twists
                .iter()
                .filter(|twist| twist.2 != 0.0)
                .for_each(|&(own, its, twist)| add(own, its, -force * twist));
        }
    }

    /// Goes as far as keeps every slack positive, and likewise for the forces. Gives the lesser share of the full step.
    fn take_step(&mut self, packing: &mut Packing, product: f64, radius: f64) -> f64 {
        let longest = self.step.iter().fold(0.0, |most: f64, entry| most.max(entry.abs()));
        let mut shares = [(LONGEST_MOVE / longest).min(1.0), 1.0];
        for contact in &mut self.contacts {
            let Contact { rows, gap, slack, force, .. } = &*contact;
            let widening: f64 =
                rows.iter().zip(gap.slopes).filter_map(|(row, slope)| Some(self.step[(*row)?] * slope)).sum();
            let change = widening + gap.width - slack;
            let changes = [change, (product - force * change) / slack - force];
            for ((share, now), change) in shares.iter_mut().zip([slack, force]).zip(changes) {
                if *share * change < -TO_BOUNDARY * now {
                    *share = -TO_BOUNDARY * now / change;
                }
            }
            contact.changes = changes;
        }
        for ((piece, step), travel) in
            packing.pieces.iter_mut().zip(self.step.chunks(self.stride)).zip(&mut self.travels)
        {
            let (shift, angle) =
                (Point::new(step[0], step[1]) * shares[0], step.get(2).map_or(0.0, |angle| angle * shares[0]));
            piece.centre += shift;
            if angle != 0.0 {
                piece.turn = compose(piece.turn, Turn::new(angle));
            }
            *travel += shift.length() + radius * angle.abs();
        }
        packing.size += shares[0] * self.step[self.step.len() - 1];
        for contact in &mut self.contacts {
            contact.slack += shares[0] * contact.changes[0];
            contact.force += shares[1] * contact.changes[1];
        }
        shares[0].min(shares[1])
    }
}
