//! A static tree of bounding boxes, to find what lies near without trying every pair.

use super::Bounds;

const LEAF_SIZE: usize = 8;

pub(crate) struct BoxTree {
    entries: Vec<(Bounds, usize)>,
    /// Node `n` has children `2n` and `2n + 1`, which halve its range of entries.
    nodes: Vec<Bounds>,
}

impl BoxTree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> BoxTree {
        let mut entries: Vec<_> = boxes.into_iter().zip(0..).collect();
        let mut nodes = vec![Bounds::EMPTY; 2 * entries.len().div_ceil(LEAF_SIZE).next_power_of_two()];
        build(&mut entries, &mut nodes, 1);
        BoxTree { entries, nodes }
    }

    /// Whether `test` holds for the index of some box that meets `query`. Stops at the first.
    pub fn any(&self, query: &Bounds, test: impl FnMut(usize) -> bool) -> bool {
        self.any_where(|bounds| bounds.meets(query), test)
    }

    /// The same among the boxes that are near. A box around one that is near must count as near.
    pub fn any_where(&self, is_near: impl Fn(&Bounds) -> bool, mut test: impl FnMut(usize) -> bool) -> bool {
        self.search(&self.entries, 1, &is_near, &mut test)
    }

    /// Visits the index of each box that meets `query`.
    pub fn for_each(&self, query: &Bounds, mut visit: impl FnMut(usize)) {
        self.any(query, |index| {
            visit(index);
            false
        });
    }

    fn search(
        &self,
        entries: &[(Bounds, usize)],
        node: usize,
        is_near: &impl Fn(&Bounds) -> bool,
        test: &mut impl FnMut(usize) -> bool,
    ) -> bool {
        if !is_near(&self.nodes[node]) {
            return false;
        }
        if entries.len() <= LEAF_SIZE {
            return entries.iter().any(|(bounds, index)| is_near(bounds) && test(*index));
        }
        let (low, high) = entries.split_at(entries.len() / 2);
        self.search(low, 2 * node, is_near, test) || self.search(high, 2 * node + 1, is_near, test)
    }
}

fn build(entries: &mut [(Bounds, usize)], nodes: &mut [Bounds], node: usize) {
    nodes[node] = entries.iter().fold(Bounds::EMPTY, |all, (bounds, _)| all.union(*bounds));
    if entries.len() <= LEAF_SIZE {
        return;
    }
    let spread = Bounds::of(entries.iter().map(|(bounds, _)| bounds.centre())).size();
    let along = |bounds: &Bounds| if spread.x >= spread.y { bounds.centre().x } else { bounds.centre().y };
    let middle = entries.len() / 2;
    entries.select_nth_unstable_by(middle, |a, b| along(&a.0).total_cmp(&along(&b.0)).then(a.1.cmp(&b.1)));
    let (low, high) = entries.split_at_mut(middle);
    build(low, nodes, 2 * node);
    build(high, nodes, 2 * node + 1);
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::geometry::Point;

    #[test]
    fn finds_the_same_boxes_as_trying_them_all() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for count in (0..70).chain([129, 500]) {
            let mut random_box =
                || Bounds::of([Point::new(rng.random(), rng.random())]).grown(0.1 * rng.random::<f64>());
            let boxes: Vec<_> = (0..count).map(|_| random_box()).collect();
            let query = random_box();
            let mut found = Vec::new();
            BoxTree::new(boxes.iter().copied()).for_each(&query, |index| found.push(index));
            found.sort_unstable();
            assert_eq!(found, (0..count).filter(|&index| boxes[index].meets(&query)).collect::<Vec<_>>());
        }
    }
}
