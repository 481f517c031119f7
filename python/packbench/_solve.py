"""One run of a built-in solver."""

import json
from collections.abc import Mapping
from typing import Any

from ._instance import Instance, problem_of
from ._layout import Layout, verify
from ._values import options, plain


def solve(
    instance: Instance,
    solver: str = "squeeze",
    *,
    seed: int = 1,
    evaluations: float | None = None,
    seconds: float | None = None,
    cpu_seconds: float | None = None,
    target: float | None = None,
    params: Mapping[str, Any] | None = None,
) -> Layout:
    """Packs the instance, as `packbench solve` does. `packbench list` shows the solvers and their `params`.

    The run stops at the first limit that it meets, or at the `target`. With no limit, the solver's default holds.
    It raises `Infeasible` or `SolverFailed` if it finds no feasible layout.
    """
    settings = plain(params or {}, "params")
    words = options(solver=solver, seed=seed, evaluations=evaluations, seconds=seconds, cpu_seconds=cpu_seconds)
    words += options(target=target, set=[f"{key}={json.dumps(value)}" for key, value in settings.items()])
    found = json.loads(problem_of(instance).solve(words))
    run = {key: found[key] for key in ("placements", "solver", "seed", "evaluations", "seconds")}
    return Layout(instance, verify(instance, found), **run)
