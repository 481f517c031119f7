"""Prints docs/reproduction.md, from the snapshots in results/reference/ and the reasons in its reasons.toml.

usage: python3 scripts/reproduction.py > docs/reproduction.md
"""

import csv
import json
import re
import sys
import textwrap
import tomllib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "results/reference"
VERDICTS = ("matches", "better", "worse", "ahead, untested", "behind, untested", "inconclusive", "not comparable")
MARKS = {"true": ", for our reconstruction", "false": ""}

Row = dict[str, str]

OPENING = """\
# What reproduces

Each table and claim of the five papers, against our runs. `better` and `worse` say how ours stands to the paper;
[verdicts](verdicts.md) has the rules. They count only values that pass Holm's correction across a solver's instances.
Only a table of readings counts each value uncorrected, in its evidence; its verdict is corrected.
Times from other hardware are never compared, and are left out of the counts. Each paper's section starts with the
method [as the paper words it](readings.md). The other experiments use our defaults, which may depart from it.

This page is generated from the snapshots in [results/reference](../results/reference), which have every value. To make
both again:

```sh
scripts/reproduce.sh --allow-commands    # resumable; --quick takes a few minutes
python3 scripts/snapshot.py
python3 scripts/reproduction.py > docs/reproduction.md
```

Without `--allow-commands`, the experiments that start [other solvers](other-solvers.md) are only checked.
All of it takes about 5 hours of processor time. Where a clock ends a run, its value depends on the machine. We cap
the runs on Cassioli and Locatelli's regions, mostly below their limit: see [the caps](papers/cassioli.md)."""


def rows(file: Path) -> list[Row]:
    if not file.exists():
        return []
    with file.open(encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def table(header: list[str], lines: list[list[str]]) -> list[str]:
    def line(cells: list[str]) -> str:
        return "| " + " | ".join(re.sub(r"([|*_<])", r"\\\1", cell) for cell in cells) + " |"

    return ["\n".join([line(header), "|---" * len(header) + "|", *map(line, lines)])] if lines else []


def counted_as(row: Row, alpha: float) -> str:
    if row["verdict"] in ("better", "worse") and float(row.get("holm_p") or 0) > alpha:
        return "inconclusive"
    return next((word for word in VERDICTS if row.get("finding", "").startswith(word)), row["verdict"])


def verdict_table(verdicts: list[Row], alpha: float) -> list[str]:
    counts = Counter((row["quantity"] + MARKS[row["reconstruction"]], counted_as(row, alpha)) for row in verdicts)
    judged = sorted({quantity for quantity, verdict in counts if verdict != "not comparable"})
    used = [verdict for verdict in VERDICTS if any(counts[one, verdict] for one in judged)]
    lines = [[one, *(str(counts[one, verdict] or "") for verdict in used)] for one in judged]
    return table(["Published", *used], lines)


def claim_table(claims: list[Row]) -> list[str]:
    return table(["Claim", "Verdict", "Evidence"], [[row["claim"], row["finding"], row["evidence"]] for row in claims])


def firsts(readings: list[Row]) -> dict[str, Row]:
    """The row of the first reading, for each claim and published table."""
    found: dict[str, Row] = {}
    for row in readings:
        found.setdefault(row["subject"], row)
    return found


def reading_table(readings: list[Row]) -> list[str]:
    """A row for each claim and published table, with the verdict under the first reading and the count over all."""
    lines = [
        [subject, row["verdict"] + MARKS[row["reconstruction"]], row["evidence"], row["summary"], row["decided_by"]]
        for subject, row in firsts(readings).items()
    ]
    first = readings[0]["reading"]
    return table(["Claim or table", f"Under {first}", "Evidence", "Over all readings", "Decided by"], lines)


def judgements(folder: Path, alpha: float) -> list[str]:
    if readings := rows(folder / "readings.csv"):
        return reading_table(readings)
    return [*verdict_table(rows(folder / "verdicts.csv"), alpha), *claim_table(rows(folder / "claims.csv"))]


def section(name: str, reason: str) -> list[str]:
    folder = REFERENCE / name
    if not folder.exists():
        return [f"### {name}", "This experiment has no snapshot yet."]
    about = json.loads((folder / "about.json").read_text(encoding="utf-8"))
    size = " ".join(about["shortfalls"]) or f"All {about['runs']:,} runs."
    source = f"`{about['experiment']}`; [table](../results/reference/{name}/table.md). {size}"
    text = [
        textwrap.fill(" ".join(part.split()), 120, break_long_words=False, break_on_hyphens=False)
        for part in (source, reason)
        if part
    ]
    return [f"### {about['title']}", *text, *judgements(folder, about["alpha"])]


def main() -> None:
    groups = tomllib.loads((REFERENCE / "reasons.toml").read_text(encoding="utf-8"))
    named = {name for reasons in groups.values() for name in reasons}
    if unnamed := sorted({about.parent.name for about in REFERENCE.glob("*/about.json")} - named):
        sys.exit(f"results/reference/reasons.toml has no entry for {', '.join(unnamed)}; add one, even if empty")
    parts = [OPENING]
    for heading, reasons in groups.items():
        parts.append(f"## {heading}")
        for name, reason in reasons.items():
            parts += section(name, reason)
    print("\n\n".join(parts))


if __name__ == "__main__":
    main()
