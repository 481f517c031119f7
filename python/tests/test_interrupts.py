"""Ctrl-C and the GIL. A second thread sends the signal, which it could not if the search held the GIL."""

import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import packbench
import pytest
from support import DISCS, PATIENCE, wait_until, write_study


@pytest.fixture(autouse=True)
def heeding_ctrl_c() -> None:
    """A shell starts its background jobs with the signal ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def interrupt(work: Callable[[], object], when: Callable[[], object] = lambda: True) -> None:
    def press() -> None:
        wait_until(when)
        os.kill(os.getpid(), signal.SIGINT)

    timer, started = threading.Timer(0.3, press), time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        work()
    timer.join()
    assert time.monotonic() - started < PATIENCE


def endless() -> None:
    packbench.solve(DISCS, seconds=PATIENCE)


def test_solve_stops_and_works_again() -> None:
    before = packbench.solve(DISCS, evaluations=300)
    for _ in range(2):
        interrupt(endless)
        assert packbench.solve(DISCS, evaluations=300) == before
    assert before.evaluations == 300


def test_a_search_in_another_thread_does_not_pass_for_whole() -> None:
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(endless)
        interrupt(endless, when=other.running)
        assert isinstance(other.exception(PATIENCE), KeyboardInterrupt)
    assert packbench.solve(DISCS, evaluations=300).evaluations == 300


def test_run_ends_its_programs_keeps_its_runs_and_resumes(caplog: pytest.LogCaptureFixture) -> None:
    script = "if [ -e first ] && [ ! -e pid ]; then echo $$ > pid; exec sleep 6000; fi; touch first; exit 3"
    study = write_study(f"[[solvers]]\nname = 'slow'\ncommand = ['sh', '-c', '{script}']\ntimeout = {PATIENCE}")
    pid = Path("pid")
    interrupt(lambda: packbench.run(study, jobs=1, allow_commands=True), when=lambda: pid.exists() and pid.read_text())
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)
    caplog.set_level("INFO", logger="packbench")
    assert len(packbench.run(study, allow_commands=True).runs) == 2
    assert "1 run reused, 1 to make." in caplog.messages


def test_work_that_cannot_stop_is_left_behind() -> None:
    os.mkfifo("pipe")
    interrupt(lambda: packbench.stats("pipe", maximize=True))
    assert packbench.solve(DISCS, evaluations=300).evaluations == 300
    Path("pipe").write_text("")


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="only Linux lists the signals that are caught")
def test_no_signal_handler_is_left_behind() -> None:
    def caught() -> list[bool]:
        mask = int(Path("/proc/self/status").read_text().split("SigCgt:")[1].split()[0], 16)
        return [bool(mask >> (number - 1) & 1) for number in (signal.SIGTERM, signal.SIGHUP)]

    packbench.run(write_study("[[solvers]]\nname = 'squeeze'"))
    assert caught() == [False, False]
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)
