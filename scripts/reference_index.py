"""Writes results/reference/README.md, a list of the folders beside it with the finding that each one's files hold.

usage: python3 scripts/reference_index.py [--check]      --check writes nothing, and fails if the list is out of date.
"""

import argparse
import json
import re
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from reproduction import MARKS, REFERENCE, VERDICTS, Row, counted_as, firsts, rows

INDEX = REFERENCE / "README.md"
MOST_SOLVERS_NAMED = 3
QUANTITIES = {
    "best": "the printed best",
    "mean": "the printed mean",
    "occurrence": "the printed occurrence",
    "optimum": "the optimum",
    "best_known": "the table's best known value",
    "best_known_density": "the table's best known density",
}

OPENING = """\
# Reference results

`scripts/reference_index.py` writes this list from the files in each folder, and `snapshot.py` and `keep.py` call it.

## Experiments

Each folder is a snapshot of an experiment: its tables, verdicts and main charts, without the runs. Its `about.json`
names the experiment file and the processor. [What reproduces](../../docs/reproduction.md) gives the evidence, the
caveats and the likely reasons, so read it before you quote a finding.

- "matches 8; worse 2" counts published values by how ours [stands to them](../../docs/verdicts.md). Where `better` or
  `worse` rests on a test, it must also pass Holm's correction. `verdicts.csv` names each value's source.
- A best known value is that of our copy of a table, which may be out of date.
- A published table "holds" under [a reading](../../docs/readings.md) if our values match it or are better.
- A mean rank, where 1 is best, and a count of runs that reached a target are no tests."""


def text(words: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|])", r"\\\1", " ".join(words.split()))


def of_readings(readings: list[Row]) -> list[str]:
    return [f'"{subject}" {row["summary"]}{MARKS[row["reconstruction"]]}.' for subject, row in firsts(readings).items()]


def of_claims(claims: list[Row]) -> list[str]:
    def caveat(row: Row) -> str:
        return f" Chosen after seeing results: {row['post_hoc']}." if row.get("post_hoc") else ""

    judged = [row for row in claims if row["verdict"] != "not comparable"]
    return [f'"{row["claim"]}": {row["finding"]}.{caveat(row)}' for row in judged]


def of_verdicts(verdicts: list[Row], alpha: float) -> list[str]:
    """A few solvers are counted apart, since one may be another's rival."""
    judged = [row for row in verdicts if row["verdict"] != "not comparable"]
    solvers = len({row["solver"] for row in judged})
    counts: dict[str, Counter[str]] = {}
    for row in judged:
        who = row["solver"] if solvers <= MOST_SOLVERS_NAMED else "All solvers"
        what = QUANTITIES.get(row["quantity"], f"the printed {row['quantity']}")
        subject = f"{who} against {what}{MARKS[row['reconstruction']]}"
        counts.setdefault(subject, Counter())[counted_as(row, alpha)] += 1
    return [
        f"{subject}: {'; '.join(f'{verdict} {count[verdict]}' for verdict in VERDICTS if count[verdict])}."
        for subject, count in counts.items()
    ]


def of_ranks(about: dict[str, Any]) -> list[str]:
    ranks = sorted(about.get("mean_ranks", {}).items(), key=lambda pair: pair[1])
    if len(ranks) < 2:
        return []
    leaders = "; ".join(f"{solver} {rank:.2f}" for solver, rank in ranks[:MOST_SOLVERS_NAMED])
    others = f"; and {len(ranks) - MOST_SOLVERS_NAMED} more" if len(ranks) > MOST_SOLVERS_NAMED else ""
    return [f"Mean ranks, by {about['ranked_by']}: {leaders}{others}."]


def of_targets(summary: list[Row]) -> list[str]:
    reached: Counter[str] = Counter()
    runs: Counter[str] = Counter()
    for row in summary:
        if row.get("successes"):
            reached[row["solver"]] += int(row["successes"])
            runs[row["solver"]] += int(row["runs"])
    counts = "; ".join(f"{solver} in {reached[solver]:,} of {runs[solver]:,} runs" for solver in runs)
    return [f"The target was reached by {counts}."] if counts else []


def finding(folder: Path, about: dict[str, Any]) -> list[str]:
    """Ranks and targets stand in where an experiment makes no claim."""
    if readings := rows(folder / "readings.csv"):
        return of_readings(readings)
    headline = of_claims(rows(folder / "claims.csv")) or of_ranks(about) + of_targets(rows(folder / "summary.csv"))
    published = of_verdicts(rows(folder / "verdicts.csv"), about["alpha"])
    return headline + published or ["No verdict. Its table has the values."]


def snapshot_row(folder: Path) -> str:
    about = json.loads((folder / "about.json").read_text(encoding="utf-8"))
    sentences = finding(folder, about)
    if about["shortfalls"]:
        sentences.append(f"It is less than the experiment asks for: {' '.join(about['shortfalls'])}")
    link = f"[{text(folder.name)}]({folder.name}/table.md)"
    return f"| {link} | {text(about['title'])} | {'<br>'.join(map(text, sentences))} |"


def layouts_row(folder: Path) -> str:
    title = (folder / "README.md").read_text(encoding="utf-8").splitlines()[0].removeprefix("# ")
    certificates = sum("bound" in json.loads(file.read_text(encoding="utf-8")) for file in folder.glob("*.json"))
    return f"| [{text(folder.name)}]({folder.name}/README.md) | {title} | {certificates} |"


def index() -> str:
    def natural(folder: Path) -> list[str]:
        return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", folder.name)]

    folders = sorted((path for path in REFERENCE.iterdir() if path.is_dir() and any(path.iterdir())), key=natural)
    snapshots = [folder for folder in folders if (folder / "about.json").exists()]
    layouts = [folder for folder in folders if folder not in snapshots]
    if unknown := [folder.name for folder in layouts if not (folder / "README.md").exists()]:
        sys.exit(f"results/reference/{unknown[0]} has no about.json and no README.md; make it again, or remove it")
    parts = [
        OPENING,
        "\n".join(["| Folder | Experiment | Finding |", "|---|---|---|", *map(snapshot_row, snapshots)]),
        "## Proved layouts",
        "These beat the best value we know of, and each has a [certificate](../../docs/certificates.md). A folder's\n"
        "README says which table they are held against, and of what date.",
        "\n".join(["| Folder | Holds | Certificates |", "|---|---|--:|", *map(layouts_row, layouts)]),
    ]
    return "\n\n".join(parts) + "\n"


def write_index() -> None:
    INDEX.write_text(index(), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    if not parser.parse_args().check:
        write_index()
    elif not INDEX.exists() or INDEX.read_text(encoding="utf-8") != index():
        sys.exit("results/reference/README.md is out of date; run python3 scripts/reference_index.py")


if __name__ == "__main__":
    main()
