"""One run of a built-in solver."""

import json
from collections.abc import Mapping
from typing import Any

from ._instance import Instance, problem_of
from ._layout import AnyLayout, Layout, layout_of, placements_json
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
    start: AnyLayout | None = None,
    jobs: int = 1,
) -> Layout:
    """Packs the instance, as `packbench solve` does. `packbench list` shows the solvers and their `params`.

    The run stops at the first limit that it meets, or at the `target`. With no limit, the solver's default holds.
    `start` is a layout to go on from. `jobs` runs share the budget, side by side, and the best layout is kept.
    It raises `Infeasible` or `SolverFailed` if it finds no feasible layout.
    """
    settings = plain(params or {}, "params")
    words = options(solver=solver, seed=seed, evaluations=evaluations, seconds=seconds, cpu_seconds=cpu_seconds)
    words += options(target=target, jobs=jobs, set=[f"{key}={json.dumps(value)}" for key, value in settings.items()])
    return layout_of(instance, problem_of(instance).solve(words, None if start is None else placements_json(start)))
