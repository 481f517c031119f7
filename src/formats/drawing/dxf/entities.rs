//! The entities that draw lines, as Autodesk's DXF reference gives their groups.

use std::f64::consts::TAU;

use super::records::Record;
use super::spline;
use crate::formats::drawing::affine::Affine;
use crate::formats::drawing::segment::Segment;
use crate::geometry::Point;
use crate::model::Invalid;

/// A direction that leans less than this from the z axis is upright.
const UPRIGHT: f64 = 1e-6;
/// Ellipses give a full turn as 2π, to as few as six decimals.
const FULL_TURN_SLACK: f64 = 1e-6;
/// A line that rises by less than this share of its length is level: from above it looks shorter by half its square.
const LEVEL: f64 = 1e-3;
const CLOSED: i64 = 1;
const POLYLINE_3D: i64 = 8;
const POLYLINE_MESH: i64 = 16 | 64;
const VERTEX_OF_SPLINE_FRAME: i64 = 16;

/// What an entity comes to.
pub(super) enum Drawn {
    Lines { segments: Vec<Segment>, is_closed: bool, remark: Option<&'static str> },
    PassedOver(&'static str),
    Unknown,
}

pub(super) const TILTED: &str = "entities that do not lie flat in the xy plane";

/// The map from an entity's own plane to the drawing's. One seen from below has its x reversed. `None` if it is tilted.
pub(super) fn plane(record: &Record) -> Result<Option<Affine>, Invalid> {
    let (lean, up) = (record.point_or_origin(210)?.length(), record.number_or(230, 1.0)?);
    Ok((lean <= UPRIGHT * up.abs()).then(|| Affine::scale(if up < 0.0 { -1.0 } else { 1.0 }, 1.0)))
}

/// `vertices` are the records that follow a POLYLINE.
pub(super) fn draw(record: &Record, vertices: &[Record]) -> Result<Drawn, Invalid> {
    let mut remark = None;
    let mut is_closed = false;
    let mut map = plane(record)?;
    let mut segments = match record.kind.as_str() {
        "LINE" => {
            map = level_plane(
                &[record.number_or(30, 0.0)?, record.number_or(31, 0.0)?],
                &[record.point(10)?, record.point(11)?],
            );
            vec![Segment::line(record.point(10)?, record.point(11)?)]
        }
        "CIRCLE" | "ARC" => {
            let radius = record.number(40)?;
            if radius < 0.0 {
                return Err(record.fault("has a negative radius"));
            }
            let (start, end) =
                if record.kind == "ARC" { (record.number(50)?, record.number(51)?) } else { (0.0, 360.0) };
            let sweep = if start == end { 0.0 } else { sweep(start.to_radians(), end.to_radians(), 0.0) };
            is_closed = sweep == TAU;
            let axes = [Point::new(radius, 0.0), Point::new(0.0, radius)];
            vec![Segment::arc(record.point(10)?, axes, start.to_radians(), sweep)]
        }
        "ELLIPSE" => {
            // Its points are in the drawing's coordinates, so its plane only says which way it runs.
            let (major, direction) = (record.point(11)?, map.map_or(1.0, |map| map.x_axis.x));
            map = map.and(Some(Affine::IDENTITY));
            let start = record.number_or(41, 0.0)?;
            let sweep = sweep(start, record.number_or(42, TAU)?, FULL_TURN_SLACK);
            is_closed = sweep == TAU;
            vec![Segment::arc(
                record.point(10)?,
                [major, major.right() * (-direction * record.number(40)?)],
                start,
                sweep,
            )]
        }
        "LWPOLYLINE" => {
            is_closed = record.has_flag(CLOSED)?;
            remark = width_remark([record], &[40, 41, 43])?;
            polyline(&light_vertices(record)?, is_closed)
        }
        "POLYLINE" if record.has_flag(POLYLINE_MESH)? => return Ok(Drawn::PassedOver("meshes, faces and solids")),
        "POLYLINE" => {
            let (mut corners, mut heights) = (Vec::new(), Vec::new());
            for vertex in vertices {
                if !vertex.has_flag(VERTEX_OF_SPLINE_FRAME)? {
                    corners.push((vertex.point(10)?, vertex.number_or(42, 0.0)?));
                    heights.push(vertex.number_or(30, 0.0)?);
                }
            }
            if record.has_flag(POLYLINE_3D)? {
                map = level_plane(&heights, &corners.iter().map(|corner| corner.0).collect::<Vec<_>>());
            }
            is_closed = record.has_flag(CLOSED)?;
            remark = width_remark(vertices.iter().chain([record]), &[40, 41])?;
            polyline(&corners, is_closed)
        }
        "SPLINE" => {
            let code = if record.text(10).is_some() { 10 } else { 11 };
            map = level_plane(&record.numbers(code + 20)?, &record.points(code)?);
            if code == 10 {
                spline::from_controls(record)?
            } else {
                remark =
                    Some("splines with fit points alone are rebuilt as cubics, which not every program draws alike");
                spline::through_fit_points(record, record.has_flag(CLOSED)?)?
            }
        }
        "TEXT" | "MTEXT" | "ATTRIB" | "ATTDEF" => return Ok(Drawn::PassedOver("text")),
        "DIMENSION" | "ARC_DIMENSION" | "LEADER" | "MLEADER" | "MULTILEADER" | "TOLERANCE" => {
            return Ok(Drawn::PassedOver("dimensions and leaders"));
        }
        "HATCH" => return Ok(Drawn::PassedOver("hatches")),
        "IMAGE" => return Ok(Drawn::PassedOver("images")),
        "POINT" => return Ok(Drawn::PassedOver("points")),
        "3DFACE" | "3DSOLID" | "MESH" | "SOLID" => return Ok(Drawn::PassedOver("meshes, faces and solids")),
        _ => return Ok(Drawn::Unknown),
    };
    let Some(map) = map else { return Ok(Drawn::PassedOver(TILTED)) };
    if segments.is_empty() {
        return Ok(Drawn::PassedOver("shapes with no size"));
    }
    segments.iter_mut().for_each(|segment| segment.transform(&map));
    Ok(Drawn::Lines { segments, is_closed, remark })
}

/// The plane of points in the drawing's own coordinates: none unless they are all at one height.
fn level_plane(heights: &[f64], points: &[Point]) -> Option<Affine> {
    let reach = points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max);
    heights.iter().all(|height| (height - heights[0]).abs() <= LEVEL * reach).then_some(Affine::IDENTITY)
}

/// The angle anticlockwise from one direction to another. A whole turn if they are the same.
fn sweep(start: f64, end: f64, slack: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep <= slack.max(1e-14) || sweep >= TAU - slack.max(1e-14) { TAU } else { sweep }
}

/// Each vertex of an LWPOLYLINE, with the bulge that follows it.
fn light_vertices(record: &Record) -> Result<Vec<(Point, f64)>, Invalid> {
    let mut corners: Vec<(Point, f64)> = record.points(10)?.into_iter().map(|point| (point, 0.0)).collect();
    let mut seen = 0;
    for &(code, text) in &record.groups {
        match code {
            10 => seen += 1,
            42 if seen > 0 => corners[seen - 1].1 = record.parse(code, text)?,
            _ => {}
        }
    }
    Ok(corners)
}

fn polyline(corners: &[(Point, f64)], is_closed: bool) -> Vec<Segment> {
    let next = corners.iter().skip(1).chain(corners.first().filter(|_| is_closed));
    corners.iter().zip(next).map(|(&(from, bulge), &(to, _))| Segment::bulged(from, to, bulge)).collect()
}

fn width_remark<'a>(
    records: impl IntoIterator<Item = &'a Record<'a>>,
    codes: &[i32],
) -> Result<Option<&'static str>, Invalid> {
    for record in records {
        for &code in codes {
            if record.numbers(code)?.iter().any(|&width| width > 0.0) {
                return Ok(Some("polylines with a width are read along their middle"));
            }
        }
    }
    Ok(None)
}
