"""Runs the benchmark, and prints each kernel's time and its ratio to the strongest twin as a Markdown table.

usage: python3 scripts/ratios.py [FILTER | --write]

Run it on a quiet machine. --write measures all, and also replaces the table in docs/performance.md.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/performance.md"
HEADER = """\
| Kernel | Size | Tuned | Strongest twin | Its time | Ratio | Weaker twins' ratios |
|:--|--:|--:|:--|--:|--:|:--|
"""


def measure(filters: list[str]) -> dict[tuple[str, int], dict[str, float]]:
    """The median nanoseconds of each variant, by kernel and size."""
    times: dict[tuple[str, int], dict[str, float]] = defaultdict(dict)
    with tempfile.TemporaryDirectory() as home:
        command = ["cargo", "bench", "--bench", "kernels", "--", "--noplot", *filters]
        subprocess.run(command, cwd=ROOT, env=os.environ | {"CRITERION_HOME": home}, stdout=sys.stderr, check=True)
        for file in Path(home).glob("**/new/benchmark.json"):
            benchmark = json.loads(file.read_text())
            kernel, size = benchmark["group_id"].rsplit("/", 1)
            estimates = json.loads(file.with_name("estimates.json").read_text())
            times[kernel, int(size)][benchmark["function_id"]] = estimates["median"]["point_estimate"]
    return times


def duration(nanoseconds: float) -> str:
    size, unit = next(step for step in ((1e9, "s"), (1e6, "ms"), (1e3, "µs"), (0, "ns")) if nanoseconds >= step[0])
    return f"{float(f'{nanoseconds / max(size, 1):.3g}'):g} {unit}"


def row(kernel: str, size: int, variants: dict[str, float]) -> str:
    """The fastest twin leads, since any slower one flatters the tuned kernel."""
    tuned = variants.get("tuned")
    if tuned is None:
        sys.exit(f"the filter leaves out {kernel}/{size}/tuned; give a kernel's name, or its name/size")
    twins = sorted((time, name) for name, time in variants.items() if name != "tuned")
    strongest = [f"{name} | {duration(time)} | {time / tuned:.1f}" for time, name in twins[:1]] or [" | | "]
    weaker = ", ".join(f"{name} {time / tuned:.1f}" for time, name in twins[1:])
    return f"| {kernel} | {size} | {duration(tuned)} | {strongest[0]} | {weaker} |"


def main() -> None:
    is_writing = sys.argv[1:] == ["--write"]
    times = measure([] if is_writing else sys.argv[1:])
    table = HEADER + "".join(f"{row(kernel, size, variants)}\n" for (kernel, size), variants in sorted(times.items()))
    print(table, end="")
    if is_writing:
        before, rest = PAGE.read_text(encoding="utf-8").split(HEADER)
        PAGE.write_text(before + table + re.sub(r"\A(\|.*\n)*", "", rest), encoding="utf-8")


if __name__ == "__main__":
    main()
