"""Two-dimensional packing: instances, solvers, a verifier, experiments and statistics.

    instance = packbench.read_instance("shapes.toml")
    layout = packbench.solve(instance, seed=1, evaluations=10_000)
    value = packbench.verify(instance, layout)

It runs the code of the `packbench` command, so the same seed gives the same bits.
"""

from ._errors import Error, Infeasible, InputError, MissingFile, SolverFailed, Unsupported
from ._experiment import Results, read_results, run
from ._instance import Instance, read_instance
from ._layout import Layout, Picture, Placement, draw, verify
from ._native import VERSION, Arrangement
from ._own_solver import Budget, Run, Solver, solver
from ._solve import solve
from ._stats import stats

__version__ = VERSION

__all__ = [
    "Arrangement",
    "Budget",
    "Error",
    "Infeasible",
    "InputError",
    "Instance",
    "Layout",
    "MissingFile",
    "Picture",
    "Placement",
    "Results",
    "Run",
    "Solver",
    "SolverFailed",
    "Unsupported",
    "draw",
    "read_instance",
    "read_results",
    "run",
    "solve",
    "solver",
    "stats",
    "verify",
]
