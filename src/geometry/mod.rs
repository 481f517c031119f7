//! Points, polygons, convex regions and predicates. Knows nothing of packing.

mod bounds;
mod box_tree;
mod bridges;
mod decompose;
mod expression;
mod hull;
mod inequality;
mod point;
mod polygon;
mod predicates;
mod region;

pub(crate) use bounds::Bounds;
pub(crate) use box_tree::BoxTree;
pub(crate) use decompose::convex_parts_with_holes;
pub(crate) use hull::{convex_hull, diameter, hull_and_pockets, least_width};
pub(crate) use inequality::Inequality;
pub use point::Point;
pub(crate) use point::Turn;
pub use polygon::Polygon;
pub(crate) use polygon::{PolygonFault, edges};
pub(crate) use predicates::{distance_to_segment, segments_meet};
pub use region::ConvexRegion;
pub(crate) use region::RegionFault;

#[cfg(test)]
pub(crate) use polygon::tests::random_star;
