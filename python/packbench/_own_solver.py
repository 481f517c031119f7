"""A solver that is one Python function, and the protocol by which packbench runs it as a program."""

import json
import math
import os
import random
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from ._errors import Infeasible, SolverFailed, Unsupported
from ._instance import Instance, from_json
from ._layout import AnyLayout, Layout, layout_of, placements_json
from ._values import plain

# The exit status by which a program declines an instance.
UNSUPPORTED = 3
# packbench ends the program without warning, and keeps the last count of evaluations that it was told.
SECONDS_BETWEEN_REPORTS = 0.01
# Kept back from the time budget, so that what the function returns still counts.
SECONDS_TO_RETURN = 0.05


@dataclass(frozen=True)
class Budget:
    """The limits of a run, each None where there is none. `Run.spend` keeps to them."""

    evaluations: int | None = None
    seconds: float | None = None
    cpu_seconds: float | None = None


class Cutoff:
    """When packbench ceases to take layouts. Its clocks began before Python did."""

    def __init__(self, unix_time: float | None, cpu_seconds: float | None) -> None:
        self._deadline = math.inf if unix_time is None else time.monotonic() + unix_time - time.time()
        # A launcher's children count too.
        used = os.times().children_user + os.times().children_system
        self._cpu_deadline = None if cpu_seconds is None else cpu_seconds - used
        self._left = -math.inf
        self._is_near = False

    def is_near(self) -> bool:
        """Whether as long again as since the last call would leave no time to return. Once true, it stays so."""
        left = self._deadline - time.monotonic()
        if self._cpu_deadline is not None:
            left = min(left, self._cpu_deadline - time.process_time())
        step, self._left = self._left - left if left < self._left else 0.0, left
        self._is_near = self._is_near or left < step + SECONDS_TO_RETURN
        return self._is_near


class Run:
    """What a solver of your own is given.

    `instance` is what to pack, and `budget` its limits. `random` is a `random.Random` seeded with `seed`. Numbers
    and words put into the dict `measures` become columns of runs.csv.
    """

    def __init__(self, instance: Instance, seed: int, budget: Budget, send: Callable[[str], object]) -> None:
        self.instance, self.seed, self.budget = instance, seed, budget
        self.random = random.Random(seed)
        self.measures: dict[str, float | str] = {}
        self.evaluations = 0
        self._send = send
        self._started = self._reported = time.monotonic()
        self._deadline = self._started + (math.inf if budget.seconds is None else budget.seconds)
        self._cpu_deadline = None if budget.cpu_seconds is None else time.process_time() + budget.cpu_seconds
        self._cutoff: Cutoff | None = None
        self._best: tuple[float, str] | None = None
        self._first_faults: list[str] = []

    def spend(self) -> bool:
        """Asks for one evaluation, and counts it. Return once this is False."""
        now = time.monotonic()
        is_late = now >= self._deadline or self._cpu_deadline is not None and time.process_time() >= self._cpu_deadline
        if is_late or self.budget.evaluations is not None and self.evaluations >= self.budget.evaluations:
            return False
        # A first layout counts even if it is late.
        if self._cutoff and self._cutoff.is_near() and (self._best or self._first_faults):
            return False
        # Only finished evaluations are reported, since packbench ends a program that states its whole budget.
        if now - self._reported >= SECONDS_BETWEEN_REPORTS:
            self._report()
        self.evaluations += 1
        return True

    def offer(self, layout: AnyLayout) -> float | None:
        """Hands in any layout that `verify` takes. The best one counts. Gives its value, or None if infeasible."""
        placements = placements_json(layout)
        value, faults = self.instance._problem.verify(placements)
        if value is None:
            # If no layout is ever feasible, packbench draws this one with its faults.
            if not (self._best or self._first_faults):
                self._first_faults = faults
                self._report(placements)
        elif self._best is None or (value > self._best[0] if self.instance.is_maximized else value < self._best[0]):
            self._best = value, placements
            self._report(placements)
        return value

    def _report(self, placements: str | None = None) -> None:
        self._reported = time.monotonic()
        line = f'"evaluations": {self.evaluations}, "measures": {json.dumps(plain(self.measures, "measures"))}'
        self._send(f'{{{line}, "placements": {placements}}}\n' if placements else f"{{{line}}}\n")


class Solver:
    """A function under the decorator `solver`."""

    def __init__(self, function: Callable[..., AnyLayout | None]) -> None:
        self.function = function
        self.__doc__ = function.__doc__

    def solve(
        self,
        instance: Instance,
        *,
        seed: int = 1,
        evaluations: int | None = None,
        seconds: float | None = None,
        params: Mapping[str, Any] | None = None,
    ) -> Layout:
        """Makes one run in this process, as for a notebook or a debugger. Gives the best layout that was offered."""
        run = Run(instance, seed, Budget(evaluations, seconds), send=lambda _: None)
        self._call(run, params or {})
        if run._best is None:
            raise Infeasible(run._first_faults) if run._first_faults else SolverFailed("it offered no layout")
        name, seconds = self.function.__name__, time.monotonic() - run._started
        return layout_of(instance, instance._problem.layout_json(run._best[1], name, seed, run.evaluations, seconds))

    def _call(self, run: Run, params: Mapping[str, Any]) -> None:
        if (layout := self.function(run, **params)) is not None:
            run.offer(layout)
        run._report()

    def _serve(self, instance_file: str) -> NoReturn:
        def limit(name: str) -> Any:
            return json.loads(os.environ.get(f"PACKBENCH_{name}", "null"))

        # Standard output is the protocol's alone. What the solver prints, or a library of its, goes to standard error.
        protocol = open(os.dup(1), "w", buffering=1, encoding="utf-8")
        os.dup2(2, 1)
        instance = from_json(Path(instance_file).read_text(encoding="utf-8"))
        budget = Budget(limit("EVALUATIONS"), limit("SECONDS"), limit("CPU_SECONDS"))
        run = Run(instance, limit("SEED"), budget, protocol.write)
        run._cutoff = Cutoff(limit("DEADLINE"), budget.cpu_seconds)
        try:
            self._call(run, dict(map(parameter, sys.argv[1:])))
        except Unsupported as reason:
            print(reason, file=sys.stderr)
            sys.exit(UNSUPPORTED)
        sys.exit()


def parameter(argument: str) -> tuple[str, Any]:
    """A value is read as in JSON, or else as a word."""
    key, has_value, text = argument.partition("=")
    if not (has_value and key.isidentifier()):
        sys.exit(f"the argument {argument!r} is not KEY=VALUE; the instance, seed and budget need no arguments")
    try:
        return key, json.loads(text)
    except ValueError:
        return key, text


def solver(function: Callable[..., AnyLayout | None]) -> Solver:
    """Makes a solver of a function that takes a `Run`, and offers it layouts or returns one.

    When packbench starts the script, as `command = ["python3", "mine.py"]`, the function runs at once and the
    script ends, so put it last. Each argument KEY=VALUE becomes a keyword of the function.
    """
    made = Solver(function)
    if sys._getframe(1).f_globals.get("__name__") == "__main__" and "PACKBENCH_INSTANCE" in os.environ:
        made._serve(os.environ.pop("PACKBENCH_INSTANCE"))
    return made
