"""Layouts: their value, their faults and their picture."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict

from . import _native
from ._errors import Infeasible
from ._instance import Instance, problem_of
from ._values import StrPath, to_json


class Pose(TypedDict):
    item: int
    x: float
    y: float
    angle: float


class Placement(Pose, total=False):
    """One copy of an item: mirrored if `mirror` says so, turned by `angle` radians, then moved by `(x, y)`."""

    mirror: bool


class Picture(str):
    """The text of an SVG file. A notebook shows the picture."""

    def _repr_svg_(self) -> str:
        return str(self)


@dataclass(frozen=True)
class Layout:
    """A feasible layout and the run that found it. A notebook shows its picture.

    `value` is the verifier's. `placements` is a list of dicts, as in a layout's file.
    """

    instance: Instance = field(repr=False)
    value: float
    placements: list[Placement] = field(repr=False)
    solver: str
    seed: int
    evaluations: int
    seconds: float = field(compare=False)
    _text: str = field(repr=False, compare=False)

    def to_json(self) -> str:
        """What `packbench solve` prints. If the placements were edited, it has the verifier's value of those."""
        if self.placements == json.loads(self._text)["placements"]:
            return self._text
        run = (self.solver, self.seed, self.evaluations, self.seconds)
        return self.instance._problem.layout_json(placements_json(self), *run)

    def save(self, path: StrPath) -> None:
        """Writes a .json, .svg or .dxf file, as `solve --out` does: it replaces only packbench's own files."""
        self.instance._problem.save(path, self.to_json(), self.solver)

    def _repr_svg_(self) -> str:
        return str(draw(self.instance, self))


AnyLayout = Layout | _native.Arrangement | Mapping[str, Any] | Iterable[Any] | StrPath


def placements_json(layout: AnyLayout) -> str:
    """The list of placements alone."""
    if isinstance(layout, str | os.PathLike):
        return _native.read_placements(layout)
    if isinstance(layout, Layout | _native.Arrangement):
        layout = layout.placements
    elif isinstance(layout, Mapping):
        layout = layout.get("placements", layout)
    return to_json(layout, "placements")


def verify(instance: Instance, layout: AnyLayout) -> float:
    """The value of a layout, or else it raises `Infeasible`.

    The layout is a `Layout`, an `Arrangement`, the path of a JSON file, that file's dict, or the placements alone:
    dicts, rows of (item, x, y, angle), a NumPy array of such rows, or a DataFrame.
    """
    value, faults = problem_of(instance).verify(placements_json(layout))
    if value is None:
        raise Infeasible(faults)
    return value


def layout_of(instance: Instance, text: str) -> Layout:
    found = json.loads(text)
    run = {key: found[key] for key in ("placements", "solver", "seed", "evaluations", "seconds")}
    return Layout(instance, verify(instance, found), **run, _text=text)


def draw(instance: Instance, layout: AnyLayout) -> Picture:
    """The picture of any layout that `verify` takes. Items at fault are red."""
    solver = layout.solver if isinstance(layout, Layout) else ""
    return Picture(problem_of(instance).picture(placements_json(layout), solver))
