//! A problem of upright rectangles in a circle or a rectangle, in units of a typical item's side.

use super::obstacle::Obstacle;
use crate::geometry::Point;
use crate::model::Layout;
use crate::search::Context;
use crate::solvers::squeeze::problem::{self, Goal, Kind, Pricing, Problem, QUARTERS, Stock, Wall};
use crate::solvers::squeeze::stopped::Stopped;

/// An x and a y, or a width and a height.
pub(super) type Xy = [f64; 2];

/// The penetration that counts as touching, as a share of the verifier's tolerance.
const TOUCHING_SHARE: f64 = 0.02;
/// Values closer than this share are the same sum, rounded otherwise.
const ROUNDING: f64 = 1e-11;
/// A gap may swell one piece's area by this factor more than another's. Raising it gives more instances to this strategy,
/// which then favours small pieces by up to as much.
const UNEVEN_SWELLING: f64 = 1.05;

#[derive(Clone, Copy)]
pub(super) enum Outline {
    /// The radius.
    Circle(f64),
    /// Half the width and half the height.
    Rectangle(Xy),
}

impl Outline {
    fn of(wall: &Wall, gap: Point, unit: f64) -> Option<Outline> {
        match wall {
            Wall::Circle(radius) => Some(Outline::Circle(radius / unit)),
            _ => wall
                .is_upright_rectangle()
                .then(|| Outline::Rectangle(((wall.bounds().size() + gap) / (2.0 * unit)).into())),
        }
    }

    pub fn half_size(self) -> Xy {
        match self {
            Outline::Circle(radius) => [radius; 2],
            Outline::Rectangle(half) => half,
        }
    }

    pub fn area(self) -> f64 {
        match self {
            Outline::Circle(radius) => std::f64::consts::PI * radius * radius,
            Outline::Rectangle([x, y]) => 4.0 * x * y,
        }
    }
}

/// One copy of an item.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    form: usize,
    /// Whether `size` is the form's own, turned by a right angle.
    is_turned: bool,
    pub size: Xy,
}

impl Piece {
    pub fn area(&self) -> f64 {
        self.size[0] * self.size[1]
    }
}

/// A piece in the container.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub piece: usize,
    pub size: Xy,
    pub centre: Xy,
}

pub struct Sheet<'a> {
    problem: &'a Problem,
    /// The stock's copies, by rising area. Equal ones are neighbours.
    pub(super) pieces: Vec<Piece>,
    pub(super) can_turn: bool,
    /// Whether the objective is the count, and not the area.
    pub(super) is_count: bool,
    /// The most pieces that the container's area allows.
    pub(super) most_pieces: usize,
    pub(super) outline: Outline,
    pub(super) obstacles: Vec<Obstacle>,
    pub(super) tolerance: f64,
    /// No layout is worth more, in the instance's units.
    bound: f64,
    /// The sheet's unit of length, and its centre, in the problem's.
    unit: f64,
    centre: Point,
}

impl<'a> Sheet<'a> {
    /// If the problem is to choose among upright rectangles of several sizes, in a circle or a rectangle.
    pub fn new(problem: &'a Problem) -> Option<Sheet<'a>> {
        let forms = &problem.forms[..problem.supplies.len()];
        if problem.goal != Goal::Fill || forms.iter().any(|form| form.kind != Kind::Box) || !suits(problem) {
            return None;
        }
        let (can_turn, gap) = (problem.supplies[0].turns.allows(QUARTERS[1]), Point::new(problem.gap, problem.gap));
        let piece = |form: usize| {
            let size: Xy = (forms[form].bounds.size() + gap).into();
            let is_turned = can_turn && size[0] > size[1];
            Piece { form, is_turned, size: if is_turned { turned(size) } else { size } }
        };
        if (0..forms.len()).all(|form| piece(form).size == piece(0).size) {
            return None;
        }
        let stock = Stock::new(problem);
        let mut pieces: Vec<Piece> = stock.spares(&[]).into_iter().map(piece).collect();
        pieces.sort_by(|a, b| forms[a.form].area.total_cmp(&forms[b.form].area).then(a.size[0].total_cmp(&b.size[0])));
        let (most_pieces, is_count) = (stock.most_pieces, problem.pricing == Pricing::Equal);
        let relevant = &pieces[..if is_count { most_pieces } else { pieces.len() }];
        let sides: f64 = relevant.iter().map(|piece| piece.area().sqrt()).sum();
        let unit = if relevant.is_empty() { 1.0 } else { sides / relevant.len() as f64 };
        pieces.iter_mut().for_each(|piece| piece.size = piece.size.map(|side| side / unit));
        let (outline, centre) = (Outline::of(&problem.wall, gap, unit)?, problem.wall.bounds().centre());
        let parts =
            problem.obstacles.iter().flat_map(|at| problem.forms[at.form].parts.iter().map(move |part| (at, part)));
        let rings = parts.map(|(at, part)| part.corners.iter().map(move |corner| at.centre + part.arm + corner.point));
        let obstacles = rings.map(|ring| Obstacle::new(ring.map(|point| (point - centre) / unit).collect())).collect();
        let (tolerance, bound) = (TOUCHING_SHARE * problem.tolerance / unit, stock.bound);
        Some(Sheet {
            problem,
            pieces,
            can_turn,
            is_count,
            most_pieces,
            outline,
            obstacles,
            tolerance,
            bound,
            unit,
            centre,
        })
    }

    /// The count, or the area in the sheet's units.
    pub(super) fn value(&self, placed: &[Placed]) -> f64 {
        if self.is_count { placed.len() as f64 } else { placed.iter().map(|at| at.size[0] * at.size[1]).sum() }
    }

    /// The value in the instance's units.
    fn worth(&self, placed: &[Placed]) -> f64 {
        placed.iter().map(|at| self.problem.supplies[self.pieces[at.piece].form].worth).sum()
    }

    pub(super) fn layout(&self, placed: &[Placed]) -> Layout {
        let in_the_problem = |at: &Placed| {
            let Piece { form, is_turned, size } = self.pieces[at.piece];
            let turn = QUARTERS[usize::from((at.size != size) != is_turned)];
            problem::Piece { form, centre: Point::from(at.centre) * self.unit + self.centre, turn, is_mirrored: false }
        };
        self.problem.layout(&placed.iter().map(in_the_problem).collect::<Vec<_>>())
    }

    /// The other way, for as many of the problem's pieces as the stock has.
    pub(super) fn placed(&self, pieces: &[problem::Piece]) -> Vec<Placed> {
        let mut copies = vec![Vec::new(); self.problem.supplies.len()];
        self.pieces.iter().enumerate().rev().for_each(|(index, piece)| copies[piece.form].push(index));
        let on_the_sheet = |at: &problem::Piece| {
            let piece = copies[at.form].pop()?;
            let Piece { is_turned, size, .. } = self.pieces[piece];
            let size = if (at.turn.cos == 0.0) != is_turned { turned(size) } else { size };
            Some(Placed { piece, size, centre: ((at.centre - self.centre) / self.unit).into() })
        };
        pieces.iter().filter_map(on_the_sheet).collect()
    }
}

/// Whether the pieces turn alike, and are worth the same or their area. A gap is added to each side of the pieces and of
/// a rectangular wall, so the search then goes by areas that include it.
fn suits(problem: &Problem) -> bool {
    let swaps_sides = |form: usize| [1, 3].map(|quarters| problem.supplies[form].turns.allows(QUARTERS[quarters]));
    let turn_alike = (0..problem.supplies.len()).all(|form| swaps_sides(form) == swaps_sides(0));
    let is_plain_sheet = problem.obstacles.is_empty() && problem.wall.is_upright_rectangle();
    let swelling = problem.forms[..problem.supplies.len()].iter().map(|form| {
        let size = form.bounds.size();
        (size.x + problem.gap) * (size.y + problem.gap) / form.area
    });
    let swell_alike = swelling.clone().fold(0.0, f64::max) <= UNEVEN_SWELLING * swelling.fold(f64::INFINITY, f64::min);
    let keeps_gap = problem.gap == 0.0 || (is_plain_sheet && (problem.pricing == Pricing::Equal || swell_alike));
    let keeps_margin = problem.margin == 0.0 || problem.obstacles.is_empty();
    turn_alike && swaps_sides(0) != [false, true] && keeps_gap && keeps_margin && problem.pricing != Pricing::Arbitrary
}

/// The best feasible layout so far.
#[derive(Default)]
pub(super) struct Best {
    pub placed: Vec<Placed>,
    pub value: f64,
}

impl Best {
    /// The least value that is a gain.
    pub fn to_beat(&self) -> f64 {
        self.value * (1.0 + ROUNDING)
    }

    /// Keeps a feasible layout if it is better.
    pub fn offer(&mut self, sheet: &Sheet, placed: &[Placed], context: &mut Context) -> Result<(), Stopped> {
        let value = sheet.value(placed);
        if value <= self.to_beat() {
            return Ok(());
        }
        *self = Best { placed: placed.to_vec(), value };
        let worth = sheet.worth(placed);
        context.offer(worth, || sheet.layout(placed));
        if worth >= sheet.bound * (1.0 - ROUNDING) { Err(Stopped::Optimal) } else { Ok(()) }
    }
}

pub(super) fn turned([x, y]: Xy) -> Xy {
    [y, x]
}
