"""Running an experiment, and reading its results folder."""

import csv
import json
import logging
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _native
from ._errors import MissingFile
from ._values import StrPath, options

TEXT_COLUMNS = {"instance", "solver", "status", "message", "stderr"}
WHOLE_COLUMNS = {"run", "seed", "evaluations", "runs", "feasible", "successes"}
NUMBER = re.compile(r"-?(\d+(\.\d+)?|inf|NaN)")
# The apostrophe that keeps a spreadsheet from taking text for a formula.
GUARD = re.compile(r"^'(?= *[-=+@\t\r])")


@dataclass(frozen=True)
class Results:
    """What a results folder holds.

    `runs` and `summary` have a dict for each row of runs.csv and summary.csv, so `pandas.DataFrame` takes them.
    Numbers are numbers, and an empty cell is None. `stats` is stats.json.
    """

    folder: Path
    runs: list[dict[str, Any]] = field(repr=False)
    summary: list[dict[str, Any]] = field(repr=False)
    stats: dict[str, Any] = field(repr=False)


def run(
    experiment: StrPath,
    out: StrPath | None = None,
    *,
    runs: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    solver: str | Iterable[str] | None = None,
    instance: str | Iterable[str] | None = None,
    evaluations: float | None = None,
    cpu_seconds: float | None = None,
    fresh: bool = False,
    allow_commands: bool = False,
    png: bool = False,
) -> Results:
    """Runs an experiment file and writes its report, as `packbench run` does with the options of these names.

    `out` is by default results/<the file's stem>. Finished runs are kept and reused, so after Ctrl-C the same call
    resumes. A run that fails raises nothing: its row has the status and the message.
    """
    folder = Path("results", Path(experiment).stem) if out is None else Path(out)
    words = options(out=folder, runs=runs, seed=seed, jobs=jobs, solver=solver, instance=instance)
    words += options(evaluations=evaluations, cpu_seconds=cpu_seconds)
    words += options(fresh=fresh, allow_commands=allow_commands, png=png)
    if not _native.run(["run", *words, "--", os.fspath(experiment)]):
        logging.getLogger("packbench").warning("not every run went well: see the status in %s", folder / "runs.csv")
    return read_results(folder)


def read_results(folder: StrPath) -> Results:
    """Reads the report in a results folder, and runs nothing."""
    folder = Path(folder).absolute()
    try:
        stats = json.loads((folder / "stats.json").read_text(encoding="utf-8"))
        return Results(folder, rows(folder / "runs.csv"), rows(folder / "summary.csv"), stats)
    except FileNotFoundError as missing:
        remedy = "check the path; `packbench report` writes it again from the stored runs"
        raise MissingFile(f"{missing.filename}: the file is not there\n  help: {remedy}") from None


def rows(path: Path) -> list[dict[str, Any]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        # A program's stderr may hold a NUL, which the reader of Python 3.10 refuses.
        lines = (line.replace("\0", "\N{REPLACEMENT CHARACTER}") for line in file)
        return [{column: cell(column, text) for column, text in row.items()} for row in csv.DictReader(lines)]


def cell(column: str, text: str) -> str | float | None:
    if not text:
        return None
    if column in TEXT_COLUMNS or not NUMBER.fullmatch(text):
        return GUARD.sub("", text)
    may_be_whole = column in WHOLE_COLUMNS or column.startswith("param.")
    return int(text) if may_be_whole and text.isdigit() else float(text)
