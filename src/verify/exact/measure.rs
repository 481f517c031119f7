//! Areas, values and centres of mass. Where π comes in, a claim must hold for a number on either side of it.

use num_traits::{Signed, Zero};

use super::ExactPlacement;
use super::figure::Figure;
use super::number::{Rational, around_pi, decimal, whole};
use super::vector::Vector;
use crate::model::{Instance, Item, Objective};

/// Each freely turned item lengthens the denominator of the centre of mass. This bounds the time of a check.
const MAX_CENTRE_BITS: u64 = 100_000;

/// The area, and the area times the centroid.
fn area_and_moment(figure: &Figure, pi: &Rational) -> (Rational, Vector) {
    let (mut area, mut moment) = (pi * &figure.radius * &figure.radius, [Rational::zero(), Rational::zero()]);
    for ring in &figure.rings {
        let corners: Vec<[Rational; 2]> = ring.iter().map(Vector::coordinates).collect();
        for ([x0, y0], [x1, y1]) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let triangle = (x0 * y1 - x1 * y0) / whole(2);
            moment[0] += &triangle * (x0 + x1) / whole(3);
            moment[1] += &triangle * (y0 + y1) / whole(3);
            area += triangle;
        }
    }
    (area, Vector::new(&moment[0], &moment[1]))
}

/// What the placed items earn under a `max` objective. With a circle's area in it, this is short by a trifle.
pub(crate) fn earnings(instance: &Instance, placed: &[usize]) -> Rational {
    let [pi, _] = around_pi();
    let worth = |item: &Item| match (instance.objective(), item.given_value()) {
        (Objective::MaxCount, _) => whole(1),
        (Objective::MaxValue, Some(value)) => decimal(value),
        _ => area_and_moment(&Figure::of_item(item), &pi).0,
    };
    let used = instance.items().iter().zip(placed).filter(|(_, copies)| **copies > 0);
    used.map(|(item, &copies)| worth(item) * whole(copies)).sum()
}

/// The mass and its centre, in the item's own coordinates.
fn weight(item: &Item, figure: &Figure, pi: &Rational) -> Result<(Rational, Vector), String> {
    let (area, moment) = area_and_moment(figure, pi);
    let (has_mass, has_centre) = (item.mass() != item.area(), item.center_of_mass() != item.centroid());
    if !area.is_positive() {
        return Err("an item is so thin that its decimals enclose no area".into());
    } else if has_mass && !has_centre && figure.radius.is_positive() && !moment.is_zero() {
        return Err("a circle with holes has a `mass` and an irrational centroid; give its `center_of_mass` too".into());
    }
    let given = Vector::new(&decimal(item.center_of_mass().x), &decimal(item.center_of_mass().y));
    let [x, y] = if has_centre { given } else { moment.times(&area.recip()) }.coordinates();
    Ok((if has_mass { decimal(item.mass()) } else { area }, Vector::new(&x, &y)))
}

/// Two points with the centre of mass on the segment between them, since masses and moments are linear in π.
pub(super) fn around_centre_of_mass(
    instance: &Instance,
    figures: &[Figure],
    placements: &[ExactPlacement],
) -> Result<Vec<Vector>, String> {
    let centre = |pi: &Rational| {
        let weights = instance.items().iter().zip(figures).map(|(item, figure)| weight(item, figure, pi));
        let weights = weights.collect::<Result<Vec<_>, _>>()?;
        let (mut total_mass, mut moment) = (Rational::zero(), Vector::origin());
        for placement in placements {
            let (mass, centre) = &weights[placement.rounded.item];
            let [x, y] = placement.motion()(centre).times(mass).coordinates();
            moment = moment.plus_short(&Vector::new(&x, &y));
            total_mass += mass;
            if moment.bits() > MAX_CENTRE_BITS {
                return Err("the exact centre of mass has more than 30,000 digits, which is the limit".to_owned());
            }
        }
        Ok(moment.times(&total_mass.recip()))
    };
    let has_circle = figures.iter().any(|figure| figure.radius.is_positive());
    around_pi().iter().take(if has_circle { 2 } else { 1 }).map(centre).collect()
}
