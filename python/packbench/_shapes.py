"""Shapely polygons and arrays of corners as the keys of an instance file."""

from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InputError


def keys_of(shape: Any, voids: str, place: str) -> dict[str, Any]:
    """The keys of an item or a container. A polygon's holes join the list under the key `voids`."""
    keys = dict(shape) if isinstance(shape, Mapping) else {"polygon": shape}
    if hasattr(keys.get(voids), "exterior") and not isinstance(keys[voids], Iterable):
        keys[voids] = [keys[voids]]
    if isinstance(keys.get(voids), Iterable):
        keys[voids] = [solid(void, f"{place}.{voids}[{index}]") for index, void in enumerate(keys[voids])]
    if "polygon" in keys:
        keys["polygon"], *holes = rings(keys["polygon"], place)
        if holes:
            keys[voids] = holes + (keys.get(voids) or [])
    return keys


def rings(shape: Any, place: str) -> list[Any]:
    """The outline, then the holes. Any library's shape will do, if it has a `__geo_interface__`."""
    geometry = getattr(shape, "__geo_interface__", None)
    if geometry is None:
        return [shape]
    if geometry["type"] == "LinearRing":
        return [geometry["coordinates"]]
    if geometry["type"] != "Polygon":
        raise InputError(f"{place}: the shape is a {geometry['type']}\n  help: give one Polygon at a time")
    return list(geometry["coordinates"]) or [[]]


def solid(shape: Any, place: str) -> Any:
    outline, *holes = rings(shape, place)
    if holes:
        raise InputError(f"{place}: the polygon has holes of its own\n  help: split it into polygons that have none")
    return outline
