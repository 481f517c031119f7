"""SCIP on formulation (P) of Bouzid and Salhi (2020), due to López and Beasley (2018), as a packbench solver.

Install:  python3 -m pip install pyscipopt==6.3.0

The maximum in constraint (5) is written with four binary variables for each pair, one for each side.
"""

import math
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

import exchange
from exchange import Table
from pyscipopt import SCIP_EVENTTYPE, Model, quicksum


@dataclass
class Rectangle:
    """One copy of an item in one orientation. Lengths are in radii of the container."""

    item: int
    copy: int
    angle: float
    length: float
    width: float
    packed: Any
    x: Any
    y: Any


def add_rectangle(model: Model, item: int, copy: int, angle: float, length: float, width: float) -> Rectangle:
    packed, x, y = model.addVar(vtype="B"), model.addVar(lb=-1, ub=1), model.addVar(lb=-1, ub=1)
    # Constraints (2) and (3).
    for centre, along, across in ((x, length, width), (y, width, length)):
        reach = math.sqrt(1 - across**2 / 4) - along / 2
        model.addCons(centre <= reach * packed)
        model.addCons(centre >= -reach * packed)
    # Constraint (4).
    own_radius_squared = (length**2 + width**2) / 4
    for dx, dy in product((-length / 2, length / 2), (-width / 2, width / 2)):
        model.addCons((x + dx) ** 2 + (y + dy) ** 2 <= packed + (1 - packed) * own_radius_squared)
    return Rectangle(item, copy, angle, length, width, packed, x, y)


def keep_apart(model: Model, first: Rectangle, second: Rectangle) -> None:
    """Constraint (5), or (7) for the two orientations of one copy."""
    if (first.item, first.copy) == (second.item, second.copy):
        model.addCons(first.packed + second.packed <= 1)
        return
    across, up = (first.length + second.length) / 2, (first.width + second.width) / 2
    offsets = [
        (first.x - second.x, across),
        (second.x - first.x, across),
        (first.y - second.y, up),
        (second.y - first.y, up),
    ]
    sides = [model.addVar(vtype="B") for _ in offsets]
    for side, (offset, gap) in zip(sides, offsets, strict=True):
        model.addCons(offset >= gap - (2 + gap) * (1 - side))
    model.addCons(quicksum(sides) >= first.packed + second.packed - 1)


def formulate(model: Model, instance: Table, margin: float) -> list[Rectangle]:
    radius, rectangles = instance["container"]["circle"], []
    for index, item in enumerate(instance["items"]):
        length, width = (side / radius + 2 * margin for side in item["rectangle"])
        turned = [(math.pi / 2, width, length)] if instance["rotation"] == "right-angle" and length != width else []
        for copy, orientation in product(range(exchange.copies(instance, item)), [(0.0, length, width), *turned]):
            if math.hypot(length, width) <= 2:
                rectangles.append(add_rectangle(model, index, copy, *orientation))
    for first, second in combinations(rectangles, 2):
        keep_apart(model, first, second)
    profits = [exchange.profit(instance, item) for item in instance["items"]]
    model.setObjective(quicksum(profits[one.item] / max(profits) * one.packed for one in rectangles), "maximize")
    return rectangles


def placements(solution: Any, rectangles: list[Rectangle], radius: float) -> list[Table]:
    return [
        {"item": one.item, "x": solution[one.x] * radius, "y": solution[one.y] * radius, "angle": one.angle}
        for one in rectangles
        if solution[one.packed] > 0.5
    ]


def main() -> None:
    parser = exchange.parser(__doc__, clearance=4e-6)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    instance = arguments.instance
    exchange.profit(instance, instance["items"][0])
    is_plain_circle = set(instance["container"]) == {"circle"}
    if (
        not is_plain_circle
        or instance["rotation"] == "free"
        or any("rectangle" not in item for item in instance["items"])
    ):
        exchange.unsupported("formulation (P) is for axis-parallel rectangles in a circle with no forbidden region")
    model = Model()
    model.hideOutput()
    rectangles = formulate(model, instance, arguments.clearance)
    model.setParam("randomization/randomseedshift", arguments.seed % 2**30)
    output = exchange.Output()

    def record(*_: Any) -> None:
        output.offer(placements(model.getBestSol(), rectangles, instance["container"]["circle"]))

    def solve() -> None:
        model.optimizeNogil()
        if model.getNSols():
            record()

    # SCIP's own clock leaves out the building of the model and all time in the system, which can be a third or more.
    model.attachEventHandlerCallback(record, [SCIP_EVENTTYPE.BESTSOLFOUND])
    exchange.search_and_exit(solve, output, deadline=arguments.seconds)


if __name__ == "__main__":
    main()
