"""The `packbench` command of the wheel, against the binary."""

import functools
import os
import signal
import subprocess
import sys
from pathlib import Path

import packbench
import pytest
from support import BINARY, DISCS, PATIENCE, command, wait_until, write_study

SQUEEZE = "[[solvers]]\nname = 'squeeze'"


@pytest.mark.parametrize(
    ("words", "status"),
    [("--version", 0), ("list", 0), ("verify i.toml l.json", 1), ("solve absent.toml", 2), ("slove", 2), ("", 2)],
)
def test_it_says_what_the_binary_says(words: str, status: int) -> None:
    Path("i.toml").write_text(DISCS.to_toml())
    Path("l.json").write_text('{"placements": []}')
    ours, theirs = command(*words.split()), command(*words.split(), program=BINARY)
    assert (ours.returncode, ours.stdout, ours.stderr) == (status, theirs.stdout, theirs.stderr)


def test_the_package_has_the_binarys_version_and_data_and_needs_no_other() -> None:
    assert command("--version").stdout == f"packbench {packbench.__version__}\n"
    assert command("init", "study").returncode == 0
    assert packbench.read_instance("study/data/martins/tangram.toml").objective == "max-area"
    probe = "import sys, packbench; sys.exit(any(name in sys.modules for name in ['numpy', 'shapely', 'pandas']))"
    assert command("-c", probe, program=sys.executable).returncode == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_ends_it_with_130(number: int) -> None:
    study = write_study(SQUEEZE, "seconds = 6000")
    # Under nohup the command would inherit an ignored SIGHUP, and rightly keep to it.
    heed = functools.partial(signal.signal, number, signal.SIG_DFL)
    pipe = subprocess.PIPE
    with subprocess.Popen(["packbench", study], stdout=pipe, stderr=pipe, text=True, preexec_fn=heed) as process:
        try:
            wait_until(Path("results/study/manifest.json").exists)
            process.send_signal(number)
            stderr = process.communicate(timeout=PATIENCE)[1]
        finally:
            process.kill()
    assert process.returncode == 130 and "Interrupted" in stderr and "Traceback" not in stderr


def test_closed_streams_spoil_no_file() -> None:
    assert command("-c", f"packbench {write_study(SQUEEZE)} <&- >&- 2>&-", program="sh").returncode == 0
    assert not [file for file in Path("results").rglob("*") if file.is_file() and b"to make" in file.read_bytes()]


@pytest.mark.parametrize("launcher", [["packbench"], [sys.executable, "-m", "packbench"]])
def test_slurm_scripts_start_it_again(launcher: list[str]) -> None:
    assert command(*launcher[1:], "slurm", write_study(SQUEEZE), "--tasks=1", program=launcher[0]).returncode == 0
    for script in ["array.sh", "merge.sh"]:
        path = Path("results/study.slurm/submission-1", script).absolute()
        subprocess.run(["sh", path], cwd="/", env={"PATH": os.defpath, "SLURM_ARRAY_TASK_ID": "1"}, check=True)
    assert [run["status"] for run in packbench.read_results("results/study").runs] == ["ok", "ok"]
