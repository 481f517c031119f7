"""sparrow's strip packing (Gardeyn, Vanden Berghe and Wauters 2025) as a packbench solver.

Install:  python3 -m pip install spyrrow==0.10.0
"""

import ctypes
import math
import os
import signal
import sys
import threading
import time
from typing import Any, NoReturn

import exchange
import spyrrow
from exchange import Point, Table

# These three are the settings of sparrow's own command line.
WORKERS = 3
EXPLORATION_SHARE = 0.8
NARROW_CONCAVITY_CUTOFF = (0.01, 0.01)

NO_TIME_LIMIT = 10**8
# Rounding grows with the strip's length, which is not known beforehand. It is guessed from this density.
LOW_DENSITY = 0.6
ROTATIONS = {"none": [0.0], "right-angle": [0.0, 90.0, 180.0, 270.0], "free": None}


def without_slits(corners: list[Point], growth: float) -> list[Point]:
    """Fills each notch so narrow that growing would close it, which would make the outline cross itself."""
    corners, index = list(corners), 0
    while index < len(corners):
        before, corner, after = corners[index - 1], corners[index], corners[(index + 1) % len(corners)]
        headings = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in ((before, corner), (corner, after))]
        turn = math.remainder(headings[1] - headings[0], math.tau)
        # Growth shortens both edges at a notch by this much, and their other ends may do the same.
        if 2 * growth * math.tan(-turn / 2) > min(math.dist(before, corner), math.dist(corner, after)):
            del corners[index]
            index = 0
        else:
            index += 1
    return corners


class Piece:
    """An item as sparrow gets it: about its own middle, where single precision is finest, and grown a little."""

    def __init__(self, item: Table, rotation: str | list[float], growth: float) -> None:
        corners = exchange.outline(item)
        xs, ys = zip(*corners, strict=True)
        self.middle: Point = ((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2)
        centred = [(x - self.middle[0], y - self.middle[1]) for x, y in corners]
        self.corners = exchange.grown(without_slits(centred, growth), growth)
        rule = item.get("rotation", rotation)
        self.degrees: list[float] | None = ROTATIONS[rule] if isinstance(rule, str) else rule
        self.count: int = item["count"]

    def placement(self, index: int, placed: Any) -> Table:
        degrees = placed.rotation
        if self.degrees is not None:
            degrees = min(self.degrees, key=lambda allowed: abs(math.remainder(allowed - placed.rotation, 360)))
        angle = math.radians(degrees)
        (x, y), (middle_x, middle_y), cos, sin = placed.translation, self.middle, math.cos(angle), math.sin(angle)
        x, y = x - (cos * middle_x - sin * middle_y), y - (sin * middle_x + cos * middle_y)
        return {"item": index, "x": x, "y": y, "angle": angle}


def pieces_of(instance: Table, clearance: float) -> list[Piece]:
    items, container = instance["items"], instance.get("container", {})
    if instance["objective"] != "min-length":
        exchange.unsupported(f"it shortens a strip, and this instance asks for {instance['objective']}")
    if container.get("forbidden") or container.get("margin") or instance.get("gap"):
        exchange.unsupported("the adapter takes no forbidden region, margin or gap")
    if any("circle" in item for item in items):
        exchange.unsupported("it takes no circles")
    height = container["strip"]
    length = sum(item["count"] * exchange.area(item) for item in items) / (LOW_DENSITY * height)
    return [Piece(item, instance["rotation"], clearance * max(height, length)) for item in items]


class Search:
    """sparrow's two phases, timed by the processor. Its own limits are whole seconds of the wall clock."""

    def __init__(self, pieces: list[Piece], height: float, seed: int, seconds: float) -> None:
        self.pieces, self.seed, self.seconds = pieces, seed, seconds
        items = [spyrrow.Item(str(index), one.corners, one.count, one.degrees) for index, one in enumerate(pieces)]
        self.problem = spyrrow.StripPackingInstance("", height, items)
        self.reports = spyrrow.ProgressQueue()
        self.best: Any = None
        self.lock = threading.RLock()
        self.output = exchange.Output()

    def run(self) -> NoReturn:
        threading.Thread(target=self.watch, daemon=True).start()
        # As Ctrl-C would, the signal ends the phase that is under way.
        signal.signal(signal.SIGPROF, signal.default_int_handler)
        # A timer of 0 would never ring.
        left = max(self.seconds - time.process_time(), exchange.SECONDS_BETWEEN_LOOKS)
        signal.setitimer(signal.ITIMER_PROF, EXPLORATION_SHARE * left)
        self.solve(NO_TIME_LIMIT, (1 - EXPLORATION_SHARE) * left, None)
        # Where another program shares the core, compression ends by the wall clock with processor time to spare.
        while (left := self.seconds - time.process_time()) > 0:
            self.seed += 1
            try:
                self.solve(0, left, self.collect())
            except ValueError:  # Rounding can make sparrow refuse its own layout as a start.
                break
        self.finish()

    def solve(self, exploration: int, compression: float, start: Any) -> None:
        settings = spyrrow.StripPackingConfig(
            early_termination=False,
            total_computation_time=None,
            exploration_time=exploration,
            compression_time=max(1, round(compression)),
            num_workers=WORKERS,
            narrow_concavity_cutoff=NARROW_CONCAVITY_CUTOFF,
            seed=self.seed,
        )
        self.problem.solve(settings, progress=self.reports, initial_solution=start)

    def watch(self) -> None:
        """sparrow looks at its limits only now and then, so the deadline is kept from outside."""
        while time.process_time() < self.seconds or self.collect() is None:
            self.collect()
            time.sleep(exchange.SECONDS_BETWEEN_LOOKS)
        self.finish()

    def collect(self) -> Any:
        """The shortest layout so far that has no overlap. Prints it if it is new."""
        feasible = (spyrrow.ReportType.ExplFeas, spyrrow.ReportType.CmprFeas, spyrrow.ReportType.Final)
        with self.lock:
            printed = self.best
            for kind, solution in self.reports.drain():
                if kind in feasible and (self.best is None or solution.width < self.best.width):
                    self.best = solution
            if self.best is not printed:
                placed = self.best.placed_items
                self.output.offer([self.pieces[int(at.id)].placement(int(at.id), at) for at in placed])
            return self.best

    def finish(self) -> NoReturn:
        if self.collect() is None:
            sys.exit("sparrow ended without a layout")
        self.output.exit()


def keep_to_one_core() -> None:
    """Then a second of the wall clock, by which compression takes its steps, is a processor second."""
    if sys.platform == "linux":
        os.sched_setaffinity(0, {ctypes.CDLL(None).sched_getcpu()})


def main() -> None:
    parser = exchange.parser(__doc__, clearance=2e-7)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if not arguments.seconds > 0:
        parser.error("--seconds must be above 0")
    pieces = pieces_of(arguments.instance, arguments.clearance)
    keep_to_one_core()
    Search(pieces, arguments.instance["container"]["strip"], arguments.seed, arguments.seconds).run()


if __name__ == "__main__":
    main()
