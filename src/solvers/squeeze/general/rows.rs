//! Layouts of bounding boxes in rows.

use rand::RngExt;

use super::tuning::starts::*;
use crate::geometry::{Bounds, Point, Turn};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Kind, Piece, Problem, QUARTERS, compose};

/// A box may cross the wall by this share of the verifier's tolerance, which covers the rounding of far coordinates.
pub const FORGIVEN_SHARE: f64 = 0.01;

/// How rows are laid.
#[derive(Clone, Copy, Default)]
pub struct Rows {
    /// By how many right angles the container is turned, so that the rows start from another side.
    side: usize,
    /// The gap below the first row, as a share of its height.
    lift: f64,
    /// The chance that a row's pieces stand on their short side.
    standing: f64,
    /// Whether obstacles cost no evaluations.
    is_free_of_charge: bool,
}

/// A piece at the origin, and its bounding box as seen from the rows.
#[derive(Clone, Copy)]
pub struct Pose {
    piece: Piece,
    pub bounds: Bounds,
}

/// The pose of least height, and that of least width.
pub fn lying_and_standing(problem: &Problem, form: usize, frame: Turn) -> [Pose; 2] {
    let (turns, mut poses) = (&problem.supplies[form].turns, Vec::new());
    for image in problem.images(form) {
        let (shape, mut candidates) = (problem.form_of(&image), turns.listed.clone());
        if turns.is_free && shape.kind == Kind::Polygon {
            candidates.extend(shape.resting_turns().into_iter().flat_map(|turn| [turn, compose(turn, QUARTERS[1])]));
        }
        let pose = |turn: Turn| Pose { piece: Piece { turn, ..image }, bounds: shape.bounds_at(compose(turn, frame)) };
        poses.extend(candidates.into_iter().map(pose));
    }
    let least = |side: fn(Point) -> f64| {
        let is_clearly_less =
            |pose: &Pose, best: &Pose| side(pose.bounds.size()) < side(best.bounds.size()) * (1.0 - 1e-12);
        poses.iter().fold(poses[0], |best, pose| if is_clearly_less(pose, &best) { *pose } else { best })
    };
    [least(|size| size.y), least(|size| size.x)]
}

impl Rows {
    /// For a first layout, which must exist however small the budget is.
    pub const FREE_OF_CHARGE: Rows = Rows { side: 0, lift: 0.0, standing: 0.0, is_free_of_charge: true };
    /// Every piece on its short side.
    pub const STANDING: Rows = Rows { side: 0, lift: 0.0, standing: 1.0, is_free_of_charge: false };

    pub fn random(engine: &mut Engine) -> Rows {
        let rng = engine.rng();
        let lift = if rng.random() { 0.0 } else { rng.random() };
        Rows {
            side: rng.random_range(0..4),
            lift,
            standing: STANDING_CHANCES[rng.random_range(0..STANDING_CHANCES.len())],
            is_free_of_charge: false,
        }
    }

    /// The bounding boxes of as many of the forms as fit, tallest first, with no overlap. Only obstacles cost
    /// evaluations, and at the end of the budget it gives what it has.
    pub fn lay(self, engine: &mut Engine, forms: &[usize]) -> Vec<Piece> {
        let (problem, frame, back) = (engine.problem, QUARTERS[self.side], QUARTERS[(4 - self.side) % 4]);
        let mut waiting: Vec<[Pose; 2]> = Vec::with_capacity(forms.len());
        for same in forms.chunk_by(|a, b| a == b) {
            waiting.extend(std::iter::repeat_n(lying_and_standing(problem, same[0], frame), same.len()));
        }
        let height_of = |poses: &[Pose; 2], stands: bool| poses[usize::from(stands)].bounds.size().y;
        waiting.sort_by(|a, b| height_of(a, false).total_cmp(&height_of(b, false)));
        let room = engine.wall().bounds();
        let room = Bounds::of([frame.apply(room.min), frame.apply(room.max)]);
        let (rounding, mut pieces) = (FORGIVEN_SHARE * problem.tolerance, Vec::new());
        let mut y = room.min.y + self.lift * waiting.last().map_or(0.0, |poses| height_of(poses, false));
        engine.load(&[]);
        while let Some(tallest) = waiting.last() {
            let stands = engine.context.random() < self.standing;
            let fits = |stands: &bool| y + height_of(tallest, *stands) <= room.max.y + rounding;
            let Some(stands) = [stands, false].into_iter().find(fits) else {
                waiting.pop();
                continue;
            };
            let (height, placed) = (height_of(tallest, stands), pieces.len());
            let [low, high] = [y, (y + height).min(room.max.y)].map(|y| engine.wall().chord(frame, y));
            let (mut x, end) = (low.0.max(high.0), low.1.min(high.1) + rounding);
            loop {
                let candidates = (0..waiting.len()).rev().take(LOOKAHEAD);
                let mut poses =
                    candidates.flat_map(|at| [stands, !stands].map(|way| (at, waiting[at][usize::from(way)])));
                let found = poses.find(|(_, pose)| x + pose.bounds.size().x <= end && pose.bounds.size().y <= height);
                let Some((at, Pose { piece, bounds })) = found else { break };
                let piece = Piece { centre: back.apply(Point::new(x, y) - bounds.min), ..piece };
                if problem.obstacles.is_empty() || engine.free_probe(&piece, engine.negligible) <= engine.negligible {
                    pieces.push(piece);
                    waiting.remove(at);
                    x += bounds.size().x + problem.gap;
                } else if self.is_free_of_charge || engine.context.spend() {
                    x += (bounds.size().x / STEPS_PER_PIECE).max(room.size().x / STEPS_PER_CONTAINER);
                } else {
                    return pieces;
                }
            }
            y += if pieces.len() > placed {
                height + problem.gap
            } else {
                (height / STEPS_PER_PIECE).max(room.size().y / STEPS_PER_CONTAINER)
            };
        }
        pieces
    }
}
