//! The changes that lead from one minimum of the energy to another.

use rand::RngExt;

use super::spots::{Area, insert};
use super::tuning::moves::*;
use crate::geometry::Point;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Goal, Piece, Problem, QUARTERS, Stock, any_turn, compose, in_unit_disc};
use crate::solvers::squeeze::stopped::Stopped;

/// The copies that a move may draw on, and what the pieces must stay worth.
#[derive(Clone, Copy)]
pub struct Quota<'a> {
    pub stock: &'a Stock,
    pub goal: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    /// Two pieces of nearly the same size change places.
    SwapAlike,
    /// A piece changes places with a neighbour.
    SwapNear,
    /// A piece goes to a hole.
    Relocate,
    Turn,
    /// A piece becomes its mirror image.
    Mirror,
    /// A few neighbours turn as one.
    TurnGroup,
    /// A few neighbours are taken out and put back one by one.
    Rebuild,
    Shake,
    /// A few neighbours are shaken hard.
    Stir,
    /// A band of pieces slides along itself.
    Slide,
    /// A piece makes way for spare ones.
    Exchange,
}

impl Move {
    /// Those that can change a layout of this problem.
    pub fn all(problem: &Problem) -> Vec<Move> {
        let mut moves = vec![Move::Relocate, Move::Rebuild, Move::Shake, Move::Stir, Move::Slide];
        if !problem.is_uniform() {
            moves.extend([Move::SwapAlike, Move::SwapNear]);
            moves.extend((problem.goal == Goal::Fill).then_some(Move::Exchange));
        }
        if problem.can_turn() {
            moves.extend([Move::Turn, Move::TurnGroup]);
        }
        moves.extend(problem.can_mirror().then_some(Move::Mirror));
        moves
    }

    /// Changes the pieces, of which there must be some, and says whether it did.
    pub fn apply(
        self,
        engine: &mut Engine,
        pieces: &mut Vec<Piece>,
        area: Area,
        quota: Option<Quota>,
    ) -> Result<bool, Stopped> {
        match self {
            Move::SwapAlike => return swap_alike(engine, pieces),
            Move::SwapNear => {
                let (first, count) = (strained(engine, pieces), pieces.len().min(NEAR_PARTNERS));
                let second = engine.rng().random_range(0..count);
                gather(pieces, first, count);
                return swap(engine, pieces, pieces.len() - 1, pieces.len() - 1 - second);
            }
            Move::Exchange => return quota.map_or(Ok(false), |quota| exchange(engine, pieces, area, quota)),
            Move::Relocate => relocate(engine, pieces, area)?,
            Move::Turn => return Ok(turn(engine, pieces)),
            Move::Mirror => return Ok(mirror(engine, pieces)),
            Move::TurnGroup => return Ok(turn_group(engine, pieces)),
            Move::Rebuild => rebuild(engine, pieces)?,
            Move::Shake => {
                let strength = engine.rng().random_range(SHAKE);
                shake(engine, pieces, strength);
            }
            Move::Stir => {
                let (first, count) = (strained(engine, pieces), engine.rng().random_range(STIRRED));
                shake(engine, gather(pieces, first, count), STIR);
            }
            Move::Slide => slide(engine, pieces),
        }
        Ok(true)
    }
}

/// Some piece, more likely one that overlaps much for its size. The pieces are loaded afterwards.
pub fn strained(engine: &mut Engine, pieces: &[Piece]) -> usize {
    engine.load(pieces);
    let mut worst = (0, -1.0);
    for _ in 0..engine.rng().random_range(1..=MOST_IN_TOURNAMENT) {
        let piece = engine.rng().random_range(0..pieces.len());
        let strain = engine.strain(piece) / engine.problem.forms[pieces[piece].form].area;
        worst = if strain > worst.1 { (piece, strain) } else { worst };
    }
    worst.0
}

/// Brings a piece to the end, and its nearest neighbours before it. Gives those `count` pieces.
pub fn gather(pieces: &mut [Piece], first: usize, count: usize) -> &mut [Piece] {
    let (centre, start) = (pieces[first].centre, pieces.len().saturating_sub(count));
    for end in (start..pieces.len()).rev() {
        let distance = |index: usize| (pieces[index].centre - centre).length_squared();
        let nearest = (0..=end).fold((end, f64::INFINITY), |best, index| {
            if distance(index) < best.1 { (index, distance(index)) } else { best }
        });
        pieces.swap(nearest.0, end);
    }
    &mut pieces[start..]
}

/// How many poses to try for a piece within its own width.
fn local_tries(engine: &mut Engine) -> usize {
    if engine.problem.is_round() { LOCAL_DISC_TRIES } else { engine.rng().random_range(LOCAL_TRIES) }
}

/// How many poses to try for a piece among so many.
pub fn wide_tries(engine: &mut Engine, pieces: usize) -> usize {
    engine.rng().random_range(1..=(WIDE_TRIES_PER_PIECE * (pieces + 4)).min(MOST_WIDE_TRIES))
}

fn swap_alike(engine: &mut Engine, pieces: &mut Vec<Piece>) -> Result<bool, Stopped> {
    let (first, supplies) = (engine.rng().random_range(0..pieces.len()), &engine.problem.supplies);
    let own = supplies[pieces[first].form].class;
    let (mut second, mut least) = (first, f64::INFINITY);
    for (index, piece) in pieces.iter().enumerate() {
        let ranks_apart = supplies[piece.form].class.abs_diff(own);
        let distance = ranks_apart as f64 * (LIKENESS_BIAS + engine.context.random());
        if ranks_apart > 0 && distance < least {
            (second, least) = (index, distance);
        }
    }
    swap(engine, pieces, first, second)
}

fn swap(engine: &mut Engine, pieces: &mut Vec<Piece>, first: usize, second: usize) -> Result<bool, Stopped> {
    let (a, b, problem) = (pieces[first], pieces[second], engine.problem);
    if problem.supplies[a.form].class == problem.supplies[b.form].class {
        return Ok(false);
    }
    if problem.is_round() {
        (pieces[first].centre, pieces[second].centre) = (b.centre, a.centre);
        return Ok(true);
    }
    pieces.swap_remove(first.max(second));
    pieces.swap_remove(first.min(second));
    engine.load(pieces);
    for (form, centre) in [(a.form, b.centre), (b.form, a.centre)] {
        let tries = local_tries(engine);
        pieces.push(insert(engine, form, Area::Around(centre, SWAP_LEEWAY * problem.forms[form].radius), tries)?);
    }
    Ok(true)
}

fn relocate(engine: &mut Engine, pieces: &mut [Piece], area: Area) -> Result<(), Stopped> {
    // The piece stays loaded, so that its own place is no hole.
    let (piece, tries) = (strained(engine, pieces), wide_tries(engine, pieces.len()));
    pieces[piece] = insert(engine, pieces[piece].form, area, tries)?;
    Ok(())
}

fn turn(engine: &mut Engine, pieces: &mut [Piece]) -> bool {
    let (problem, piece) = (engine.problem, strained(engine, pieces));
    let (turns, old) = (&problem.supplies[pieces[piece].form].turns, pieces[piece].turn);
    if !turns.has_several() {
        return false;
    }
    // A half turn leaves a rectangle as it is.
    let steps = if problem.is_boxy() && turns.listed == QUARTERS {
        1
    } else {
        engine.rng().random_range(1..turns.listed.len())
    };
    pieces[piece].turn = match turns.is_free {
        true if engine.rng().random_bool(ANY_ANGLE_CHANCE) => compose(old, any_turn(engine.rng())),
        true => compose(old, QUARTERS[steps % QUARTERS.len()]),
        false => turns.listed[(turns.position(old).unwrap_or(0) + steps) % turns.listed.len()],
    };
    shake(engine, &mut pieces[piece..=piece], SHAKE_AFTER_TURN);
    true
}

fn mirror(engine: &mut Engine, pieces: &mut [Piece]) -> bool {
    let piece = &mut pieces[strained(engine, pieces)];
    let supply = &engine.problem.supplies[piece.form];
    if supply.mirror_image.is_some() {
        (piece.is_mirrored, piece.turn) = (!piece.is_mirrored, supply.turns.random(engine.rng()));
    }
    supply.mirror_image.is_some()
}

fn turn_group(engine: &mut Engine, pieces: &mut [Piece]) -> bool {
    let (problem, first) = (engine.problem, strained(engine, pieces));
    let most = if engine.rng().random() { SMALL_GROUP } else { SMALL_GROUP + pieces.len() / 2 };
    let group = gather(pieces, first, engine.rng().random_range(2..=most));
    let area = |piece: &Piece| problem.forms[piece.form].area;
    let moment = group.iter().fold(Point::ORIGIN, |sum, piece| sum + piece.centre * area(piece));
    let middle = moment / group.iter().map(area).sum::<f64>();
    let takes_any_angle = problem.turns_freely && engine.rng().random_bool(ANY_GROUP_ANGLE_CHANCE);
    let further = if takes_any_angle { any_turn(engine.rng()) } else { QUARTERS[engine.rng().random_range(1..4)] };
    if !group.iter().all(|piece| problem.supplies[piece.form].turns.allows(compose(piece.turn, further))) {
        return false;
    }
    for piece in group {
        (piece.centre, piece.turn) = (middle + further.apply(piece.centre - middle), compose(piece.turn, further));
    }
    true
}

fn rebuild(engine: &mut Engine, pieces: &mut [Piece]) -> Result<(), Stopped> {
    let (first, count) = (strained(engine, pieces), engine.rng().random_range(REBUILT).min(pieces.len()));
    let group = gather(pieces, first, count);
    let middle = group.iter().fold(Point::ORIGIN, |sum, piece| sum + piece.centre) / count as f64;
    let spread = group.iter().map(|piece| piece.centre.distance(middle)).fold(0.0, f64::max);
    if engine.rng().random() {
        group.sort_by_key(|piece| std::cmp::Reverse(piece.form));
    }
    let kept = pieces.len() - count;
    engine.load(&pieces[..kept]);
    for piece in &mut pieces[kept..] {
        let tries = count * local_tries(engine);
        *piece = insert(engine, piece.form, Area::Around(middle, spread + REBUILD_LEEWAY), tries)?;
    }
    Ok(())
}

/// Moves each piece by up to `strength` times the radius of a disc of its area.
pub fn shake(engine: &mut Engine, pieces: &mut [Piece], strength: f64) {
    for piece in pieces {
        let size = (engine.problem.forms[piece.form].area / std::f64::consts::PI).sqrt();
        piece.centre += in_unit_disc(engine.rng()) * (strength * size);
    }
}

fn slide(engine: &mut Engine, pieces: &mut [Piece]) {
    let first = strained(engine, pieces);
    let through = pieces[first];
    let along = if engine.problem.is_round() {
        let count = engine.rng().random_range(BAND_GUIDE);
        gather(pieces, first, count)[0].centre - through.centre
    } else {
        QUARTERS[engine.rng().random_range(0..4)].apply(Point::new(through.turn.cos, through.turn.sin))
    };
    let along = if along == Point::ORIGIN { Point::new(1.0, 0.0) } else { along.unit() };
    let (width, step) = (engine.rng().random_range(BAND_WIDTH), along * engine.rng().random_range(BAND_STEP));
    for piece in pieces {
        if (-BAND_WIDTH.start..width).contains(&along.cross(piece.centre - through.centre)) {
            piece.centre += step;
        }
    }
}

fn exchange(
    engine: &mut Engine,
    pieces: &mut Vec<Piece>,
    area: Area,
    Quota { stock, goal }: Quota,
) -> Result<bool, Stopped> {
    let (first, count) = (strained(engine, pieces), engine.rng().random_range(EXCHANGED).min(pieces.len()));
    gather(pieces, first, count);
    let gone = pieces.split_off(pieces.len() - count);
    let forms = stock.top_up(pieces, goal, engine.rng());
    let class = |form: usize| engine.problem.supplies[form].class;
    if forms.len() == count && gone.iter().all(|piece| forms.iter().any(|&form| class(form) == class(piece.form))) {
        return Ok(false);
    }
    engine.load(pieces);
    for (index, form) in forms.into_iter().enumerate() {
        let (area, tries) = match gone.get(index) {
            Some(old) => {
                (Area::Around(old.centre, EXCHANGE_LEEWAY * engine.problem.forms[old.form].radius), local_tries(engine))
            }
            None => (area, wide_tries(engine, pieces.len())),
        };
        pieces.push(insert(engine, form, area, tries)?);
    }
    Ok(true)
}
