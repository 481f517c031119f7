"""What several files of tests share."""

import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import packbench

ROOT = Path(__file__).resolve().parents[2]
# The binary that Cargo builds, as the truth to compare with.
BINARY = os.path.abspath(os.environ.get("PACKBENCH", ROOT / "target/debug/packbench"))
PATIENCE = 60

DISCS = packbench.Instance(
    name="discs", objective="min-radius", items=[{"circle": 1 + index / 7} for index in range(9)]
)


def command(*words: str, program: str = "packbench") -> "subprocess.CompletedProcess[str]":
    return subprocess.run([program, *words], capture_output=True, text=True, timeout=PATIENCE, check=False)


def write_study(solvers: str, budget: str = "evaluations = 300", instance: packbench.Instance = DISCS) -> str:
    Path("instance.toml").write_text(instance.to_toml())
    Path("study.toml").write_text(f"runs = 2\ninstances = ['instance.toml']\nbudget = {{ {budget} }}\n{solvers}")
    return "study.toml"


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
