"""Building and reading instances."""

import math
import pickle
from pathlib import Path
from typing import Any

import numpy
import packbench
import pandas
import pytest
import shapely
from packbench import InputError, Instance
from support import BINARY, ROOT, command

SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4]]
HOLE = [[1, 1], [2, 1], [2, 2], [1, 2]]


def holding(*items: Any, **keys: Any) -> Instance:
    return Instance(**{"objective": "max-area", "container": {"rectangle": (9, 9)}, "items": items, **keys})


def test_every_spelling_of_a_shape_gives_the_instance_of_the_file() -> None:
    head = "objective = 'max-area'\n[container]\nrectangle = [9, 9]\n"
    Path("instance.toml").write_text(f"{head}[[items]]\npolygon = {SQUARE}\nholes = [{HOLE}]")
    spellings = [
        {"polygon": SQUARE, "holes": [HOLE], "name": None},
        {"polygon": numpy.array(SQUARE, dtype="float32"), "holes": numpy.array([HOLE]), "count": numpy.int64(1)},
        {"polygon": shapely.Polygon(SQUARE).exterior, "holes": [shapely.Polygon(HOLE)]},
        {"polygon": shapely.Polygon(SQUARE).exterior.coords, "holes": (zip(*zip(*HOLE, strict=True), strict=True),)},
        {"polygon": SQUARE, "holes": shapely.Polygon(HOLE)},
        shapely.Polygon(SQUARE, [HOLE]),
    ]
    for item in spellings:
        assert holding(item) == packbench.read_instance("instance.toml")
    assert holding(numpy.array(SQUARE)) == holding(SQUARE) != holding(HOLE)
    table = pandas.DataFrame([{"circle": 1, "count": 3}, {"polygon": shapely.Polygon(HOLE)}])
    assert holding(items=table) == holding({"circle": 1, "count": 3}, HOLE)


def test_the_holes_of_a_container_are_forbidden() -> None:
    instance = holding({"circle": 0.25}, container=shapely.Polygon(SQUARE, [HOLE]))
    assert packbench.verify(instance, [(0, 3, 3, 0)]) == pytest.approx(math.pi / 16)
    with pytest.raises(packbench.Infeasible, match="forbidden region 0"):
        packbench.verify(instance, [(0, 1.5, 1.5, 0)])


@pytest.mark.parametrize(
    ("item", "message"),
    [
        ({"rectangel": [1, 2]}, r"items\[1\].*unknown key `rectangel`\n  help: did you mean `rectangle`"),
        ({"rectangle": [1, -2]}, r"items\[1\].rectangle: the height is -2"),
        ({"circle": math.nan}, r"items\[1\].circle: nan"),
        ({"circle": "1"}, r"items\[1\].circle: .*expected a number"),
        ({"circle": object()}, r"items\[1\].circle: <object"),
        ({"circle": 1, "count": -1}, r"items\[1\].count: the count is -1"),
        (shapely.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), r"items\[1\].polygon: the polygon crosses"),
        (shapely.Polygon(), r"items\[1\].polygon: "),
        (shapely.MultiPolygon([shapely.box(0, 0, 1, 1)]), r"items\[1\]: the shape is a MultiPolygon"),
        (numpy.array(SQUARE).T, r"items\[1\].polygon\[0\]: expected two numbers, found 4"),
        ({"polygon": SQUARE, "holes": [shapely.Polygon(SQUARE, [HOLE])]}, r"holes\[0\]: the polygon has holes"),
    ],
)
def test_a_bad_item_is_named(item: Any, message: str) -> None:
    with pytest.raises(InputError, match=message):
        holding({"circle": 1}, item)


def test_other_mistakes_are_named_too() -> None:
    with pytest.raises(ValueError, match="did you mean `max-area`"):
        holding(SQUARE, objective="max_area")
    with pytest.raises(InputError, match="did you mean `gap`"):
        holding(SQUARE, gaps=1)
    with pytest.raises(InputError, match="no list of items"):
        holding(items={"circle": 1})
    with pytest.raises(FileNotFoundError, match="absent.toml"):
        packbench.read_instance("absent.toml")
    Path("bad.toml").write_text("objective = 'min-radius'\n[[items]]\ncircle = -1")
    with pytest.raises(InputError) as raised:
        packbench.read_instance("bad.toml")
    assert f"error: {raised.value}\n" == command("solve", "bad.toml", program=BINARY).stderr


def test_an_instance_tells_what_a_solver_needs_and_survives_every_round_trip() -> None:
    instance = packbench.read_instance(ROOT / "data/examples/brackets.toml")
    assert (instance.name, instance.objective, instance.is_maximized) == ("brackets", "min-length", False)
    assert instance.bounds == (0, 0, math.inf, 20) and instance.container == {"strip": 20, "margin": 0.5}
    assert (instance.angles(0), instance.angles(2), instance.items[3]["circle"]) == ([0, math.pi], None, 2.5)
    with pytest.raises(IndexError):
        instance.angles(4)
    Path("copy.toml").write_text(instance.to_toml())
    copies = {
        Instance(**instance.to_dict()),
        pickle.loads(pickle.dumps(instance)),
        packbench.read_instance("copy.toml"),
    }
    assert copies == {instance}


def test_a_table_of_parts_is_read_under_the_options_of_import() -> None:
    Path("parts.csv").write_text("name,width,height,quantity\ndoor,3,2,4\n")
    instance = packbench.read_instance("parts.csv", rectangle=(10, 8.5), rotation=[0, 180], gap=0.5, mirror=True)
    words = ["--rectangle=10x8.5", "--rotation=0,180", "--gap=0.5", "--mirror", "--out=parts.toml"]
    assert command("import", "parts.csv", *words, program=BINARY).returncode == 0
    assert instance == packbench.read_instance("parts.toml")
    with pytest.raises(InputError, match="--gapp.*--gap"):
        packbench.read_instance("parts.csv", gapp=1)
