"""Holds `packbench tune` against irace, Optuna's TPE and random search, and prints the table of docs/tuning.md.

usage: python3 scripts/compare_tuners.py OUT [--repeats 10] [--first-seed 1] [--tuners NAME...] [--solvers NAME...]

Needs R with irace, `pip install optuna scipy`, and PACKBENCH if packbench is not on the path. OUT keeps each finished
tuning, so the same command resumes.
"""

import argparse
import csv
import json
import math
import os
import subprocess
import sys
import tempfile
import tomllib
import warnings
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

import optuna
from scipy.stats import mannwhitneyu

EXAMPLES = Path(__file__).resolve().parent.parent / "examples/tuning"
sys.path.insert(0, str(EXAMPLES))
import with_optuna  # noqa: E402

Values = dict[str, Any]

PACKBENCH = os.environ.get("PACKBENCH", "packbench")
# No tuner meets the seeds of an experiment with this seed.
JUDGING_SEED = 1_000_003
JUDGING_RUNS = 10
IRACE = """
library(irace)
arguments <- commandArgs(TRUE)
scenario <- defaultScenario(list(targetRunner = arguments[1], trainInstancesDir = arguments[2], logFile = "",
    maxExperiments = as.integer(arguments[3]), seed = as.integer(arguments[4]), configurationsFile = "start.txt"))
elites <- irace(scenario, readParameters("parameters.txt"))
write.csv(removeConfigurationsMetaData(elites[1, ]), "best.csv", row.names = FALSE)
"""


def packbench(*arguments: object) -> str:
    return subprocess.run([PACKBENCH, *map(str, arguments)], check=True, capture_output=True, text=True).stdout


@dataclass
class Scenario:
    """An example experiment, with its instances as files."""

    file: Path
    folder: Path

    def __post_init__(self) -> None:
        self.experiment = tomllib.loads(self.file.read_text())
        self.solver = self.experiment["solvers"][0]["name"]
        self.ranges = self.experiment["solvers"][0]["tune"]
        for source in self.experiment["generated"]:
            for seed in source["grid"]["seed"]:
                name = source["name"].format(seed=seed)
                path = self.folder / name.split("-")[0] / f"{name}.toml"
                if not path.exists():
                    settings = [f"--set={key}={value}" for key, value in (source["params"] | {"seed": seed}).items()]
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_text(packbench("generate", source["generator"], "--name", name, *settings))
        self.training = sorted((self.folder / "train").iterdir())
        self.maximize = tomllib.loads(self.training[0].read_text())["objective"].startswith("max")

    def start(self) -> Values:
        """Where `packbench tune` starts, and so the others too: the fixed defaults, or else the middle of the range."""
        line = packbench("run", self.bare("start.toml", {"defaults": {}}), "--dry-run").splitlines()[1]
        defaults = dict(word.rstrip(",").split("=") for word in line.split() if "=" in word)
        start: Values = {}
        for name, span in self.ranges.items():
            if "choices" in span:
                start[name] = defaults.get(name, span["choices"][0])
            else:
                middle = math.sqrt(span["min"] * span["max"]) if span.get("log") else (span["min"] + span["max"]) / 2
                number = float(defaults.get(name, middle))
                start[name] = round(number) if with_optuna.is_whole(span) else number
        return start

    def bare(self, name: str, variants: dict[str, Values]) -> Path:
        """An experiment that runs these variants on the test instances."""
        lines = [f"seed = {JUDGING_SEED}", f"runs = {JUDGING_RUNS}", "instances = 'test/*.toml'"]
        lines.append(f"budget.evaluations = {self.experiment['budget']['evaluations']}")
        for label, values in variants.items():
            lines += ["[[solvers]]", f"name = '{self.solver}'", f"label = '{label}'"]
            lines += [f"params.{key} = {json.dumps(value)}" for key, value in values.items()]
        (self.folder / name).write_text("\n".join(lines) + "\n")
        return self.folder / name


def by_packbench(scenario: Scenario, seed: int, scratch: Path) -> Values:
    packbench("tune", scenario.file, "--seed", seed, "--jobs", 1, "--out", scratch)
    return dict(json.loads((scratch / "tuned.json").read_text())[scenario.solver])


def by_irace(scenario: Scenario, seed: int, scratch: Path) -> Values:
    lines = [f'solver "--solver=" c ("{scenario.solver}")']
    lines.append(f'evaluations "--evaluations=" c ({scenario.experiment["budget"]["evaluations"]})')
    for name, span in scenario.ranges.items():
        if "choices" in span:
            lines.append(f'{name} "--set={name}=" c ({", ".join(map(json.dumps, span["choices"]))})')
        else:
            kind = ("i" if with_optuna.is_whole(span) else "r") + (",log" if span.get("log") else "")
            lines.append(f'{name} "--set={name}=" {kind} ({span["min"]}, {span["max"]})')
    (scratch / "parameters.txt").write_text("\n".join(lines) + "\n")
    start = scenario.start()
    (scratch / "start.txt").write_text(" ".join(start) + "\n" + " ".join(map(json.dumps, start.values())) + "\n")
    (scratch / "tune.R").write_text(IRACE)
    arguments = [
        EXAMPLES / "irace/target-runner",
        scenario.folder / "train",
        scenario.experiment["tuning"]["runs"],
        seed,
    ]
    environment = os.environ | {"SIGN": "-" if scenario.maximize else ""}
    command = ["Rscript", "tune.R", *map(str, arguments)]
    subprocess.run(command, cwd=scratch, env=environment, check=True, stdout=subprocess.DEVNULL)
    [best] = csv.DictReader((scratch / "best.csv").read_text().splitlines())
    return {name: best[name] if "choices" in span else float(best[name]) for name, span in scenario.ranges.items()}


def by_study(scenario: Scenario, seed: int, study: optuna.Study) -> Values:
    study.enqueue_trial(scenario.start())
    return dict(with_optuna.tune(scenario.experiment, scenario.training, scenario.maximize, seed, study))


def by_optuna(scenario: Scenario, seed: int, _: Path) -> Values:
    return by_study(scenario, seed, with_optuna.tpe_study(seed))


def by_random_search(scenario: Scenario, seed: int, _: Path) -> Values:
    sampler, pruner = optuna.samplers.RandomSampler(seed), optuna.pruners.NopPruner()
    return by_study(scenario, seed, optuna.create_study(sampler=sampler, pruner=pruner))


TUNERS = {"packbench": by_packbench, "irace": by_irace, "optuna": by_optuna, "random": by_random_search}


def tuned(scenario: Scenario, tuner: str, seed: int) -> Values:
    path = scenario.folder / f"{tuner}-{seed}.json"
    if not path.exists():
        print(f"{scenario.solver}: {tuner}, seed {seed}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as scratch:
            path.write_text(json.dumps(TUNERS[tuner](scenario, seed, Path(scratch))))
    return dict(json.loads(path.read_text()))


def shortfalls(scenario: Scenario, variants: dict[str, Values]) -> dict[str, float]:
    """Each variant's mean percent behind the best run on a test instance. A failed run counts as the worst there."""
    out = scenario.folder / "judged"
    packbench("run", scenario.bare("judge.toml", variants), "--out", out, "--jobs", 1, "--no-report")
    runs: dict[int, list[tuple[str, float | None]]] = defaultdict(list)
    manifest = json.loads((out / "manifest.json").read_text())["experiment"]
    outcomes = defaultdict(list)
    for line in (out / "journal.jsonl").read_text().splitlines():
        record = json.loads(line)["record"]
        outcomes[record["fingerprint"]].append(record["outcome"]["value"])
    for cell in manifest["cells"]:
        label = manifest["solvers"][cell["solver"]]["label"]
        runs[cell["instance"]] += [(label, value) for value in outcomes[cell["fingerprint"]]]
    percents = defaultdict(list)
    for own in runs.values():
        worst, *_, best = sorted((value for _, value in own if value is not None), reverse=not scenario.maximize)
        for label, value in own:
            percents[label].append(100 * abs((worst if value is None else value) - best) / best)
    return {label: fmean(percents[label]) for label in variants}


def row(scenario: Scenario, tuners: list[str], seeds: range) -> list[str]:
    variants = {f"{tuner} {seed}": tuned(scenario, tuner, seed) for tuner in tuners for seed in seeds}
    scores = shortfalls(scenario, variants | {"defaults": {}})
    samples = [[scores[f"{tuner} {seed}"] for seed in seeds] for tuner in tuners]
    cells = [f"{fmean(sample):.2f} ± {stdev(sample):.2f}" for sample in samples]
    tests = [f" (p = {mannwhitneyu(samples[0], sample).pvalue:.2g})" for sample in samples[1:]]
    return [f"`{scenario.solver}`", f"{scores['defaults']:.2f}", *map(str.__add__, cells, ["", *tests])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("--repeats", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--tuners", nargs="+", choices=TUNERS, default=list(TUNERS))
    parser.add_argument("--solvers", nargs="+", default=sorted(file.stem for file in EXAMPLES.glob("*.toml")))
    options = parser.parse_args()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
    seeds = range(options.first_seed, options.first_seed + options.repeats)
    print("| " + " | ".join(["Solver", "Defaults", *options.tuners]) + " |\n|---|" + "--:|" * (len(options.tuners) + 1))
    for solver in options.solvers:
        scenario = Scenario(EXAMPLES / f"{solver}.toml", options.out.resolve() / solver)
        print("| " + " | ".join(row(scenario, options.tuners, seeds)) + " |", flush=True)


if __name__ == "__main__":
    main()
