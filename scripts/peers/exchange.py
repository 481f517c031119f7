"""What the adapters share: the instance comes in as JSON, and each better layout goes out as JSON."""

import argparse
import json
import math
import os
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

Point = tuple[float, float]
Table = dict[str, Any]

UNSUPPORTED = 3
SECONDS_BETWEEN_LOOKS = 0.02
# Neighbouring corners within this share of the largest coordinate are one.
SAME_CORNER = 1e-14


def parser(description: str | None, clearance: float) -> argparse.ArgumentParser:
    """The arguments that every adapter takes."""
    arguments = argparse.ArgumentParser(description=description)
    arguments.add_argument("instance", type=read_instance, help="the JSON file that packbench hands over")
    arguments.add_argument("--seconds", type=float, required=True, help="processor time in all, start-up included")
    arguments.add_argument(
        "--clearance", type=float, default=clearance, help="how far items are grown, as a share of the container's size"
    )
    return arguments


def read_instance(path: str) -> Table:
    instance: Table = json.loads(Path(path).read_text(encoding="utf-8"))
    return instance


def unsupported(reason: str) -> NoReturn:
    print(reason, file=sys.stderr)
    sys.exit(UNSUPPORTED)


def outline(item: Table) -> list[Point]:
    """The corners of a rectangle or polygon. packbench hands polygons over anticlockwise."""
    if "rectangle" in item:
        x, y = (side / 2 for side in item["rectangle"])
        return [(-x, -y), (x, -y), (x, y), (-x, y)]
    corners = [(x, y) for x, y in item["polygon"]]
    # A side that is mere rounding has no direction once the item is moved.
    noise = SAME_CORNER * max(abs(number) for corner in corners for number in corner)
    return [corner for index, corner in enumerate(corners) if math.dist(corners[index - 1], corner) > noise]


def grown(corners: list[Point], margin: float) -> list[Point]:
    """Moves each edge outwards, and keeps the corners sharp, so that a rectangle stays a rectangle."""

    def normal(start: Point, end: Point) -> Point:
        length = math.dist(start, end)
        return (end[1] - start[1]) / length, (start[0] - end[0]) / length

    moved = []
    for index, corner in enumerate(corners):
        (ax, ay), (bx, by) = normal(corners[index - 1], corner), normal(corner, corners[(index + 1) % len(corners)])
        stretch = margin / (1 + ax * bx + ay * by)
        moved.append((corner[0] + (ax + bx) * stretch, corner[1] + (ay + by) * stretch))
    return moved


def area(item: Table) -> float:
    if "circle" in item:
        return float(math.pi * item["circle"] ** 2)
    corners = outline(item)
    return sum(ax * by - ay * bx for (ax, ay), (bx, by) in zip(corners, corners[1:] + corners[:1], strict=True)) / 2


def copies(instance: Table, item: Table) -> int:
    """An unlimited item comes as often as the container's area allows."""
    count = item["count"]
    return int(area(instance["container"]) / area(item) + 1e-9) if count == "unlimited" else int(count)


def profit(instance: Table, item: Table) -> float:
    if instance["objective"] not in ("max-area", "max-count"):
        unsupported(f"it chooses items for a container, and this instance asks for {instance['objective']}")
    return area(item) if instance["objective"] == "max-area" else 1.0


def print_layout(placements: list[Table]) -> None:
    print(json.dumps({"placements": placements}), flush=True)


class Output:
    """Prints layouts from any thread, and never lets the exit cut one off."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.last: list[Table] | None = None

    def offer(self, placements: list[Table]) -> None:
        with self.lock:
            if placements != self.last:
                print_layout(placements)
                self.last = placements

    def exit(self) -> NoReturn:
        with self.lock:
            if self.last is None:
                print_layout([])
            # An ordinary exit would free the solver's memory under its running threads.
            os._exit(0)


def search_and_exit(
    solve: Callable[[], None],
    output: Output,
    deadline: float,
    is_enough: Callable[[list[Table]], bool] = lambda _: False,
) -> NoReturn:
    """Runs `solve`, which offers its layouts to `output`, until it ends or the processor time is `deadline`."""
    ended = threading.Event()

    def run() -> None:
        solve()
        ended.set()

    search = threading.Thread(target=run, daemon=True)
    search.start()
    while search.is_alive() and time.process_time() < deadline and not (output.last and is_enough(output.last)):
        search.join(SECONDS_BETWEEN_LOOKS)
    if not (search.is_alive() or ended.is_set()) and output.last is None:
        sys.exit("the solver failed before its first layout")
    output.exit()
