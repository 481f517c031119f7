"""Prints docs/reproduction.md, from the snapshots in results/reference/ and the reasons in its reasons.toml.

usage: python3 scripts/reproduction.py > docs/reproduction.md
"""

import csv
import json
import re
import textwrap
import tomllib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "results/reference"
VERDICTS = ("matches", "better", "worse", "ahead, untested", "behind, untested", "inconclusive", "not comparable")

OPENING = """\
# What reproduces

Each table and claim of the five papers, against our runs. `better` and `worse` say how ours stands to the paper;
[verdicts](verdicts.md) has the rules. They count only values that pass Holm's correction across a solver's instances.
Times from other hardware are never compared, and are left out of the counts.

This page is generated from the snapshots in [results/reference](../results/reference), which have every value. To make
both again:

```sh
scripts/reproduce.sh --allow-commands    # resumable; --quick takes a few minutes
python3 scripts/snapshot.py
python3 scripts/reproduction.py > docs/reproduction.md
```

Without `--allow-commands`, the experiments that start [other solvers](other-solvers.md) are only checked.
All of it takes about 2.6 hours of processor time. Where a clock ends a run, its value depends on the machine. We cap
the runs on Cassioli and Locatelli's regions, mostly below their limit: see [the caps](papers/cassioli.md)."""


def rows(file: Path) -> list[dict[str, str]]:
    if not file.exists():
        return []
    with file.open(encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def table(header: list[str], lines: list[list[str]]) -> list[str]:
    def line(cells: list[str]) -> str:
        return "| " + " | ".join(re.sub(r"([|*_<])", r"\\\1", cell) for cell in cells) + " |"

    return ["\n".join([line(header), "|---" * len(header) + "|", *map(line, lines)])] if lines else []


def counted_as(row: dict[str, str], alpha: float) -> str:
    if row["verdict"] in ("better", "worse") and float(row.get("holm_p") or 0) > alpha:
        return "inconclusive"
    return next((word for word in VERDICTS if row.get("finding", "").startswith(word)), row["verdict"])


def verdict_table(folder: Path, alpha: float) -> list[str]:
    marks = {"true": ", for our reconstruction", "false": ""}
    counts = Counter(
        (row["quantity"] + marks[row["reconstruction"]], counted_as(row, alpha))
        for row in rows(folder / "verdicts.csv")
    )
    judged = sorted({quantity for quantity, verdict in counts if verdict != "not comparable"})
    used = [verdict for verdict in VERDICTS if any(counts[one, verdict] for one in judged)]
    return table(
        ["Published", *used], [[one, *(str(counts[one, verdict] or "") for verdict in used)] for one in judged]
    )


def claim_table(folder: Path) -> list[str]:
    marks = {"true": " for our reconstruction", "false": ""}
    claims = [
        [row["claim"], row.get("finding") or row["verdict"] + marks[row["reconstruction"]], row["evidence"]]
        for row in rows(folder / "claims.csv")
    ]
    return table(["Claim", "Verdict", "Evidence"], claims)


def is_uncalibrated(folder: Path) -> bool:
    """Snapshots by version 0.1.0 have no column `finding`."""
    return any("finding" not in row for name in ("verdicts.csv", "claims.csv") for row in rows(folder / name))


def section(name: str, reason: str) -> list[str]:
    folder = REFERENCE / name
    if not folder.exists():
        return [f"### {name}", "This experiment has no snapshot yet."]
    about = json.loads((folder / "about.json").read_text(encoding="utf-8"))
    size = " ".join(about["shortfalls"]) or f"All {about['runs']:,} runs."
    if is_uncalibrated(folder):
        size += " Judged by the rules of version 0.1.0, which take a printed figure to have no noise of its own."
    source = f"`{about['experiment']}`; [table](../results/reference/{name}/table.md). {size}"
    text = [
        textwrap.fill(" ".join(part.split()), 120, break_long_words=False, break_on_hyphens=False)
        for part in (source, reason)
        if part
    ]
    return [f"### {about['title']}", *text, *verdict_table(folder, about.get("alpha", 0.05)), *claim_table(folder)]


def main() -> None:
    parts = [OPENING]
    for heading, reasons in tomllib.loads((REFERENCE / "reasons.toml").read_text(encoding="utf-8")).items():
        parts.append(f"## {heading}")
        for name, reason in reasons.items():
            parts += section(name, reason)
    print("\n\n".join(parts))


if __name__ == "__main__":
    main()
