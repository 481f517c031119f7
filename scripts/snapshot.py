"""Makes the small snapshots in results/reference/ from the folders that scripts/reproduce.sh wrote.

usage: python3 scripts/snapshot.py [RESULTS]      RESULTS is results/full by default. PACKBENCH names the binary.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from reference_index import write_index

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "results/reference"
KEPT = ("summary.csv", "table.md", "verdicts.csv", "claims.csv", "readings.csv")
MOST_CHARTS = 4
LARGEST_CHART = 150_000
OF_ONE_INSTANCE = ("distribution--", "time-to-target--")
OF_BUDGETS = ("budgets-by-", "targets-reached-by-")
OF_RANKS = ("critical-difference", "pairs", "performance-profile", "scatter")

Table = dict[str, Any]


def manifest_in(folder: Path) -> Table:
    manifest: Table = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
    return manifest


def ranking_in(folder: Path) -> Table:
    file = folder / "stats.json"
    stats = json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    return {key: stats[key] for key in ("ranked_by", "mean_ranks")} if stats.get("instances") else {}


def full_plan(experiment: Path) -> Table:
    """What the file asks for. The last of a million shards has no runs, so only the manifest is written."""
    packbench = os.environ.get("PACKBENCH", str(ROOT / "target/release/packbench"))
    with tempfile.TemporaryDirectory() as folder:
        options = ["--shard", "1000001/1000001", "--no-report", "--allow-commands", "--out", folder]
        subprocess.run([packbench, "run", experiment, *options], check=True, stderr=subprocess.DEVNULL)
        plan: Table = manifest_in(Path(folder))["experiment"]
    return plan


def cells(plan: Table) -> dict[tuple[str, str], Table]:
    return {
        (plan["instances"][cell["instance"]]["name"], plan["solvers"][cell["solver"]]["label"]): cell
        for cell in plan["cells"]
    }


def in_words(budget: Table) -> str:
    units = {"evaluations": "evaluations", "seconds": "s", "cpu_seconds": "s of CPU time"}
    return " or ".join(f"{budget[key]:,g} {unit}" for key, unit in units.items() if budget.get(key)) or "its own rule"


def shortfalls(stored: Table, full: Table, runs: int) -> list[str]:
    """Each way in which the stored runs are less than the file asks for."""
    have, want = cells(stored), cells(full)
    planned = sum(cell["runs"] for cell in want.values())
    said = [f"{runs:,} of the file's {planned:,} runs."] if runs < planned else []
    if len(stored["instances"]) < len(full["instances"]):
        said.append(f"{len(stored['instances'])} of its {len(full['instances'])} instances.")
    pairs = [(cell, want[key]) for key, cell in have.items() if key in want]
    caps = {(in_words(ours["budget"]), in_words(asked["budget"])) for ours, asked in pairs}
    said += [f"Stopped by {ours}, not by {asked}." for ours, asked in sorted(caps) if ours != asked]
    if len(pairs) < len(have) or any(ours["target"] != asked["target"] for ours, asked in pairs):
        said.append("Some labels or targets differ from the file's.")
    return said


def main_charts(folder: Path, instances: int) -> list[Path]:
    """Those about the whole experiment, or else about several budgets. Ranks over one instance say nothing."""
    charts = sorted(chart for chart in folder.glob("charts/*.svg") if chart.stat().st_size <= LARGEST_CHART)
    left_out = ("convergence",) + (OF_ONE_INSTANCE if instances > 1 else OF_RANKS)
    kept = [chart for chart in charts if not chart.name.startswith(left_out)]
    return ([chart for chart in kept if not chart.name.startswith(OF_BUDGETS)] or kept)[:MOST_CHARTS]


def snapshot(experiment: Path, folder: Path, target: Path) -> None:
    manifest = manifest_in(folder)
    with (folder / "runs.csv").open(encoding="utf-8") as rows:
        runs = sum(1 for _ in rows) - 1
    about = {
        "title": manifest["experiment"]["title"],
        "experiment": experiment.relative_to(ROOT).as_posix(),
        "runs": runs,
        "shortfalls": shortfalls(manifest["experiment"], full_plan(experiment), runs),
        "alpha": manifest["experiment"]["statistics"]["alpha"],
        "cpu": manifest["cpu"],
        "compiler": manifest["compiler"],
    } | ranking_in(folder)
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    charts = main_charts(folder, len(manifest["experiment"]["instances"]))
    for file in [folder / name for name in KEPT if (folder / name).exists()] + charts:
        shutil.copyfile(file, target / file.name)
    (target / "about.json").write_text(json.dumps(about, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")


def main() -> None:
    results = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "results/full"
    for experiment in sorted(ROOT.glob("experiments/**/*.toml")):
        name = "-".join(experiment.relative_to(ROOT / "experiments").with_suffix("").parts)
        if (results / name / "runs.csv").exists():
            snapshot(experiment, results / name, REFERENCE / name)
        else:
            print(f"{name} has no results in {results}; its snapshot stays as it is", file=sys.stderr)
    write_index()


if __name__ == "__main__":
    main()
