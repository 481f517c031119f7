"""A Python function as a solver, started by packbench."""

import json
import time
from pathlib import Path
from typing import Any

import packbench
import pytest
from support import command, write_study

DISC = packbench.Instance(name="disc", objective="min-radius", items=[{"circle": 1}])


def run_of(body: str, budget: str, keys: str = "") -> dict[str, Any]:
    Path("mine.py").write_text(f"import os, packbench\n@packbench.solver\ndef mine(run, **params):\n    {body}\n")
    solver = "[[solvers]]\nname = 'mine'\ntimeout = 60\n" + (keys or "command = ['python3', 'mine.py']")
    return packbench.run(write_study(solver, budget, DISC), runs=1, allow_commands=True).runs[0]


def test_the_best_offer_counts_with_its_evaluations_and_measures_whatever_is_printed() -> None:
    body = """print("hello"); os.write(1, b"from a library")
    while run.spend():
        run.measures.update(params, limit=run.budget.evaluations, seed=run.seed)
        run.offer([(0, abs(run.evaluations - 4) + 0.5, 0, 0)] * (2 if run.evaluations == 1 else 1))"""
    keys = "command = ['python3', 'mine.py', 'step={step}', 'mode=a=b']\nparams = { step = 0.25 }"
    run = run_of(body, "evaluations = 9", keys)
    assert (run["status"], run["value"], run["evaluations"]) == ("ok", 1.5, 9)
    measures = [run[f"measure.{name}"] for name in ["step", "mode", "limit", "seed"]]
    assert measures == [0.25, "a=b", 9, run["seed"]]


def test_a_solver_that_overruns_its_time_keeps_what_it_offered() -> None:
    run = run_of("run.offer([(0, 1, 0, 0)])\n    while True: pass", "cpu_seconds = 0.5")
    assert (run["status"], run["value"]) == ("ok", 2)


@pytest.mark.parametrize("first", ["[(0, 1, 0, 0)]", "[]"])
def test_what_it_returns_at_the_end_of_its_time_counts_after_an_offer(first: str) -> None:
    body = f"run.offer({first})\n    while run.spend(): pass\n    return [(0, 0, 0, 0)]"
    run = run_of(body, "cpu_seconds = 0.6")
    assert (run["status"], run["value"]) == ("ok", 1)


def test_past_the_deadline_it_may_spend_only_until_its_first_layout(monkeypatch: pytest.MonkeyPatch) -> None:
    script = """import packbench
@packbench.solver
def mine(run):
    while run.spend():
        if run.evaluations == 3: run.offer([(0, 0, 0, 0)])"""
    Path("disc.json").write_text(json.dumps(DISC.to_dict()))
    for name, value in {"INSTANCE": "disc.json", "SEED": 1, "EVALUATIONS": 9, "DEADLINE": time.time()}.items():
        monkeypatch.setenv(f"PACKBENCH_{name}", str(value))
    assert json.loads(command("-c", script, program="python3").stdout.splitlines()[-1])["evaluations"] == 3


def test_a_slow_last_evaluation_counts() -> None:
    body = """import time; run.offer([(0, 1, 0, 0)]); time.sleep(0.05)
    while run.spend():
        time.sleep(0.8); run.offer([(0, 0, 0, 0)])"""
    assert run_of(body, "evaluations = 1")["value"] == 1


def test_a_nul_on_stderr_does_not_keep_the_results_from_being_read() -> None:
    run = run_of("os.write(2, b'a\\0b'); return [(0, 0, 0, 0)]", "evaluations = 1")
    assert run["stderr"] == "a\N{REPLACEMENT CHARACTER}b"


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        ("return [(0, 0, 0, 0)]", "ok", ""),
        ("run.offer([])", "infeasible", "placed 0 times"),
        ("raise packbench.Unsupported('too round')", "unsupported", "too round"),
        ("1 / 0", "failed", "ZeroDivisionError"),
        ("pass", "failed", "no layout"),
    ],
)
def test_each_ending_has_its_status(body: str, status: str, message: str) -> None:
    run = run_of(body, "evaluations = 1")
    assert run["status"] == status and message in (run["message"] or "")


def test_in_this_process_it_keeps_to_the_time_and_raises() -> None:
    @packbench.solver
    def mine(run: packbench.Run, copies: int | None = 1) -> None:
        while copies is not None and run.spend():
            run.offer([(0, run.random.random(), 0, 0)] * copies)

    layout = mine.solve(DISC, seconds=0.2)
    assert layout.seconds >= 0.2 and layout == mine.solve(DISC, evaluations=layout.evaluations)
    assert layout.value == pytest.approx(1 + layout.placements[0]["x"])
    with pytest.raises(packbench.Infeasible, match="placed 2 times"):
        mine.solve(DISC, evaluations=1, params={"copies": 2})
    with pytest.raises(packbench.SolverFailed):
        mine.solve(DISC, params={"copies": None})
