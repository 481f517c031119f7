"""The examples of docs/python.md."""

import re
import runpy
from pathlib import Path

import packbench
import pytest
from support import ROOT


def test_the_examples_run_and_do_what_the_page_says(capsys: pytest.CaptureFixture[str]) -> None:
    blocks = re.findall(r"```(?:python|toml)\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert len(blocks) == 4
    names = {}
    for block in blocks:
        # A block that begins with a file's name is that file.
        file = Path(named[1] if (named := re.match(r"# (\S+)\n", block)) else "example.py")
        file.write_text(block)
        if file.suffix == ".py":
            names.update(runpy.run_path(str(file), run_name="__main__"))

    printed = capsys.readouterr().out
    assert "past the container's wall" in printed and "'VNS': 1.33" in printed
    assert names["layout"].value >= 12 and Path("layout.svg").exists()
    runs = names["results"].runs
    assert [run["status"] for run in runs] == ["ok"] * 6 and {run["evaluations"] for run in runs} == {20}
    few, many = (row["mean"] for row in names["results"].summary)
    assert few < many and [repr(row["param.throws"]) for row in names["results"].summary] == ["1", "50"]

    again = names["darts"].solve(names["discs"], seed=runs[-1]["seed"], evaluations=20)
    assert again.value == runs[-1]["value"] == packbench.verify(names["discs"], again)
