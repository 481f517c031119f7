"""Building and reading instances."""

import json
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any

from . import _native
from ._errors import InputError
from ._shapes import keys_of
from ._values import StrPath, is_data_frame, options, plain, records, word


class Instance:
    """Items, a container, a rotation rule and an objective. It is valid once built, and never changes.

    The keywords are the keys of an instance file, and are checked as those are. An item or the container is a dict
    of its keys, such as `{"circle": 1, "count": 5}`, or just a polygon. Wherever a polygon stands, it may be a list
    of corners, a NumPy array of shape (n, 2) or a Shapely polygon. The holes of a Shapely container are forbidden
    regions.
    """

    def __init__(
        self,
        *,
        objective: str,
        items: Iterable[Any],
        container: Any = None,
        rotation: str | Iterable[float] | None = None,
        name: str | None = None,
        **keys: Any,
    ) -> None:
        if is_data_frame(items):
            items = records(items)
        if isinstance(items, Mapping | str) or not isinstance(items, Iterable):
            raise InputError("items: this is no list of items\n  help: put even a single item in [brackets]")
        keys.update(objective=objective, rotation=rotation, name=name)
        keys["items"] = [keys_of(item, "holes", f"items[{index}]") for index, item in enumerate(items)]
        keys["container"] = None if container is None else keys_of(container, "forbidden", "container")
        self._problem = _native.Problem(json.dumps(plain(keys, "")))

    @cached_property
    def _keys(self) -> dict[str, Any]:
        return self.to_dict()

    @property
    def name(self) -> str:
        """Its name in pictures and layouts."""
        return str(self._keys["name"])

    @property
    def objective(self) -> str:
        """Such as "max-area"."""
        return str(self._keys["objective"])

    @property
    def is_maximized(self) -> bool:
        """Whether a greater value is better."""
        return self._problem.is_maximized()

    @property
    def items(self) -> list[dict[str, Any]]:
        """The keys of each item, to read. Polygons are anticlockwise."""
        items: list[dict[str, Any]] = self._keys["items"]
        return items

    @property
    def container(self) -> dict[str, Any] | None:
        """The keys of the container, to read. The two radius objectives have none."""
        return self._keys.get("container")

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The container's box: left, bottom, right, top. It is infinite where there is no wall, and is not scaled."""
        return self._problem.bounds()

    def pieces(self) -> list[int]:
        """The item of each copy. An unlimited item comes as often as the container's area allows."""
        return self._problem.pieces()

    def angles(self, item: int) -> list[float] | None:
        """The angles that the item may take, in radians. None if it turns freely."""
        return self._problem.angles(item)

    def to_dict(self) -> dict[str, Any]:
        """A copy of its keys. `Instance(**keys)` builds it again."""
        keys: dict[str, Any] = json.loads(self._problem.to_json())
        return keys

    def to_toml(self) -> str:
        """The text of an instance file."""
        return self._problem.to_toml()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._problem.to_json() == other._problem.to_json()

    def __hash__(self) -> int:
        return hash(self._problem.to_json())

    def __reduce__(self) -> tuple[Callable[[str], "Instance"], tuple[str]]:
        return from_json, (self._problem.to_json(),)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.objective}, pieces={len(self.pieces())}>"


def read_instance(path: StrPath, **import_options: Any) -> Instance:
    """Reads an instance file, or any file that `packbench import` reads.

    The keywords are that command's options, as in `read_instance("parts.csv", rectangle=(2440, 1220), gap=3)`.
    """
    for keyword in ("rectangle", "rotation"):
        # These options take their numbers in one word.
        if isinstance(numbers := plain(import_options, "").get(keyword), list):
            import_options[keyword] = ",".join(map(word, numbers))
    return wrap(_native.Problem.read(path, options(**import_options)))


def from_json(text: str) -> Instance:
    return wrap(_native.Problem(text))


def wrap(problem: _native.Problem) -> Instance:
    instance = Instance.__new__(Instance)
    instance._problem = problem
    return instance


def problem_of(instance: Instance) -> _native.Problem:
    if not isinstance(instance, Instance):
        raise TypeError(f"expected an Instance, not {type(instance).__name__}; read_instance reads one from a file")
    return instance._problem
