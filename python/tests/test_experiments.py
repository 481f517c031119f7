"""Experiments, and statistics on a table."""

import json
from pathlib import Path

import packbench
import pandas
import pytest
from support import BINARY, DISCS, command, write_study

SOLVERS = "[[solvers]]\nname = 'squeeze'\nlabel = '=007'\n[[solvers]]\nname = 'pack'\nlabel = '12'"
SCORES = {"instance": ["a;b", "c", "d", "e"], "SA": [1.125, 2.5, 3.25, 9.5], "VNS": [1.5, 2.125, 4.75, 9.625]}


def test_the_module_makes_the_binarys_runs_and_reuses_them(
    capfd: pytest.CaptureFixture[str], caplog: pytest.LogCaptureFixture
) -> None:
    study = write_study(SOLVERS)
    results = packbench.run(study, seed=4, jobs=2)
    assert capfd.readouterr() == ("", "") and (results.folder / "report.html").exists()
    assert results.folder == Path("results/study").absolute()

    assert command(study, "--seed=4", "--out=theirs", program=BINARY).returncode == 0
    theirs = pandas.read_csv("theirs/runs.csv")
    columns = ["instance", "run", "seed", "status", "value", "evaluations"]
    assert list(results.runs[0]) == list(theirs.columns)
    pandas.testing.assert_frame_equal(pandas.DataFrame(results.runs)[columns], theirs[columns], check_exact=True)
    assert [(row["solver"], row["feasible"]) for row in results.summary] == [("=007", 2), ("12", 0)]
    assert results.runs[-1]["value"] is None and "mean_ranks" in results.stats

    first = results.runs[0]
    assert packbench.solve(DISCS, seed=first["seed"], evaluations=300).value == first["value"]
    caplog.set_level("INFO", logger="packbench")
    assert packbench.run(study, "theirs", seed=4) == packbench.read_results("theirs")
    assert "4 runs reused, 0 to make." in caplog.messages


def test_commands_need_leave_and_a_failed_run_is_a_row(caplog: pytest.LogCaptureFixture) -> None:
    study = write_study("[[solvers]]\nname = 'broken'\ncommand = ['false']\ntimeout = 60")
    with pytest.raises(packbench.InputError, match="--allow-commands"):
        packbench.run(study)
    with pytest.raises(packbench.MissingFile):
        packbench.read_results("results/study")
    assert [run["status"] for run in packbench.run(study, runs=1, allow_commands=True).runs] == ["failed"]
    assert "not every run went well" in caplog.text


def test_a_table_in_any_form_gives_what_the_binary_prints() -> None:
    frame = pandas.DataFrame(SCORES)
    frame.to_csv("scores.csv", index=False)
    expected = json.loads(command("stats", "scores.csv", "--minimize", "--json", "--alpha=0.1", program=BINARY).stdout)
    assert expected["mean_ranks"] == {"SA": 1.25, "VNS": 1.75}
    indexed = frame.set_index("instance")
    long = frame.melt("instance", var_name="solver").to_dict("records")
    for table in ["scores.csv", SCORES, frame, frame.set_axis([5, 3, 8, 1]), indexed, indexed.rename_axis(None), long]:
        assert packbench.stats(table, maximize=False, alpha=0.1) == expected
    assert packbench.stats(frame, minimize=True, alpha=0.1) == expected
    assert packbench.stats(frame, maximize=True, out="report")["mean_ranks"] == {"SA": 1.75, "VNS": 1.25}
    assert Path("report/report.html").exists()


def test_the_runs_of_an_experiment_are_such_a_table() -> None:
    solvers = "[[solvers]]\nname = 'squeeze'\n[[solvers]]\nname = 'squeeze'\nlabel = 'short'\nbudget.evaluations = 1"
    results = packbench.run(write_study(solvers, "evaluations = 3000"))
    for table in [results.runs, pandas.DataFrame(results.runs)]:
        assert packbench.stats(table, maximize=False)["mean_ranks"] == {"squeeze": 1, "short": 2}


def test_a_bad_table_is_named() -> None:
    with pytest.raises(packbench.InputError, match="^table, line 2: nothing says whether"):
        packbench.stats(SCORES)
    with pytest.raises(packbench.InputError, match="one length"):
        packbench.stats({**SCORES, "SA": [1]}, maximize=True)
    with pytest.raises(packbench.InputError, match="no names"):
        packbench.stats([[1, 2], [3, 4]], maximize=True)
    with pytest.raises(packbench.InputError, match="no table"):
        packbench.stats([], maximize=True)
