"""Python's values as the JSON and the options that the command reads."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any, SupportsFloat

from ._errors import InputError

StrPath = str | os.PathLike[str]


def is_data_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_dict")


def records(frame: Any) -> list[dict[Any, Any]]:
    """A DataFrame's rows, with None in its empty cells."""
    rows: list[dict[Any, Any]] = frame.astype(object).where(frame.notna(), None).to_dict("records")
    return rows


def plain(value: Any, place: str) -> Any:
    """The value in JSON's types. A key whose value is None is left out. `place` names the value in an error."""
    if is_data_frame(value):
        value = records(value)
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        prefix = f"{place}." if place else ""
        return {str(key): plain(inner, f"{prefix}{key}") for key, inner in value.items() if inner is not None}
    if isinstance(value, Iterable):
        return [plain(inner, f"{place}[{index}]") for index, inner in enumerate(value)]
    if isinstance(value, SupportsFloat) and math.isfinite(value):
        return float(value)
    raise InputError(f"{place}: {value!r:.60} cannot stand here\n  help: give a finite number, text, a list or a dict")


def to_json(value: Any, place: str) -> str:
    try:
        # Many times quicker, where the value is plain already.
        return json.dumps(value, allow_nan=False)
    except (TypeError, ValueError):
        return json.dumps(plain(value, place))


def options(**keywords: Any) -> list[str]:
    """`--cpu-seconds=2` for `cpu_seconds=2`. True is a flag, None and False are left out, and a list repeats."""
    words = []
    for keyword, given in keywords.items():
        option = "--" + keyword.replace("_", "-")
        given = os.fspath(given) if isinstance(given, os.PathLike) else given
        if given is not None:
            value = plain(given, keyword)
            each = value if isinstance(value, list) else [value]
            words += [option if one is True else f"{option}={word(one)}" for one in each if one is not False]
    return words


def word(value: object) -> str:
    """People write a million as 1e6, which Python takes for a float."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
