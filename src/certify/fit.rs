//! Exact fits: contacts that can have no slack become linear equations in the items' positions.

use std::collections::BTreeMap;

use num_traits::{Signed, Zero};

use super::contacts::{Contact, Obstacle, Site};
use super::rounding::{rational_direction, root_or_above};
use super::scene::{Scene, exact};
use crate::verify::exact::number::{Rational, decimal, whole};
use crate::verify::exact::{Enclosure, ExactPlacement, Figure, Room};

/// A round contact's normal is moved by up to so many radians to a simple one. The second is for circles in a row, which
/// the verifier's tolerance lets stray from the line by its square root.
const SIMPLE_NORMALS: [f64; 2] = [1e-7, 1e-3];
/// A true fit has short numbers. Elimination that makes longer ones is given up.
const LONGEST_BITS: u64 = 400;
/// How often an equation that the others contradict is put first, for another try.
const MOST_REORDERINGS: usize = 8;

/// A slack that should be zero. Variables 2i and 2i + 1 are the moves of placement i.
#[derive(Clone)]
struct Equation {
    constant: Rational,
    terms: BTreeMap<usize, Rational>,
}

/// Layouts in which the placements are moved so that these contacts just touch. They are not yet checked.
pub(super) fn closed(
    scene: &Scene,
    room: &Room,
    placements: &[ExactPlacement],
    jammed: &[&Contact],
) -> Vec<Vec<ExactPlacement>> {
    let items: Vec<Figure> = placements.iter().map(|at| scene.figures[at.rounded.item].placed(at)).collect();
    let bodies: Vec<&Figure> = items.iter().chain(room.figures()).collect();
    let gap = decimal(scene.instance.gap());
    let with_normals = |&tolerance: &f64| {
        let equations =
            jammed.iter().flat_map(|contact| equations(contact, &bodies, items.len(), &gap, room, tolerance));
        let moves = solve(equations.collect())?;
        let moved = |(index, placement): (usize, &ExactPlacement)| {
            let along = |axis: usize| &placement.position[axis] + moves.get(&(2 * index + axis)).unwrap_or(&whole(0));
            exact(placement.rounded, [0, 1].map(along), placement.turn.clone())
        };
        Some(placements.iter().enumerate().map(moved).collect())
    };
    let is_straight = jammed.iter().all(|contact| matches!(contact.obstacle, Obstacle::Side(_)));
    SIMPLE_NORMALS.iter().take(if is_straight { 1 } else { 2 }).filter_map(with_normals).collect()
}

fn equations(
    contact: &Contact,
    bodies: &[&Figure],
    items: usize,
    gap: &Rational,
    room: &Room,
    tolerance: f64,
) -> Vec<Equation> {
    let corner = |site: Site, ahead: usize| {
        let ring = &bodies[site.body].rings[site.ring];
        ring[(site.corner + ahead) % ring.len()].coordinates()
    };
    let radius = |site: Site| if site.ring == 0 { bodies[site.body].radius.clone() } else { whole(0) };
    let clearance = |other: Site| {
        radius(contact.site)
            + radius(other)
            + if contact.site.body.max(other.body) < items { gap } else { &room.margin }
    };
    // The site lies `distance` beyond `base`, as measured by `normal`.
    let beyond = |base: &[Rational; 2], normal: [Rational; 2], distance: Rational| {
        let point = corner(contact.site, 0);
        let constant = (0..2).map(|axis| (&point[axis] - &base[axis]) * &normal[axis]).sum::<Rational>() - distance;
        let of_mover =
            |(index, sign): (usize, f64)| (2 * index..).zip(normal.each_ref().map(|part| part * decimal(sign)));
        Equation {
            constant,
            terms: contact.movers(items).flat_map(of_mover).filter(|(_, factor)| !factor.is_zero()).collect(),
        }
    };
    let simple_normal = || rational_direction(contact.normal, tolerance);
    match (contact.obstacle, &room.wall) {
        (Obstacle::Side(side), _) => {
            let (start, end) = (corner(side, 0), corner(side, 1));
            let normal = [&end[1] - &start[1], &start[0] - &end[0]];
            let length = root_or_above(&(&normal[0] * &normal[0] + &normal[1] * &normal[1]));
            vec![beyond(&start, normal, clearance(side) * length)]
        }
        (Obstacle::Point(other), _) => vec![beyond(&corner(other, 0), simple_normal(), clearance(other))],
        // A tangent lies outside a round wall, so the site is pinned to one point of it.
        (Obstacle::RoundWall, Enclosure::Round(wall)) => {
            let on_wall = simple_normal().map(|part| part * (radius(contact.site) + &room.margin - wall));
            [[1, 0], [0, 1]].map(|axis| beyond(&on_wall, axis.map(whole), whole(0))).into()
        }
        (Obstacle::RoundWall, Enclosure::Polygonal(_)) => unreachable!("only a round wall has such contacts"),
    }
}

/// An equation that follows from the others need not hold, so long as its slack is positive: a fit may be loose by less
/// than doubles can tell. A variable that no equation fixes is 0.
fn solve(mut equations: Vec<Equation>) -> Option<BTreeMap<usize, Rational>> {
    'reordered: for _ in 0..MOST_REORDERINGS {
        // Each equation under its last variable, whose factor is 1 and is left out.
        let mut pivots: BTreeMap<usize, Equation> = BTreeMap::new();
        for index in 0..equations.len() {
            if eliminate(equations[index].clone(), &mut pivots)?.is_negative() {
                equations[..=index].rotate_right(1);
                continue 'reordered;
            }
        }
        let mut moves: BTreeMap<usize, Rational> = BTreeMap::new();
        for (variable, Equation { constant, terms }) in pivots {
            let known: Rational = terms.iter().filter_map(|(other, factor)| Some(factor * moves.get(other)?)).sum();
            moves.insert(variable, Some(-constant - known).filter(is_short)?);
        }
        return Some(moves);
    }
    None
}

/// Adds the equation to the pivots, or else gives the slack that they leave it.
fn eliminate(mut equation: Equation, pivots: &mut BTreeMap<usize, Equation>) -> Option<Rational> {
    while let Some((variable, factor)) = equation.terms.pop_last() {
        let Some(pivot) = pivots.get(&variable) else {
            equation.terms.values_mut().chain([&mut equation.constant]).for_each(|number| *number /= &factor);
            pivots.insert(variable, equation);
            return Some(whole(0));
        };
        equation.constant -= &factor * &pivot.constant;
        for (&other, other_factor) in &pivot.terms {
            *equation.terms.entry(other).or_default() -= &factor * other_factor;
        }
        equation.terms.retain(|_, factor| !factor.is_zero());
        if !equation.terms.values().chain([&equation.constant]).all(is_short) {
            return None;
        }
    }
    Some(equation.constant)
}

fn is_short(number: &Rational) -> bool {
    number.numer().bits().max(number.denom().bits()) <= LONGEST_BITS
}
