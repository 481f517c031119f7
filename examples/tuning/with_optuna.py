"""Tunes a built-in solver with Optuna's TPE, and prints the parameters as JSON.

usage: python3 with_optuna.py EXPERIMENT.toml INSTANCE.toml... [--maximize] [--seed S]

The experiment gives the first solver's `tune` and `params`, the evaluations and `tuning.runs`. Write the ends of a real
range with a decimal point. Needs `pip install optuna scipy`. PACKBENCH names the binary, if it is not on the path.
"""

import argparse
import json
import os
import random
import subprocess
import tomllib
from pathlib import Path
from statistics import fmean
from typing import Any

import optuna

Values = dict[str, Any]

# Optuna needs a finite cost for a failed run. Keep it well above any real one.
FAILURE = 1e9


def cost(experiment: Values, instance: Path, seed: int, values: Values, maximize: bool) -> float:
    solver = experiment["solvers"][0]
    command = [os.environ.get("PACKBENCH", "packbench"), "solve", str(instance), f"--solver={solver['name']}"]
    command += [f"--seed={seed}", f"--evaluations={experiment['budget']['evaluations']}"]
    command += [f"--set={key}={json.dumps(value)}" for key, value in (solver.get("params", {}) | values).items()]
    run = subprocess.run(command, capture_output=True, text=True)
    if run.returncode == 1:
        return FAILURE
    if run.returncode != 0:
        raise SystemExit(run.stderr)
    return float(json.loads(run.stdout)["value"]) * (-1 if maximize else 1)


def is_whole(span: Values) -> bool:
    return isinstance(span["min"], int) and isinstance(span["max"], int)


def suggest(trial: optuna.Trial, name: str, span: Values) -> Any:
    if "choices" in span:
        return trial.suggest_categorical(name, span["choices"])
    draw = trial.suggest_int if is_whole(span) else trial.suggest_float
    return draw(name, span["min"], span["max"], log=span.get("log", False))


def tune(experiment: Values, instances: list[Path], maximize: bool, seed: int, study: optuna.Study) -> Values:
    """A trial takes the instances in a random order, until the study's pruner ends it or the runs are spent."""
    generator, runs_left = random.Random(seed), experiment["tuning"]["runs"]
    seeds = [generator.getrandbits(48) for _ in instances]
    best_costs: dict[int, float] = {}
    best_values: Values = {}
    while runs_left > 0:
        trial = study.ask()
        values = {name: suggest(trial, name, span) for name, span in experiment["solvers"][0]["tune"].items()}
        costs: dict[int, float] = {}
        for index in generator.sample(range(len(instances)), len(instances))[:runs_left]:
            costs[index] = cost(experiment, instances[index], seeds[index], values, maximize)
            trial.report(costs[index], index)
            if best_costs and trial.should_prune():
                break
        runs_left -= len(costs)
        estimate = fmean(costs.values())
        if best_costs and len(costs) < len(instances):
            # Held against the best trial on the same instances, so that easy ones do not flatter it.
            estimate = fmean(best_costs.values()) + fmean(costs[index] - best_costs[index] for index in costs)
        elif not best_costs or estimate < fmean(best_costs.values()):
            best_costs, best_values = costs, values
        study.tell(trial, estimate)
    return best_values


def tpe_study(seed: int) -> optuna.Study:
    sampler, pruner = optuna.samplers.TPESampler(seed=seed), optuna.pruners.WilcoxonPruner(p_threshold=0.1)
    return optuna.create_study(sampler=sampler, pruner=pruner)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("experiment", type=Path)
    parser.add_argument("instances", type=Path, nargs="+")
    parser.add_argument("--maximize", action="store_true")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    experiment = tomllib.loads(options.experiment.read_text())
    print(json.dumps(tune(experiment, options.instances, options.maximize, options.seed, tpe_study(options.seed))))


if __name__ == "__main__":
    main()
