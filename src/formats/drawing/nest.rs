//! Which outline lies inside which.

use super::contour::{Contour, Fault, ROUNDING};
use super::flatten::Side;
use super::sketch::{Notes, Path, Scope};
use crate::formats::Error;
use crate::geometry::{Bounds, BoxTree, Point, Polygon, distance_to_segment, edges};
use crate::model::MAX_VERTICES;

/// The most closed outlines, holes and copies included.
const MAX_OUTLINES: usize = 50_000;
/// The most points of all their traces.
const MAX_TRACE_POINTS: usize = 6_000_000;
/// The most pairs of a point and an edge that are looked at. Only outlines heaped on each other come near it.
const MAX_COMPARISONS: usize = 300_000_000;
/// An outline is tested at about this many of its vertices, and at the middles of the edges from them.
const SAMPLES: usize = 16;

/// A closed path of the drawing.
pub(super) struct Outline {
    pub contour: Contour,
    pub scope: Scope,
    pub place: usize,
}

impl Outline {
    pub fn polygon(&self, origin: Point, side: Side, tolerance: Option<f64>, notes: &Notes) -> Result<Polygon, Error> {
        self.contour.polygon(origin, side, tolerance).map_err(|fault| describe(fault, self.place, notes))
    }
}

pub(super) fn describe(fault: Fault, place: usize, notes: &Notes) -> Error {
    match fault {
        Fault::TooManyVertices => notes.error(
            place,
            format!("this outline needs more vertices than the limit of {MAX_VERTICES}"),
            "simplify it, or raise `tolerance` (--tolerance)",
        ),
        Fault::CrossingNear(point) => notes.error(
            place,
            format!("this outline crosses or touches itself near {}", notes.point(point)),
            "redraw it there, or leave it out by naming the other layers with `layer` (--layer)",
        ),
    }
}

/// The paths that enclose something, each once.
pub(super) fn outlines(paths: Vec<Path>, notes: &mut Notes) -> Result<Vec<Outline>, Error> {
    let too_much = |what: String| Error::new(what, "keep only the parts, or name their layers with `layer` (--layer)");
    if paths.len() > MAX_OUTLINES {
        return Err(too_much(format!("the drawing has {} outlines, and the limit is {MAX_OUTLINES}", paths.len())));
    }
    let (mut all, mut points) = (Vec::new(), 0);
    for Path { segments, scope, place, .. } in paths {
        match Contour::new(segments).map_err(|fault| describe(fault, place, notes))? {
            Some(contour) => {
                points += contour.trace.len();
                all.push(Outline { contour, scope, place });
            }
            None => notes.pass_over("closed lines with no area", place),
        }
        if points > MAX_TRACE_POINTS {
            return Err(too_much(format!("the drawing's curves pass the limit of {MAX_TRACE_POINTS} points")));
        }
    }
    let tree = BoxTree::new(all.iter().map(|outline| Bounds::of([outline.contour.bounds.min])));
    let (mut is_repeat, mut comparer) = (vec![false; all.len()], Comparer::default());
    for (index, Outline { contour, scope, .. }) in all.iter().enumerate() {
        if is_repeat[index] {
            continue;
        }
        let mut near = Vec::new();
        tree.for_each(&Bounds::of([contour.bounds.min]).grown(contour.slack()), |other| near.push(other));
        comparer.spend(near.len())?;
        for other in near.into_iter().filter(|&other| other > index) {
            // A part may fill its sheet.
            is_repeat[other] |= all[other].scope.is_container == scope.is_container
                && all[other].contour.bounds.max.distance(contour.bounds.max) <= contour.slack()
                && comparer.relation(&all[other].contour, contour)? == Relation::Along
                && comparer.relation(contour, &all[other].contour)? == Relation::Along;
        }
    }
    let mut is_repeat = is_repeat.into_iter();
    all.retain(|outline| {
        let is_repeat = is_repeat.next() == Some(true);
        if is_repeat {
            notes.pass_over("outlines drawn twice in one place", outline.place);
        }
        !is_repeat
    });
    Ok(all)
}

/// An outer outline and its holes, by their indices.
pub(super) struct Part {
    pub outline: usize,
    pub holes: Vec<usize>,
}

/// An outline inside a part is a hole, and one inside a hole is a part again.
pub(super) fn parts(outlines: &[Outline], notes: &mut Notes) -> Result<Vec<Part>, Error> {
    let mut by_area: Vec<usize> = (0..outlines.len()).collect();
    by_area.sort_by(|&a, &b| outlines[b].contour.area.total_cmp(&outlines[a].contour.area));
    let tree = BoxTree::new(by_area.iter().map(|&index| outlines[index].contour.bounds));
    let mut comparer = Comparer::default();
    let mut hole_of: Vec<Option<usize>> = vec![None; outlines.len()];
    for (rank, &index) in by_area.iter().enumerate() {
        let Outline { contour, place, .. } = &outlines[index];
        let mut larger = Vec::new();
        tree.for_each(&contour.bounds, |other| larger.push(other));
        comparer.spend(larger.len())?;
        larger.retain(|&other| other < rank);
        larger.sort_unstable();
        for other in larger.into_iter().rev().map(|other| by_area[other]) {
            match comparer.relation(contour, &outlines[other].contour)? {
                Relation::Outside => {}
                Relation::Across => notes.note("outlines that cross another are each read on their own", *place, ""),
                Relation::Inside | Relation::Along => {
                    hole_of[index] = hole_of[other].is_none().then_some(other);
                    break;
                }
            }
        }
    }
    let mut parts: Vec<Part> = (0..outlines.len()).map(|outline| Part { outline, holes: Vec::new() }).collect();
    for (index, owner) in hole_of.iter().enumerate() {
        if let Some(owner) = owner {
            parts[*owner].holes.push(index);
        }
    }
    parts.retain(|part| hole_of[part.outline].is_none());
    Ok(parts)
}

/// Where one contour lies, as seen from another. Touching changes nothing.
#[derive(PartialEq)]
pub(super) enum Relation {
    Inside,
    Outside,
    Across,
    /// On the other, wherever it was tested.
    Along,
}

/// Compares contours, within a limit on the work.
#[derive(Default)]
pub(super) struct Comparer {
    comparisons: usize,
}

impl Comparer {
    fn spend(&mut self, comparisons: usize) -> Result<(), Error> {
        self.comparisons += comparisons;
        if self.comparisons <= MAX_COMPARISONS {
            return Ok(());
        }
        Err(Error::new("too many outlines lie over one another to sort out", "move the parts apart, or keep fewer"))
    }

    pub fn relation(&mut self, contour: &Contour, other: &Contour) -> Result<Relation, Error> {
        let slack = (contour.slack() + other.slack()).max(ROUNDING * other.size());
        let sampled = edges(&contour.trace).step_by(contour.trace.len().div_ceil(SAMPLES));
        let (mut inside, mut balance) = (false, 0);
        // The samples may miss a spike, but its box does not.
        let reach = other.bounds.grown(slack);
        let mut outside = reach.union(contour.bounds) != reach;
        for point in sampled.flat_map(|(a, b)| [a, (a + b) / 2.0]) {
            if !reach.meets(&Bounds::of([point])) {
                self.spend(1)?;
                continue;
            }
            self.spend(other.trace.len())?;
            let is_inside = encloses(&other.trace, point);
            balance += if is_inside { 1 } else { -1 };
            let side = if is_inside { &mut inside } else { &mut outside };
            *side = *side || edges(&other.trace).all(|(a, b)| distance_to_segment(point, a, b) > slack);
        }
        Ok(match (inside, outside) {
            (true, true) => Relation::Across,
            (true, false) => Relation::Inside,
            (false, true) => Relation::Outside,
            // A speck beside a large curve is within its slack all round.
            (false, false) if contour.area < other.area / 2.0 && balance < 0 => Relation::Outside,
            (false, false) => Relation::Along,
        })
    }
}

fn encloses(ring: &[Point], point: Point) -> bool {
    let crosses = |&(a, b): &(Point, Point)| {
        (a.y > point.y) != (b.y > point.y) && ((b - a).cross(point - a) > 0.0) == (b.y > a.y)
    };
    edges(ring).filter(crosses).count() % 2 == 1
}
