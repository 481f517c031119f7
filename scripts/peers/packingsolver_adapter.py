"""PackingSolver's irregular knapsack as a packbench solver.

Install, with Python 3.12 or later:  python3 -m pip install packingsolver==0.1.1412
"""

import math
from typing import Any

import exchange
from exchange import Table
from packingsolver import irregular

# PackingSolver's tolerances are absolute, so every instance is scaled until its container has an area of SIZE squared.
SIZE = 100.0
ROTATIONS = {
    "none": [(0.0, 0.0, False)],
    "right-angle": [(angle, angle, False) for angle in (0.0, 90.0, 180.0, 270.0)],
    "free": [(0.0, 360.0, False)],
}


def shape(table: Table, scale: float, margin: float = 0.0) -> Any:
    if "circle" in table:
        return irregular.build_circle(table["circle"] * scale + margin)
    return irregular.build_shape(exchange.grown([(x * scale, y * scale) for x, y in exchange.outline(table)], margin))


def build(instance: Table, scale: float, margin: float) -> Any:
    builder, container = irregular.InstanceBuilder(), instance["container"]
    builder.set_objective(irregular.Objective.Knapsack)
    if "rectangle" in container:
        builder.add_bin_type(irregular.build_rectangle(*(side * scale for side in container["rectangle"])))
    else:
        builder.add_bin_type(shape(container, scale))
    for region in container.get("forbidden", []):
        builder.add_defect(0, -1, irregular.ShapeWithHoles(shape({"polygon": region}, scale)))
    for item in instance["items"]:
        # Turning a circle, or a rectangle by half a turn, would only waste its time.
        distinct = 1 if "circle" in item else 2 if "rectangle" in item else 4
        builder.add_item_type(
            shape(item, scale, margin),
            allowed_rotations=ROTATIONS["none" if "circle" in item else instance["rotation"]][:distinct],
            profit=exchange.profit(instance, item) * (scale**2 if instance["objective"] == "max-area" else 1),
            copies=max(1, exchange.copies(instance, item)),
        )
    return builder.build()


def placements(solution: Any, scale: float) -> list[Table]:
    items = solution.bin(0).items if solution.number_of_bins() else []
    return [
        {
            "item": at.item_type_id,
            "x": at.bl_corner.x / scale,
            "y": at.bl_corner.y / scale,
            "angle": math.radians(at.angle),
        }
        for at in items
    ]


def main() -> None:
    parser = exchange.parser(__doc__, clearance=1e-7)
    parser.add_argument("--target", type=lambda text: float(text or "inf"), default=math.inf, help="stop at this value")
    arguments = parser.parse_args()
    instance = arguments.instance
    profits = [exchange.profit(instance, item) for item in instance["items"]]
    if "constraints" in instance["container"]:
        exchange.unsupported("it takes no container given by inequalities")
    scale = SIZE / math.sqrt(exchange.area(instance["container"]))
    problem = build(instance, scale, arguments.clearance * SIZE)
    output = exchange.Output()
    parameters = irregular.OptimizeParameters()
    parameters.verbosity_level = 0
    parameters.new_solution_callback = lambda found: output.offer(placements(found.solution, scale))

    def solve() -> None:
        output.offer(placements(irregular.optimize(problem, parameters).solution, scale))

    def is_enough(layout: list[Table]) -> bool:
        return bool(sum(profits[at["item"]] for at in layout) >= arguments.target * (1 - 1e-12))

    # Its own limit is on the wall clock, and it uses several threads. Equal time has to mean processor time.
    exchange.search_and_exit(solve, output, arguments.seconds, is_enough)


if __name__ == "__main__":
    main()
