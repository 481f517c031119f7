"""usage: python3 check_certificate.py INSTANCE.toml CERTIFICATE.json     (Python 3.11, and no packages)

Checks a certificate in exact fractions, without packbench. Exit status: 0 proved; 1 not proved; 2 bad input."""

import json
import math
import re
import sys
import tomllib
from fractions import Fraction as F
from itertools import combinations, pairwise
from typing import Any

Table = dict[str, Any]
Ring = list[list[F]]  # Points, each as [x, y].
Piece = tuple[Ring, F]  # All within a radius of a convex polygon (anticlockwise), or of one point.
Shape = tuple[list[float], list[tuple[list[float], Piece]]]  # A box, and pieces with their own boxes.
ZERO = F(0)
PI = [F(31415926535897932384626433832795028841971 + last, 10**40) for last in (0, 1)]  # One below it, one above.
POSED = "(max-(count|area|value)|min-(scale|overlap)) (circle|rectangle|polygon)|min-(length strip|(balanced-)?radius)"


def require(is_true: object, fault: str, status: int = 1) -> None:
    if not is_true:
        print(f"not proved: {fault}")
        sys.exit(status)


def exact(data: object) -> Any:  # Each number becomes the shortest decimal that reads back as the same double.
    return json.loads(json.dumps(data, allow_nan=False), parse_float=F, parse_int=lambda n: F(repr(float(n))))


def fraction(text: str) -> F:
    require(re.fullmatch(r"-?[0-9]{1,200}(/[0-9]{1,200})?", text), f"{text[:40]!r} is no p/q of up to 200 digits", 2)
    return F(text)


def sides(ring: Ring) -> list[list[F]]:
    return [a + b for a, b in pairwise(ring + ring[:1]) if a != b]


def pieces(*rings: Ring) -> list[Piece]:  # Trapezoids that tile what lies within an odd number of the rings.
    edges, found = [side for ring in rings for side in sides(ring)], []
    for low, high in pairwise(sorted({edge[1] for edge in edges})):
        spanning = [edge for edge in edges if min(edge[1], edge[3]) <= low < max(edge[1], edge[3])]
        cuts = sorted([ax + (bx - ax) * (y - ay) / (by - ay) for y in (low, high)] for ax, ay, bx, by in spanning)
        for left, right in zip(cuts[::2], cuts[1::2], strict=True):
            found.append(([[left[0], low], [right[0], low], [right[1], high], [left[1], high]], ZERO))
    return found


def squared_distance(x: F, y: F, ax: F, ay: F, bx: F, by: F) -> F:  # From a point to a segment, or to a point.
    x, y, dx, dy = x - ax, y - ay, bx - ax, by - ay
    share = min(max((x * dx + y * dy) / (dx * dx + dy * dy), ZERO), F(1)) if dx or dy else ZERO
    return (x - share * dx) ** 2 + (y - share * dy) ** 2


def pieces_apart(first: Piece, second: Piece, distance: F) -> bool:
    """One has a side with the other wholly beyond it, and no corner of either is too near a side of the other."""
    (ours, theirs), distance = (first[0], second[0]), distance + first[1] + second[1]
    edges = [(side, ring) for own, ring in ((ours, theirs), (theirs, ours)) for side in sides(own)]
    parted = (all((bx - ax) * (y - ay) <= (by - ay) * (x - ax) for x, y in ring) for (ax, ay, bx, by), ring in edges)
    squares = (squared_distance(*p, *side) for side, ring in edges or [(ours[0] + ours[0], theirs)] for p in ring)
    return (not edges or any(parted)) and (distance == 0 or min(squares) >= distance**2)


def boxed(parts: list[Piece], reach: F) -> Shape:
    """A box is the largest -x, -y, x and y. Rounding keeps the order of numbers, so boxes that miss truly miss."""
    boxes = [[float(max(s * p[i] for p in ring) + r + reach) for s in (-1, 1) for i in (0, 1)] for ring, r in parts]
    return [max(ends) for ends in zip(*boxes, strict=True)], list(zip(boxes, parts, strict=True))


def apart(first: Shape, second: Shape, distance: F) -> bool:
    def meet(a: list[float], b: list[float]) -> bool:
        return -a[0] <= b[2] and -a[1] <= b[3] and -b[0] <= a[2] and -b[1] <= a[3]

    near = [(a, p) for a, p in first[1] if meet(a, second[0])] if meet(first[0], second[0]) else []
    return all(pieces_apart(p, q, distance) for a, p in near for b, q in second[1] if meet(a, b))


def outline(item: Table) -> Ring:  # A circle's is its centre.
    x, y = (side / 2 for side in item.get("rectangle", [ZERO, ZERO]))
    return [[-x, -y], [x, -y], [x, y], [-x, y]] if x else list(item.get("polygon", [[ZERO, ZERO]]))


def area_and_centroid(item: Table, pi: F) -> tuple[F, list[F]]:
    tiles, sign = pieces(outline(item), *item.get("holes", [])), -1 if "circle" in item else 1  # A circle's: its holes.
    fan = [(sign * (x * v - y * u) / 2, [x + u, y + v]) for ring, _ in tiles for x, y, u, v in sides(ring)]
    area = pi * item.get("circle", 0) ** 2 + sum(part for part, _ in fan)
    return area, [sum(part * corners[axis] / 3 for part, corners in fan) / area for axis in (0, 1)]


def move(at: Table, ring: Ring) -> Ring:
    (x, y, cos, sin), flip = at["exact"], -1 if at.get("mirror") else 1
    return [[x + cos * flip * u - sin * v, y + sin * flip * u + cos * v] for u, v in ring[::flip]]


def centre_of_mass(placed: list[tuple[Table, Table]], pi: F) -> list[F]:
    """Masses and moments are linear in pi, so the true centre lies between those for the two bounds on pi."""
    weights: list[tuple[F, list[F]]] = []
    for at, item in placed:
        (area, centroid), given = area_and_centroid(item, pi), item.get("center_of_mass")
        is_linear = given or "mass" not in item or centroid == area_and_centroid(item, F(4))[1]
        require(is_linear, "a circle with holes and a mass needs its center_of_mass", 2)
        weights.append((item.get("mass", area), move(at, [given or centroid])[0]))
    return [sum(mass * p[axis] for mass, p in weights) / F(sum(mass for mass, _ in weights)) for axis in (0, 1)]


def check_rules(instance: Table, placements: list[Table], bound: F) -> None:
    items, objective, earned = instance["items"], instance["objective"], ZERO
    for index, at in enumerate(placements):
        require(at["item"] in range(len(items)), f"placement {index} names no item")
        x, y, cos, sin = at["exact"] = [fraction(at["exact"][key]) for key in ("x", "y", "cos", "sin")]
        item = {"rotation": "none"} | instance | items[int(at["item"])]
        rule, degrees = item["rotation"], {(1, 0): 0, (0, 1): 90, (-1, 0): 180, (0, -1): 270}.get((cos, sin))
        listed = [0] if rule == "none" else [0, 90, 180, 270] if rule == "right-angle" else rule
        require(cos**2 + sin**2 == 1, f"placement {index} has no rotation: cos^2 + sin^2 is not 1")
        require(rule == "free" or degrees in [angle % 360 for angle in listed], f"placement {index} may not turn so")
        require(item.get("mirror") is True or not at.get("mirror"), f"placement {index} may not be mirrored")
        reach = item.get("circle", 0) + max(math.hypot(*p) for p in outline(item)) + math.hypot(x, y)
        require(math.dist((x, y), (at["x"], at["y"])) <= 1e-9 * reach, f"placement {index} has another x or y")
        require(math.dist((cos, sin), (math.cos(at["angle"]), math.sin(at["angle"]))) <= 1e-9, "an angle differs")
    for index, item in enumerate(items):
        copies, count = sum(at["item"] == index for at in placements), item.get("count", 1)
        is_allowed = (count == "unlimited" or copies <= count) if "max" in objective else copies == count
        require(is_allowed, f"item {index} is placed {copies} times")
        worth = 1 if objective == "max-count" else item.get("value") if objective == "max-value" else None
        earned += copies * (area_and_centroid(item, PI[0])[0] if worth is None else worth)
    is_met = earned >= bound if "max" in objective else bound >= 0 if objective == "min-overlap" else bound > 0
    require(is_met, "the value is not as good as the bound")  # A bound on a size is checked as a wall of that size.


def check_geometry(instance: Table, placements: list[Table], bound: F) -> None:
    objective, items, container = instance["objective"], instance["items"], instance.get("container", {})
    gap, margin = instance.get("gap", ZERO), container.get("margin", ZERO)
    require(min(gap, margin, *(item.get("circle", 0) for item in items)) >= 0, "a distance is negative", 2)
    own = [[(outline(item), item["circle"])] if "circle" in item else pieces(outline(item)) for item in items]
    solids = [boxed([(move(at, ring), r) for ring, r in own[int(at["item"])]], max(gap, margin)) for at in placements]
    placed, extent = [(at, items[int(at["item"])]) for at in placements], [abs(F(x)) for box, _ in solids for x in box]

    def around(ring: Ring) -> Shape:  # What lies outside a ring, to well beyond all the items.
        far = 2 * max(extent + [abs(part) for point in ring for part in point])
        return boxed(pieces(ring, [[-far, -far], [far, -far], [far, far], [-far, far]]), ZERO)

    def avoids(index: int, other: Shape, distance: F) -> bool:  # The other lies beside this item, or in a hole of it.
        return apart(solids[index], other, distance) or any(apart(other, rim, distance) for rim in rims[index])

    rims = [[around(move(at, hole)) for hole in item.get("holes", [])] for at, item in placed]
    for i, j in combinations(range(len(solids)), 2):
        require(avoids(i, solids[j], gap) or avoids(j, solids[i], gap), f"placements {i} and {j} are too near")
    for region in (boxed(pieces(ring), margin) for ring in container.get("forbidden", [])):
        require(all(avoids(i, region, margin) for i in range(len(solids))), "an item is too near a forbidden region")
    scale = bound if objective == "min-scale" or "radius" in objective else 1
    if "circle" in container or "radius" in objective:
        for centre in [centre_of_mass(placed, pi) for pi in PI] if "balanced" in objective else [[ZERO, ZERO]]:
            for index, (at, item) in enumerate(placed):
                limit = scale * container.get("circle", 1) - margin - item.get("circle", 0)
                farthest = max(squared_distance(*p, *centre, *centre) for p in move(at, outline(item)))
                require(limit >= 0 and farthest <= limit**2, f"placement {index} is outside")
    else:
        x, y = container.get("rectangle", [bound, container.get("strip")])
        corners = container.get("polygon", [[ZERO, ZERO], [x, ZERO], [x, y], [ZERO, y]])
        wall = around([[scale * x, scale * y] for x, y in corners])
        for index, solid in enumerate(solids):
            require(apart(solid, wall, margin), f"placement {index} is outside")


if __name__ == "__main__":
    require(len(sys.argv) == 3, f"give two files\n{__doc__}", 2)
    try:
        with open(sys.argv[1], encoding="utf-8-sig") as first, open(sys.argv[2], "rb") as second:
            instance, certificate = exact(tomllib.loads(first.read())), json.load(second)
        posed = " ".join([instance["objective"], *instance.get("container", {}).keys() - {"margin", "forbidden"}])
        require(re.fullmatch(POSED, posed), f"this objective and container cannot be checked: {posed}", 2)
        check_rules(instance, certificate["placements"], bound := fraction(certificate["bound"]))
        check_geometry(instance, certificate["placements"], bound)
    except (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
        require(False, f"the files are no instance and certificate in UTF-8: {type(error).__name__}: {error}", 2)
    print(f"proved: nothing overlaps, and the value is at {'least' if 'max' in posed else 'most'} {bound}")
