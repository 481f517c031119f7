"""Solving, verifying, drawing and saving."""

import json
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy
import packbench
import pandas
import pytest
from support import BINARY, DISCS, ROOT, command

PAIR = packbench.Instance(objective="min-radius", items=[{"circle": 1, "count": 2, "name": "<b>&"}])


@pytest.mark.parametrize(
    ("file", "solver", "params"),
    [
        ("xu/rectangles-05.toml", "xu-sa", {"cooling": 0.9}),
        ("martins/tangram.toml", "nfp-sa", {"reading": "literal"}),
        ("classic/radii-10.toml", "squeeze", {}),
    ],
)
def test_the_same_seed_gives_the_bits_of_the_binary(file: str, solver: str, params: dict[str, Any]) -> None:
    path, seed = ROOT / "data" / file, 2**63 + 5
    words = [
        f"--solver={solver}",
        f"--seed={seed}",
        "--evaluations=500",
        *(f"--set={k}={v}" for k, v in params.items()),
    ]
    expected = json.loads(command("solve", str(path), *words, program=BINARY).stdout)
    layout = packbench.solve(packbench.read_instance(path), solver, seed=seed, evaluations=5e2, params=params)
    assert (layout.value, layout.placements) == (expected["value"], expected["placements"])
    assert json.loads(layout.to_json()) == {**expected, "seconds": layout.seconds}
    assert pickle.loads(pickle.dumps(layout)) == layout


def test_a_start_and_several_jobs_give_the_bits_of_the_binary_too() -> None:
    start = packbench.solve(DISCS, evaluations=20)
    start.save("start.json")
    Path("discs.toml").write_text(DISCS.to_toml())
    words = ["--evaluations=400", "--start=start.json", "--jobs=2"]
    expected = json.loads(command("solve", "discs.toml", *words, program=BINARY).stdout)
    layout = packbench.solve(DISCS, evaluations=400, start=start, jobs=2)
    assert layout.placements == expected["placements"] and json.loads(layout.to_json())["jobs"] == expected["jobs"]
    assert layout.value < start.value


def test_a_target_stops_the_run() -> None:
    layout = packbench.solve(DISCS, evaluations=100_000, target=100)
    assert layout.value <= 100 and layout.evaluations < 100_000


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"solver": "squeez"}, "did you mean `squeeze`"),
        ({"solver": "pack"}, "pack cannot take this instance"),
        ({"params": {"nothing": 1}}, "unknown parameter `nothing`"),
        ({"evaluations": 0}, "0 evaluations"),
        ({"evaluations": 2.5}, "'2.5' for '--evaluations"),
        ({"seconds": -1}, "-1 seconds"),
        ({"seed": -1}, "'-1' for '--seed"),
        ({"target": float("nan")}, "target"),
    ],
)
def test_a_bad_request_is_refused(keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(packbench.InputError, match=message):
        packbench.solve(DISCS, **keywords)


def test_verify_takes_a_layout_in_every_form() -> None:
    rows = [(0, -1.5, 0, 0), (0, 1.0, 0, 0)]
    frame = pandas.DataFrame(rows, columns=["item", "x", "y", "angle"])
    document = {"value": 1, "placements": frame.to_dict("records")}
    Path("layout.json").write_text(json.dumps(document))
    frame["mirror"] = [False, math.nan]
    for layout in [rows, iter(rows), numpy.array(rows), frame, document, "layout.json", Path("layout.json")]:
        assert packbench.verify(PAIR, layout) == 2.5


def test_faults_are_raised_and_drawn() -> None:
    rows = [(0, 0, 0, 0), (0, 1.5, 0, 0)]
    with pytest.raises(packbench.Infeasible) as raised:
        packbench.verify(PAIR, rows)
    assert pickle.loads(pickle.dumps(raised.value)).faults == ["placements 0 and 1 overlap by 5.000e-1"]
    assert packbench.draw(PAIR, rows)._repr_svg_().count('fill="#cc3311"') == 2
    with pytest.raises(packbench.InputError, match=r"^placements\[1\]: missing field `angle`\n"):
        packbench.verify(PAIR, [rows[0], {"item": 0, "x": 1, "y": 1}])
    with pytest.raises(packbench.InputError, match=r"^placements\[0\]\[1\]: nan"):
        packbench.verify(PAIR, [(0, float("nan"), 0, 0)])


def test_a_layout_is_drawn_and_saved_but_never_over_the_users_own_file() -> None:
    layout = packbench.solve(PAIR, evaluations=200)
    assert "<b>&" in "".join(ElementTree.fromstring(layout._repr_svg_()).itertext())
    assert list(pandas.DataFrame(layout.placements).columns) == ["item", "x", "y", "angle"]
    for name in ["a.json", "a.json", "a.svg", "a.dxf"]:
        layout.save(name)
    assert packbench.verify(PAIR, "a.json") == layout.value and Path("a.svg").read_text() == layout._repr_svg_()
    Path("mine.json").write_text("{}")
    with pytest.raises(packbench.InputError, match="so it is kept"):
        layout.save("mine.json")

    layout.placements.pop()
    assert json.loads(layout.to_json())["value"] is None


def test_threads_solve_and_save_side_by_side() -> None:
    def work(seed: int) -> packbench.Layout:
        layout = packbench.solve(DISCS, seed=seed, evaluations=200)
        for copy in range(20):
            layout.save(f"{seed}-{copy}.json")
            assert packbench.verify(DISCS, f"{seed}-{copy}.json") == layout.value
        return layout

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(4))) == [work(seed) for seed in range(4)]
