//! From a feasible layout to a certificate. Nothing here need be trusted: the exact check judges each attempt.
//!
//! The bound is chosen first, which makes every container a fixed one. The layout is then rounded to short numbers; or
//! else loosened and rounded, with the contacts that cannot be loosened solved exactly.

mod contacts;
mod fit;
mod loosen;
mod programme;
mod rounding;
mod scene;

use std::collections::BTreeSet;

use contacts::Contact;
use loosen::{Surroundings, loosen};
use programme::TooLarge;
use rounding::short_decimal;
use scene::Scene;

use crate::model::{Instance, Objective, Placement, Shape};
use crate::verify::exact::number::{MAX_DIGITS, Rational, nearest, whole};
use crate::verify::exact::{Certificate, ExactPlacement, Rejection, Room, check_provable, earnings};
use crate::verify::{Finding, verify};

/// The share of the layout's value by which a bound may be worse without a warning.
pub(crate) const PROMISED_LOSS: f64 = 1e-8;
/// The shares by which a size is let grow, least first. The later ones are for layouts that use up the verifier's
/// tolerance at many contacts in a row.
const GROWTHS: [&[f64]; 2] = [&[1e-10, 1e-9, 0.99 * PROMISED_LOSS], &[3e-8, 1e-7, 1e-6]];
/// A size within this share of a decimal of a few digits may be exactly that, which is tried first.
const ROUND_SIZE: f64 = 2e-9;
const ROUND_SIZE_DIGITS: usize = 6;
/// The limits of successive moves, in steps. A long move errs by its square, which the shorter ones after it mend.
const SCHEDULES: [&[f64]; 3] = [&[3.0], &[100.0, 3.0, 0.1], &[3e4, 1e3, 30.0, 1.0]];
/// A move is hopeless if it leaves an overlap of this share of its limit.
const HOPELESS_OVERLAP: f64 = 1e-3;
/// An overlap of this many times the noise is real.
const REAL_OVERLAP: f64 = 10.0;
/// Rounding may move x, y and the turn of each item by this share of the least slack.
const ROUNDING_SHARE: f64 = 1.0 / 16.0;
/// The share of a size's growth by which the centre of mass may stray.
const DRIFT_SHARE: f64 = 0.1;
/// The share by which a bound falls short of a sum of circles' areas, at most.
const AREA_LOSS: f64 = 1e-12;
/// The multiplications of all linear programmes together.
const MOST_WORK: f64 = 1e11;
const MOST_NAMED: usize = 12;

pub(crate) struct Proof {
    pub certificate: Certificate,
    /// The verifier's value of the layout as it was given, and of the certificate's doubles.
    pub given_value: f64,
    pub value: f64,
}

#[derive(Debug)]
pub(crate) enum Refusal {
    Infeasible(Vec<Finding>),
    /// The layout is feasible within the tolerance, but has no certificate for this reason.
    Unproved(String),
}

impl From<TooLarge> for Refusal {
    fn from(_: TooLarge) -> Refusal {
        Refusal::Unproved("so many items touch each other that loosening them would take too long".into())
    }
}

pub(crate) fn certify(instance: &Instance, layout: &[Placement]) -> Result<Proof, Refusal> {
    let infeasible = |faults: Vec<_>| Refusal::Infeasible(faults.into_iter().map(Finding::from).collect());
    let given_value = verify(instance, layout).map_err(infeasible)?;
    check_provable(instance).map_err(Refusal::Unproved)?;
    if instance.objective() == Objective::MinOverlap && given_value > 0.0 {
        return Err(Refusal::Unproved("a certificate shows that nothing overlaps, and these circles do".into()));
    }
    let scene = Scene::new(instance, layout).map_err(Refusal::Unproved)?;
    let mut search = Search { scene, given_value, work: MOST_WORK, stuck: None };
    for bounds in bounds(instance, layout, given_value) {
        for (schedule, bound) in (0..SCHEDULES.len()).flat_map(|index| bounds.iter().map(move |bound| (index, bound))) {
            if let Some(proof) = search.attempt(bound, schedule)? {
                return Ok(proof);
            }
        }
    }
    Err(Refusal::Unproved(search.why_not()))
}

/// The bounds to try, best first, in groups. Every effort is made on one group before the next.
fn bounds(instance: &Instance, layout: &[Placement], value: f64) -> Vec<Vec<Rational>> {
    let objective = instance.objective();
    if objective == Objective::MinOverlap {
        return vec![vec![whole(0)]];
    } else if objective.is_maximized() {
        let earned = earnings(instance, layout);
        let counts_pi = |at: &Placement| {
            let item = &instance.items()[at.item];
            let by_area =
                objective == Objective::MaxArea || (objective == Objective::MaxValue && item.given_value().is_none());
            by_area && matches!(item.shape(), Shape::Circle(_))
        };
        let half_loss = nearest(&earned) * AREA_LOSS / 2.0;
        let below = short_decimal(nearest(&earned) - 1.1 * half_loss, half_loss);
        return vec![vec![if layout.iter().any(counts_pi) || !is_writable(&earned) { below } else { earned }]];
    }
    // Any short decimal within the last tenth of the growth serves.
    let grown = |&growth: &f64| short_decimal(value * (1.0 + 0.95 * growth), value * 0.05 * growth);
    let mut groups: Vec<Vec<Rational>> = GROWTHS.iter().map(|growths| growths.iter().map(grown).collect()).collect();
    let round: f64 = format!("{value:.*e}", ROUND_SIZE_DIGITS - 1).parse().expect("a number reads back");
    if (round - value).abs() <= ROUND_SIZE * value {
        groups[0].insert(0, short_decimal(round, 0.0));
    }
    groups
}

fn is_writable(number: &Rational) -> bool {
    [number.numer(), number.denom()].iter().all(|part| part.magnitude().to_string().len() <= MAX_DIGITS)
}

struct Search<'a> {
    scene: Scene<'a>,
    given_value: f64,
    work: f64,
    /// The placements that the best loosening could not free, and their least slack.
    stuck: Option<(BTreeSet<usize>, f64)>,
}

impl Search<'_> {
    fn attempt(&mut self, bound: &Rational, schedule: usize) -> Result<Option<Proof>, Refusal> {
        let scene = &self.scene;
        if schedule == 0 {
            let short = scene.start.iter().map(|pose| scene.rounded(&scene.locked(pose), scene.step));
            let as_given = scene.start.iter().map(|pose| scene.rounded(pose, 0.0));
            for placements in [short.collect(), as_given.collect()] {
                if let Some(proof) = self.judge(bound, placements)? {
                    return Ok(Some(proof));
                }
            }
        }
        for placements in self.loosened(bound, SCHEDULES[schedule])? {
            if let Some(proof) = self.judge(bound, placements)? {
                return Ok(Some(proof));
            }
        }
        Ok(None)
    }

    /// The layouts worth judging after moves within these limits.
    fn loosened(&mut self, bound: &Rational, limits: &[f64]) -> Result<Vec<Vec<ExactPlacement>>, TooLarge> {
        let (scene, mut start) = (&self.scene, self.scene.start.clone());
        let is_balanced = scene.instance.objective() == Objective::MinBalancedRadius;
        let drift = is_balanced.then(|| DRIFT_SHARE * (nearest(bound) - self.given_value).max(0.0));
        let surroundings = Surroundings { room: Room::new(scene.instance, bound), drift };
        loop {
            let (mut poses, mut contacts) = (start.clone(), Vec::new());
            let mut least = 0.0;
            for &limit in limits {
                contacts = loosen(scene, &surroundings, &mut poses, limit, &mut self.work)?;
                least = contacts.iter().map(|contact| contact.slack).fold(0.0, f64::min);
                if least < -HOPELESS_OVERLAP * limit * scene.step {
                    break;
                }
            }
            let (jammed, loose): (Vec<&Contact>, Vec<&Contact>) =
                contacts.iter().partition(|contact| contact.slack < 0.9 * least + scene.noise);
            let stuck: BTreeSet<usize> =
                jammed.iter().flat_map(|contact| contact.movers(poses.len())).map(|(index, _)| index).collect();
            if !stuck.is_empty() && self.stuck.as_ref().is_none_or(|&(_, best)| least > best) {
                self.stuck = Some((stuck.clone(), least));
            }
            // A size can still grow. In a fixed container, an exact fit may yet lie a longer move away.
            if least < -REAL_OVERLAP * scene.noise && scene.instance.objective().finds_size() {
                return Ok(Vec::new());
            }
            // An exact fit is linear only in the positions. So its items are held from turning, and all move again.
            if stuck.iter().any(|&index| start[index].turn.is_none()) {
                stuck.iter().for_each(|&index| start[index] = scene.locked(&start[index]));
                continue;
            }
            let slacks = loose.iter().map(|contact| contact.slack).chain(drift).filter(|&slack| slack > 0.0);
            let tolerance = ROUNDING_SHARE * slacks.fold(scene.step, f64::min);
            let placements: Vec<ExactPlacement> = poses.iter().map(|pose| scene.rounded(pose, tolerance)).collect();
            if jammed.is_empty() {
                return Ok(vec![placements]);
            }
            return Ok(fit::closed(scene, &surroundings.room, &placements, &jammed));
        }
    }

    /// A proof must pass both checks, and be one that a reader takes.
    fn judge(&self, bound: &Rational, placements: Vec<ExactPlacement>) -> Result<Option<Proof>, Refusal> {
        let (instance, certificate) = (self.scene.instance, Certificate { bound: bound.clone(), placements });
        let mut numbers = certificate.placements.iter().flat_map(|at| at.position.iter().chain(&at.turn));
        let (true, Ok(value)) = (numbers.all(is_writable), verify(instance, &certificate.layout())) else {
            return Ok(None);
        };
        match certificate.check(instance, 1) {
            Ok(()) => Ok(Some(Proof { certificate, given_value: self.given_value, value })),
            Err(Rejection::Faults(_)) => Ok(None),
            Err(Rejection::Undecided(reason)) => Err(Refusal::Unproved(reason)),
        }
    }

    fn why_not(&self) -> String {
        let remedy = "It may be feasible only by the verifier's tolerance; try another layout, or a larger container";
        let Some((stuck, least)) = &self.stuck else {
            return format!("no rational layout near this one was found to be free of overlap. {remedy}");
        };
        let named: Vec<String> = stuck.iter().take(MOST_NAMED).map(usize::to_string).collect();
        let more =
            if stuck.len() > MOST_NAMED { format!(" and {} more", stuck.len() - MOST_NAMED) } else { String::new() };
        let problem = if *least < -REAL_OVERLAP * self.scene.noise {
            format!("the best small move still leaves an overlap of about {:.0e}", -least)
        } else {
            "no small move gives any slack, and no exact fit in rational numbers was found".into()
        };
        format!("the layout is jammed (placements: {}{more}): {problem}. {remedy}", named.join(", "))
    }
}
