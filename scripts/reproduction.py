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
VERDICTS = ("matches", "better", "worse", "inconclusive", "not comparable")

OPENING = """\
# What reproduces

Each table and claim of the five papers, against our runs. `better` and `worse` say how ours stands to the paper;
[verdicts](verdicts.md) has the rules. Times from other hardware are never compared, and are left out of the counts.

This page is generated from the snapshots in [results/reference](../results/reference), which have every value. To make
both again:

```sh
scripts/reproduce.sh --allow-commands    # resumable; --quick takes a few minutes
python3 scripts/snapshot.py
python3 scripts/reproduction.py > docs/reproduction.md
```

Without `--allow-commands`, the six experiments that start [PackingSolver or SCIP](other-solvers.md) are only checked.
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


def verdict_table(folder: Path) -> list[str]:
    counts = Counter((row["quantity"], row["verdict"]) for row in rows(folder / "verdicts.csv"))
    judged = sorted({quantity for quantity, verdict in counts if verdict != "not comparable"})
    return table(
        ["Published", *VERDICTS], [[one, *(str(counts[one, verdict] or "") for verdict in VERDICTS)] for one in judged]
    )


def claim_table(folder: Path) -> list[str]:
    marks = {"true": " (with a reconstruction)", "false": ""}
    claims = [
        [row["claim"], row["verdict"] + marks[row["reconstruction"]], row["evidence"]]
        for row in rows(folder / "claims.csv")
    ]
    return table(["Claim", "Verdict", "Evidence"], claims)


def section(name: str, reason: str) -> list[str]:
    folder = REFERENCE / name
    about = json.loads((folder / "about.json").read_text(encoding="utf-8"))
    size = " ".join(about["shortfalls"]) or f"All {about['runs']:,} runs."
    source = f"`{about['experiment']}`; [table](../results/reference/{name}/table.md). {size}"
    text = [
        textwrap.fill(" ".join(part.split()), 120, break_long_words=False, break_on_hyphens=False)
        for part in (source, reason)
        if part
    ]
    return [f"### {about['title']}", *text, *verdict_table(folder), *claim_table(folder)]


def main() -> None:
    parts = [OPENING]
    for heading, reasons in tomllib.loads((REFERENCE / "reasons.toml").read_text(encoding="utf-8")).items():
        parts.append(f"## {heading}")
        for name, reason in reasons.items():
            parts += section(name, reason)
    print("\n\n".join(parts))


if __name__ == "__main__":
    main()
