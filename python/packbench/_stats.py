"""The statistical tests on a table of scores."""

import csv
import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from . import _native
from ._errors import InputError
from ._values import StrPath, is_data_frame, options

# What errors and the report call a table that came from no file.
NAME = "table"


def stats(table: StrPath | Iterable[Any], *, maximize: bool | None = None, **stats_options: Any) -> dict[str, Any]:
    """Ranks the solvers and tests their differences. Gives what `packbench stats --json` prints.

    The table is a file, a DataFrame, a list of dicts or a dict of columns. It is wide, with a column of instances
    and one for each solver, or long, with the columns instance, solver and value. `maximize` says whether a higher
    score is better. Other keywords are the command's options, such as `alpha`, `by`, `minimize` and `out`.
    """
    words = options(**{"maximize": maximize, "minimize": maximize is False, **stats_options, "json": True})
    if isinstance(table, str | os.PathLike):
        return analysis(table, words)
    with tempfile.TemporaryDirectory(prefix="packbench-") as folder:
        path = Path(folder, NAME)
        write(rows_of(table), path)
        try:
            return analysis(path, words + ([] if "decimal" in stats_options else ["--decimal=point"]))
        except InputError as error:
            raise InputError(str(error).replace(str(path), NAME)) from None


def analysis(path: StrPath, words: list[str]) -> dict[str, Any]:
    found: dict[str, Any] = json.loads(_native.output_of(["stats", *words, "--", os.fspath(path)]))
    return found


def rows_of(table: Any) -> list[Mapping[Any, Any]]:
    if is_data_frame(table):
        # An index that has no name and only counts the rows says nothing.
        if list(table.index.names) != [None]:
            table = table.reset_index()
        elif table.index.dtype.kind not in "iu" and "instance" not in table.columns:
            table = table.rename_axis("instance").reset_index()
        if not table.columns.is_unique:
            raise InputError(f"{NAME}: two columns have the same name\n  help: rename one")
        table = table.to_dict("records")
    elif isinstance(table, Mapping):
        if len({len(column) for column in table.values()}) > 1 or any(isinstance(c, Mapping) for c in table.values()):
            raise InputError(f"{NAME}: the columns are no lists of one length\n  help: put None for a missing score")
        table = [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    rows = list(table)
    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError(f"{NAME}: its columns have no names\n  help: give each row as a dict, or give a DataFrame")
    return rows


def write(rows: list[Mapping[Any, Any]], path: Path) -> None:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with path.open("w", encoding="utf-8", newline="") as file:
        # Quotes keep a semicolon in a name from passing for the delimiter.
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(map(str, columns))
        writer.writerows(["" if row.get(column) is None else str(row[column]) for column in columns] for row in rows)
