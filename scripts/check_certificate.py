"""Checks a certificate in exact fractions, without packbench. Needs Python 3.11 and nothing else.

usage: python3 check_certificate.py INSTANCE.toml CERTIFICATE.json     Exit status: 0 proved; 1 not proved; 2 bad input
"""

import json
import math
import re
import sys
import tomllib
from fractions import Fraction as F
from itertools import combinations, pairwise
from typing import Any

Table = dict[str, Any]
Point = tuple[F, F]
Piece = tuple[list[Point], F]  # All within a radius of a convex polygon (anticlockwise), or of one point.
Shape = tuple[list[float], list[tuple[list[float], Piece]]]  # A box, and pieces with their own boxes.
PI = [F(31415926535897932384626433832795028841971 + last, 10**40) for last in (0, 1)]  # One below it, one above.


def require(is_true: object, fault: str, status: int = 1) -> None:
    if not is_true:
        print(f"not proved: {fault}")
        sys.exit(status)


def number(value: float) -> F:
    return F(repr(float(value)))  # The shortest decimal that reads back as the same double.


def fraction(text: str) -> F:
    require(re.fullmatch(r"-?[0-9]{1,200}(/[0-9]{1,200})?", text), f"{text[:40]!r} is no p/q of up to 200 digits", 2)
    return F(text)


def ring(points: list[list[float]]) -> list[Point]:
    return [(number(x), number(y)) for x, y in points]


def sides(points: list[Point]) -> list[tuple[Point, Point]]:
    return [(a, b) for a, b in pairwise(points + points[:1]) if a != b]


def pieces(*rings: list[Point]) -> list[Piece]:
    """Trapezoids that tile what lies within an odd number of the rings, by level cuts at every corner."""
    edges, found = [side for points in rings for side in sides(points)], []
    for low, high in pairwise(sorted({a[1] for a, _ in edges})):
        spanning = [(a, b) for a, b in edges if min(a[1], b[1]) <= low < max(a[1], b[1])]
        cuts = sorted([a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) for y in (low, high)] for a, b in spanning)
        for left, right in zip(cuts[::2], cuts[1::2], strict=True):
            found.append(([(left[0], low), (right[0], low), (right[1], high), (left[1], high)], F(0)))
    return found


def squared_distance(p: Point, start: Point, end: Point) -> F:
    x, y, dx, dy = p[0] - start[0], p[1] - start[1], end[0] - start[0], end[1] - start[1]
    share = min(max((x * dx + y * dy) / (dx * dx + dy * dy), F(0)), F(1)) if start != end else F(0)
    return (x - share * dx) ** 2 + (y - share * dy) ** 2


def pieces_apart(first: Piece, second: Piece, distance: F) -> bool:
    """One has a side with the other wholly beyond it, and no corner of either is too near a side of the other."""
    (ours, theirs), distance = (first[0], second[0]), distance + first[1] + second[1]
    edges = [(a, b, ps) for ps, qs in ((ours, theirs), (theirs, ours)) for a, b in sides(qs)]
    parted = (all((b[0] - a[0]) * (y - a[1]) <= (b[1] - a[1]) * (x - a[0]) for x, y in ps) for a, b, ps in edges)
    squares = (squared_distance(p, a, b) for a, b, ps in edges or [(ours[0], ours[0], theirs)] for p in ps)
    return (not edges or any(parted)) and (distance == 0 or min(squares) >= distance**2)


def boxed(parts: list[Piece], reach: F) -> Shape:
    """A box is the largest -x, -y, x and y. Rounding keeps the order of numbers, so boxes that miss truly miss."""
    ways = [(sign, axis) for sign in (-1, 1) for axis in (0, 1)]
    boxes = [[float(max(sign * p[axis] for p in ps) + r + reach) for sign, axis in ways] for ps, r in parts]
    return [max(ends) for ends in zip(*boxes, strict=True)], list(zip(boxes, parts, strict=True))


def meet(a: list[float], b: list[float]) -> bool:
    return -a[0] <= b[2] and -a[1] <= b[3] and -b[0] <= a[2] and -b[1] <= a[3]


def apart(first: Shape, second: Shape, distance: F) -> bool:
    near = [(a, p) for a, p in first[1] if meet(a, second[0])] if meet(first[0], second[0]) else []
    return all(pieces_apart(p, q, distance) for a, p in near for b, q in second[1] if meet(a, b))


def outline(item: Table) -> list[Point]:
    """A circle's is its centre."""
    x, y = (number(side) / 2 for side in item.get("rectangle", [0, 0]))
    return ring(item.get("polygon", [[0, 0]])) if x == 0 else [(-x, -y), (x, -y), (x, y), (-x, y)]


def area_and_centroid(item: Table, pi: F) -> tuple[F, Point]:
    area, x, y = pi * number(item.get("circle", 0)) ** 2, F(0), F(0)
    for points, sign in [(outline(item), 1)] + [(ring(hole), -1) for hole in item.get("holes", [])]:
        fan = [((a[0] * b[1] - a[1] * b[0]) / 2, a[0] + b[0], a[1] + b[1]) for a, b in sides(points)]
        sign *= 1 if sum(part for part, _, _ in fan) > 0 else -1
        for part, sum_x, sum_y in fan:
            area, x, y = area + sign * part, x + sign * part * sum_x / 3, y + sign * part * sum_y / 3
    return area, (x / area, y / area)


def move(at: Table, points: list[Point]) -> list[Point]:
    (x, y, cos, sin), flip = at["exact"], -1 if at.get("mirror") else 1
    return [(x + cos * flip * u - sin * v, y + sin * flip * u + cos * v) for u, v in points[::flip]]


def centre_of_mass(placed: list[tuple[Table, Table]], pi: F) -> Point:
    """Masses and moments are linear in pi, so the true centre lies between those for the two bounds on pi."""
    total, x, y = F(0), F(0), F(0)
    for at, item in placed:
        (area, centroid), given = area_and_centroid(item, pi), item.get("center_of_mass")
        is_linear = given or "mass" not in item or centroid == area_and_centroid(item, F(4))[1]
        require(is_linear, "a circle with holes and a mass needs its center_of_mass", 2)
        [(u, v)], mass = move(at, ring([given]) if given else [centroid]), number(item.get("mass", 0)) or area
        total, x, y = total + mass, x + mass * u, y + mass * v
    return x / total, y / total


def check_rules(instance: Table, placements: list[Table], bound: F) -> None:
    items, objective, earned = instance["items"], instance["objective"], F(0)
    for index, at in enumerate(placements):
        require(at["item"] in range(len(items)), f"placement {index} names no item")
        at["item"], at["exact"] = int(at["item"]), [fraction(at["exact"][key]) for key in ("x", "y", "cos", "sin")]
        item, (x, y, cos, sin) = {"rotation": "none"} | instance | items[at["item"]], at["exact"]
        rule, degrees = item["rotation"], {(1, 0): 0, (0, 1): 90, (-1, 0): 180, (0, -1): 270}.get((cos, sin))
        listed = [0] if rule == "none" else [0, 90, 180, 270] if rule == "right-angle" else rule
        require(cos**2 + sin**2 == 1, f"placement {index} has no rotation: cos^2 + sin^2 is not 1")
        require(rule == "free" or degrees in [angle % 360 for angle in listed], f"placement {index} may not turn so")
        require(item.get("mirror") or not at.get("mirror"), f"placement {index} may not be mirrored")
        reach = item.get("circle", 0) + max(math.hypot(*p) for p in outline(item)) + math.hypot(at["x"], at["y"])
        require(math.dist((x, y), (at["x"], at["y"])) <= 1e-9 * reach, f"placement {index} has another x or y")
        require(math.dist((cos, sin), (math.cos(at["angle"]), math.sin(at["angle"]))) <= 1e-9, "an angle differs")
    for index, item in enumerate(items):
        copies, count = sum(at["item"] == index for at in placements), item.get("count", 1)
        is_allowed = (count == "unlimited" or copies <= count) if objective.startswith("max") else copies == count
        require(is_allowed, f"item {index} is placed {copies} times")
        given = 1 if objective == "max-count" else item.get("value") if objective == "max-value" else None
        earned += copies * (area_and_centroid(item, PI[0])[0] if given is None else number(given))
    is_met = earned >= bound if objective.startswith("max") else bound >= 0 if objective == "min-overlap" else bound > 0
    require(is_met, "the value is not as good as the bound")


def check_geometry(instance: Table, placements: list[Table], bound: F) -> None:
    objective, items, container = instance["objective"], instance["items"], instance.get("container", {})
    gap, margin = number(instance.get("gap", 0)), number(container.get("margin", 0))
    require("constraints" not in container, "a container of inequalities cannot be checked", 2)
    own = [[(outline(item), number(item["circle"]))] if "circle" in item else pieces(outline(item)) for item in items]
    solids = [boxed([(move(at, ps), r) for ps, r in own[at["item"]]], max(gap, margin)) for at in placements]
    placed, extent = [(at, items[at["item"]]) for at in placements], [F(abs(end)) for box, _ in solids for end in box]

    def around(points: list[Point]) -> Shape:  # What lies outside a ring, to well beyond all the items.
        far = 2 * max(extent + [abs(part) for point in points for part in point])
        return boxed(pieces(points, [(-far, -far), (far, -far), (far, far), (-far, far)]), F(0))

    def avoids(index: int, other: Shape, distance: F) -> bool:  # The other lies beside this item, or in a hole of it.
        return apart(solids[index], other, distance) or any(apart(other, rim, distance) for rim in rims[index])

    rims = [[around(move(at, ring(hole))) for hole in item.get("holes", [])] for at, item in placed]
    for i, j in combinations(range(len(solids)), 2):
        require(avoids(i, solids[j], gap) or avoids(j, solids[i], gap), f"placements {i} and {j} are too near")
    for region in (boxed(pieces(ring(points)), margin) for points in container.get("forbidden", [])):
        require(all(avoids(i, region, margin) for i in range(len(solids))), "an item is too near a forbidden region")
    scale = bound if objective == "min-scale" or not container else 1
    if "circle" in container or not container:
        for centre in {centre_of_mass(placed, pi) if objective == "min-balanced-radius" else (F(0), F(0)) for pi in PI}:
            for index, (at, item) in enumerate(placed):
                limit = scale * number(container.get("circle", 1)) - margin - number(item.get("circle", 0))
                farthest = max(squared_distance(p, centre, centre) for p in move(at, outline(item)))
                require(limit >= 0 and farthest <= limit**2, f"placement {index} is outside")
    else:
        x, y = map(number, container.get("rectangle", [0, container.get("strip", 0)]))
        x = bound if "strip" in container else x
        corners = ring(container.get("polygon", [])) or [(F(0), F(0)), (x, F(0)), (x, y), (F(0), y)]
        wall = around([(scale * x, scale * y) for x, y in corners])
        for index, solid in enumerate(solids):
            require(apart(solid, wall, margin), f"placement {index} is outside")


def main() -> None:
    require(len(sys.argv) == 3, f"give two files\n{__doc__}", 2)
    try:
        with open(sys.argv[1], encoding="utf-8-sig") as first, open(sys.argv[2], "rb") as second:
            instance, certificate = tomllib.loads(first.read()), json.load(second)
        objective, bound = instance["objective"], fraction(certificate["bound"])
        known = "max-(count|area|value)|min-(radius|balanced-radius|length|scale|overlap)"
        require(re.fullmatch(known, objective), f"the objective {objective!r} is unknown", 2)
        check_rules(instance, certificate["placements"], bound)
        check_geometry(instance, certificate["placements"], bound)
    except (OSError, ValueError, LookupError, TypeError, ArithmeticError, RecursionError) as error:
        require(False, f"the files are no instance and certificate in UTF-8: {type(error).__name__}: {error}", 2)
    print(f"proved: nothing overlaps, and the value is at {'least' if 'max' in objective else 'most'} {bound}")


if __name__ == "__main__":
    main()
