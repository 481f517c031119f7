"""Checks a certificate in exact fractions, without packbench. Needs Python 3.11 and nothing else.

usage: python3 check_certificate.py INSTANCE.toml CERTIFICATE.json
Exit status: 0 proved; 1 not proved; 2 a file that cannot be read, or an instance that cannot be checked.
"""

import json
import math
import re
import sys
import tomllib
from fractions import Fraction as F
from itertools import combinations, pairwise
from typing import Any

Point = tuple[F, F]
Piece = tuple[list[Point], F]  # All within a radius of a convex polygon (anticlockwise), or of one point.
PI = [F(31415926535897932384626433832795028841971 + last, 10**40) for last in (0, 1)]  # One below, one above.


def require(is_true: bool, fault: str, status: int = 1) -> None:
    if not is_true:
        print(f"not proved: {fault}")
        sys.exit(status)


def number(value: float) -> F:
    return F(repr(float(value)))  # The shortest decimal that reads back as the same double.


def fraction(text: str) -> F:
    require(bool(re.fullmatch(r"-?[0-9]{1,200}(/[0-9]{1,200})?", text)), f"{text[:40]!r} is no fraction p/q", 2)
    return F(text)


def ring(points: list[list[float]]) -> list[Point]:
    return [(number(x), number(y)) for x, y in points]


def box(left: F, bottom: F, right: F, top: F) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def sides(points: list[Point]) -> list[tuple[Point, Point]]:
    return [(a, b) for a, b in pairwise(points + points[:1]) if a != b]


def pieces(*rings: list[Point]) -> list[Piece]:
    """Trapezoids that tile what lies within an odd number of the rings: level cuts at every corner."""
    edges, found = [side for points in rings for side in sides(points)], []
    for low, high in pairwise(sorted({a[1] for a, _ in edges})):
        spanning = [(a, b) for a, b in edges if min(a[1], b[1]) <= low < max(a[1], b[1])]
        cuts = sorted([a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) for y in (low, high)] for a, b in spanning)
        for left, right in zip(cuts[::2], cuts[1::2], strict=True):
            found.append(([(left[0], low), (right[0], low), (right[1], high), (left[1], high)], F(0)))
    return found


def squared_distance(p: Point, a: Point, b: Point) -> F:
    """From p to the segment from a to b."""
    x, y, dx, dy = p[0] - a[0], p[1] - a[1], b[0] - a[0], b[1] - a[1]
    share = min(max((x * dx + y * dy) / (dx * dx + dy * dy), F(0)), F(1)) if a != b else F(0)
    return (x - share * dx) ** 2 + (y - share * dy) ** 2


def pieces_apart(first: Piece, second: Piece, distance: F) -> bool:
    """One has a side with the other wholly beyond it, and no corner of either is too near a side of the other."""
    both, distance = [(first[0], second[0]), (second[0], first[0])], distance + first[1] + second[1]
    edges = [(a, b, other) for own, other in both for a, b in sides(own) or [(own[0], own[0])]]
    beyond = (all((b[0] - a[0]) * (y - a[1]) <= (b[1] - a[1]) * (x - a[0]) for x, y in ps) for a, b, ps in edges if a != b)
    if len(first[0]) + len(second[0]) > 2 and not any(beyond):
        return False
    return distance == 0 or all(squared_distance(p, a, b) >= distance**2 for a, b, ps in edges for p in ps)


class Shape:
    """Pieces with their boxes. Rounding to doubles keeps the order of numbers, so boxes that miss truly miss."""

    def __init__(self, parts: list[Piece], reach: F) -> None:
        self.parts = [(part, self.around([part], reach)) for part in parts]
        self.box = self.around(parts, reach)

    @staticmethod
    def around(parts: list[Piece], reach: F) -> list[float]:
        ends = [max(sign * p[axis] + r for ps, r in parts for p in ps) for sign in (-1, 1) for axis in (0, 1)]
        return [float(end + reach) for end in ends]  # The largest -x, -y, x and y.

    def avoids(self, other: "Shape", distance: F) -> bool:
        def meet(a: list[float], b: list[float]) -> bool:
            return -a[0] <= b[2] and -a[1] <= b[3] and -b[0] <= a[2] and -b[1] <= a[3]

        near = ((p, a) for p, a in self.parts if meet(a, other.box)) if meet(self.box, other.box) else ()
        return all(pieces_apart(p, q, distance) for p, a in near for q, b in other.parts if meet(a, b))


def shape_of(item: dict[str, Any]) -> tuple[list[Point], F, list[list[Point]]]:
    """The outline's corners, the radius and the holes."""
    x, y = (number(side) / 2 for side in item.get("rectangle", [0, 0]))
    outline = [(x, y)] if "circle" in item else ring(item["polygon"]) if "polygon" in item else box(-x, -y, x, y)
    return outline, number(item.get("circle", 0)), [ring(hole) for hole in item.get("holes", [])]


def area_and_centroid(item: dict[str, Any], pi: F) -> tuple[F, Point]:
    outline, radius, holes = shape_of(item)
    area, x, y = pi * radius**2, F(0), F(0)
    for points, sign in [(outline, 1)] + [(hole, -1) for hole in holes]:
        fan = [((a[0] * b[1] - a[1] * b[0]) / 2, a[0] + b[0], a[1] + b[1]) for a, b in sides(points)]
        sign *= 1 if sum(part for part, _, _ in fan) > 0 else -1
        for part, sum_x, sum_y in fan:
            area, x, y = area + sign * part, x + sign * part * sum_x / 3, y + sign * part * sum_y / 3
    return area, (x / area, y / area)


def move(at: dict[str, Any], points: list[Point]) -> list[Point]:
    (x, y, cos, sin), flip = at["exact"], -1 if at.get("mirror") else 1
    return [(x + cos * flip * u - sin * v, y + sin * flip * u + cos * v) for u, v in points[::flip]]


def centre_of_mass(items: list[dict[str, Any]], placements: list[dict[str, Any]], pi: F) -> Point:
    total, x, y = F(0), F(0), F(0)
    for at in placements:
        item = items[at["item"]]
        area, centroid = area_and_centroid(item, pi)
        is_linear = "center_of_mass" in item or "mass" not in item or centroid == area_and_centroid(item, F(4))[1]
        require(is_linear, "a circle with holes and a mass needs its center_of_mass", 2)
        [(u, v)] = move(at, ring([item["center_of_mass"]]) if "center_of_mass" in item else [centroid])
        mass = number(item["mass"]) if "mass" in item else area
        total, x, y = total + mass, x + mass * u, y + mass * v
    return x / total, y / total


def check_rules(instance: dict[str, Any], placements: list[dict[str, Any]], bound: F) -> None:
    items, objective, earned = instance["items"], instance["objective"], F(0)
    for index, at in enumerate(placements):
        require(at["item"] in range(len(items)), f"placement {index} names no item")
        at["item"], at["exact"] = int(at["item"]), [fraction(at["exact"][key]) for key in ("x", "y", "cos", "sin")]
        rules, (x, y, cos, sin) = instance | items[at["item"]], at["exact"]
        rule = rules.get("rotation", "none")
        listed = [0] if rule == "none" else [0, 90, 180, 270] if rule in ("right-angle", "free") else rule
        degrees = {(1, 0): 0, (0, 1): 90, (-1, 0): 180, (0, -1): 270}.get((cos, sin))
        require(cos**2 + sin**2 == 1, f"placement {index} has no rotation: cos^2 + sin^2 is not 1")
        require(rule == "free" or degrees in [angle % 360 for angle in listed], f"placement {index} may not turn so")
        require(rules.get("mirror", False) or not at.get("mirror"), f"placement {index} may not be mirrored")
        outline, radius, _ = shape_of(items[at["item"]])
        reach = radius + max(math.hypot(*corner) for corner in outline) + math.hypot(at["x"], at["y"])
        turn = math.dist((cos, sin), (math.cos(at["angle"]), math.sin(at["angle"])))
        require(max(turn, math.dist((x, y), (at["x"], at["y"])) / reach) <= 1e-9, f"placement {index}'s doubles differ")
    for index, item in enumerate(items):
        placed, count = sum(at["item"] == index for at in placements), item.get("count", 1)
        is_allowed = count == "unlimited" or placed <= count if objective.startswith("max") else placed == count
        require(is_allowed, f"item {index} is placed {placed} times")
        given = 1 if objective == "max-count" else item.get("value") if objective == "max-value" else None
        earned += placed * (area_and_centroid(item, PI[0])[0] if given is None else number(given))
    is_met = earned >= bound if objective.startswith("max") else bound >= 0 if objective == "min-overlap" else bound > 0
    require(is_met, "the value is not as good as the bound")


def check_geometry(instance: dict[str, Any], placements: list[dict[str, Any]], bound: F) -> None:
    objective, container = instance["objective"], instance.get("container", {})
    gap, margin = number(instance.get("gap", 0)), number(container.get("margin", 0))
    require("constraints" not in container, "a container of inequalities cannot be checked", 2)
    own = [shape_of(item) for item in instance["items"]]
    own_parts = [[(outline, radius)] if radius else pieces(outline) for outline, radius, _ in own]
    parts = [[(move(at, points), radius) for points, radius in own_parts[at["item"]]] for at in placements]
    solids = [Shape(part, max(gap, margin)) for part in parts]

    def outside(points: list[Point]) -> Shape:
        """What lies around a ring, as far as any item reaches."""
        ends = [abs(end) for solid in solids for end in solid.box] + [float(abs(c)) for p in points for c in p]
        far = 2 * F(max(ends))
        return Shape(pieces(points, box(-far, -far, far, far)), F(0))

    holes = [[outside(move(at, hole)) for hole in own[at["item"]][2]] for at in placements]

    def apart(index: int, other: Shape, distance: F) -> bool:
        return solids[index].avoids(other, distance) or any(other.avoids(hole, distance) for hole in holes[index])

    for i, j in combinations(range(len(solids)), 2):
        require(apart(i, solids[j], gap) or apart(j, solids[i], gap), f"placements {i} and {j} overlap or are too near")
    for region in (Shape(pieces(ring(points)), margin) for points in container.get("forbidden", [])):
        require(all(apart(i, region, margin) for i in range(len(solids))), "an item enters a forbidden region")
    scale = bound if objective == "min-scale" or not container else 1
    if "circle" in container or not container:
        limit = scale * number(container.get("circle", 1)) - margin
        # Masses and moments are linear in pi, so the true centre lies between those for the two bounds on pi.
        is_balanced = objective == "min-balanced-radius"
        for centre in {centre_of_mass(instance["items"], placements, pi) if is_balanced else (F(0), F(0)) for pi in PI}:
            for index, at in enumerate(placements):
                outline, radius, _ = own[at["item"]]
                farthest = max(squared_distance(p, centre, centre) for p in move(at, outline))
                require(radius <= limit and farthest <= (limit - radius) ** 2, f"placement {index} is outside")
    else:
        x, y = (bound, number(container["strip"])) if "strip" in container else ring([container.get("rectangle", [0, 0])])[0]
        corners = ring(container["polygon"]) if "polygon" in container else box(F(0), F(0), x, y)
        wall = outside([(scale * x, scale * y) for x, y in corners])
        for index, solid in enumerate(solids):
            require(solid.avoids(wall, margin), f"placement {index} is outside")


def main() -> None:
    require(len(sys.argv) == 3, f"give two files\n{__doc__}", 2)
    try:
        with open(sys.argv[1], encoding="utf-8-sig") as first, open(sys.argv[2], "rb") as second:
            instance, certificate = tomllib.loads(first.read()), json.load(second)
        objectives = "max-(count|area|value)|min-(radius|balanced-radius|length|scale|overlap)"
        require(bool(re.fullmatch(objectives, instance["objective"])), "the objective is unknown", 2)
        bound = fraction(certificate["bound"])
        check_rules(instance, certificate["placements"], bound)
        check_geometry(instance, certificate["placements"], bound)
    except (OSError, ValueError, LookupError, TypeError, ArithmeticError, RecursionError) as error:
        require(False, f"the files are no instance and certificate in UTF-8: {error!r}", 2)
    side = "least" if instance["objective"].startswith("max") else "most"
    print(f"proved: nothing overlaps, and the value is at {side} {bound}, about {float(bound)}")


if __name__ == "__main__":
    main()
