//! One small move of all items at once, which gives slack to every contact that can have any.

use super::contacts::{Arrangement, Contact};
use super::programme::{Row, TooLarge, widest_slack};
use super::scene::{Pose, Scene, Sketch};
use crate::geometry::{Bounds, Point};
use crate::model::Placement;
use crate::verify::centre_of_mass;
use crate::verify::exact::number::nearest;
use crate::verify::exact::{Enclosure, Room};

/// Two items that each move and turn to the limit come nearer by less than this many limits.
const APPROACH: f64 = 5.0;
/// How many steps deep an overlap may be to begin with.
const DEEPEST_STEPS: f64 = 10.0;

/// The fixed things that items must keep clear of.
pub(super) struct Surroundings {
    pub room: Room,
    /// Where the wall lies about the centre of mass, how far that may stray. The wall is narrowed by as much.
    pub drift: Option<f64>,
}

/// Moves each item by at most `limit` steps in x, in y and by turning. Gives the contacts with the slack that they then have.
pub(super) fn loosen(
    scene: &Scene,
    surroundings: &Surroundings,
    poses: &mut [Pose],
    limit: f64,
    work: &mut f64,
) -> Result<Vec<Contact>, TooLarge> {
    let arrangement = arrange(scene, surroundings, poses);
    let mut contacts = arrangement.contacts((APPROACH * limit + DEEPEST_STEPS) * scene.step);
    let (first_variables, count) = number_variables(&arrangement, &contacts, poses);
    // How far a point of an item moves along a direction, for each of the item's variables.
    let terms = |index: usize, point: Point, along: Point| {
        let (Pose { placement, turn }, first) = (&poses[index], first_variables[index]);
        let (pivot, reach) = scene.pivots[placement.item];
        let turning = turn.is_none().then(|| (point - placement.transform()(pivot)).cross(along) / reach);
        first.into_iter().flat_map(move |first| (first..).zip([along.x, along.y].into_iter().chain(turning)))
    };
    let of_contact = |contact: &Contact| {
        let terms =
            contact.movers(poses.len()).flat_map(|(index, sign)| terms(index, contact.point, contact.normal * sign));
        Row { constant: contact.slack / scene.step, terms: terms.collect() }
    };
    let mut rows: Vec<Row> = contacts.iter().map(of_contact).collect();
    if let Some(drift) = surroundings.drift {
        let item = |pose: &Pose| &scene.instance.items()[pose.placement.item];
        let mass: f64 = poses.iter().map(|pose| item(pose).mass()).sum();
        for along in [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]].map(Point::from) {
            let of_pose = |(index, pose): (usize, &Pose)| {
                terms(
                    index,
                    pose.placement.transform()(item(pose).center_of_mass()),
                    along * (item(pose).mass() / mass),
                )
            };
            let terms = poses.iter().enumerate().flat_map(of_pose).collect();
            rows.push(Row { constant: drift / 2.0 / scene.step, terms });
        }
    }
    let moves = widest_slack(&rows, count, limit, scene.noise / scene.step, work)?;
    contacts.iter_mut().zip(&rows).for_each(|(contact, row)| contact.slack = row.at(&moves) * scene.step);
    for (Pose { placement, turn }, first) in poses.iter_mut().zip(first_variables) {
        let Some(first) = first else { continue };
        if turn.is_none() {
            let angle = placement.angle + moves[first + 2] * scene.step / scene.pivots[placement.item].1;
            *placement = scene.turned(placement, Point::direction(angle));
        }
        placement.x += moves[first] * scene.step;
        placement.y += moves[first + 1] * scene.step;
    }
    Ok(contacts)
}

fn arrange(scene: &Scene, Surroundings { room, drift }: &Surroundings, poses: &[Pose]) -> Arrangement {
    let layout: Vec<Placement> = poses.iter().map(|pose| pose.placement).collect();
    let round_wall = match (&room.wall, drift) {
        (Enclosure::Polygonal(_), _) => None,
        (Enclosure::Round(radius), Some(drift)) => {
            Some((centre_of_mass(scene.instance, &layout), nearest(radius) - drift))
        }
        (Enclosure::Round(radius), None) => Some((Point::ORIGIN, nearest(radius))),
    };
    let items = layout.iter().map(|placement| scene.sketches[placement.item].placed(placement));
    let bodies = items.chain(room.figures().map(Sketch::new)).collect();
    Arrangement { bodies, items: poses.len(), gap: scene.instance.gap(), margin: nearest(&room.margin), round_wall }
}

/// The first variable of each item that has a contact, and their number. Neighbours get near numbers, which keeps the
/// matrix narrow.
fn number_variables(arrangement: &Arrangement, contacts: &[Contact], poses: &[Pose]) -> (Vec<Option<usize>>, usize) {
    let ends: Vec<Point> = arrangement.bodies[..poses.len()].iter().map(|body| body.bounds().max).collect();
    let spread = Bounds::of(ends.iter().copied()).size();
    let along = |index: usize| if spread.x >= spread.y { ends[index].x } else { ends[index].y };
    let mut order: Vec<usize> =
        contacts.iter().flat_map(|contact| contact.movers(poses.len())).map(|(index, _)| index).collect();
    order.sort_by(|&a, &b| along(a).total_cmp(&along(b)).then(a.cmp(&b)));
    order.dedup();
    let (mut first_variables, mut count) = (vec![None; poses.len()], 0);
    for index in order {
        first_variables[index] = Some(count);
        count += if poses[index].turn.is_none() { 3 } else { 2 };
    }
    (first_variables, count)
}
