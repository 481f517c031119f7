"""The fast overlap test, against Shapely and against the verifier."""

import math
import random

import packbench
import pytest
import shapely
from support import ROOT

ELL = shapely.Polygon([(0, 0), (3, 0), (3, 1), (1, 1), (1, 2), (0, 2)])
FRAME = shapely.box(-2, -2, 2, 2).difference(shapely.box(-1.5, -1.5, 1.5, 1.5))
SHAPES = [ELL, FRAME, shapely.box(0, 0, 0.5, 0.3)]
HIDE = shapely.Polygon([(0, 0), (16, 0), (16, 16), (8, 11), (0, 16)]).difference(shapely.box(6, 4, 8, 6))


@pytest.mark.parametrize(("gap", "margin"), [(0, 0), (0.2, 0.4)])
def test_it_agrees_with_shapely(gap: float, margin: float) -> None:
    items = [{"polygon": shape, "count": "unlimited"} for shape in SHAPES]
    container = {"polygon": HIDE, "margin": margin}
    instance = packbench.Instance(
        objective="max-area", rotation="free", mirror=True, gap=gap, container=container, items=items
    )
    packing, generator = packbench.Arrangement(instance), random.Random(1)
    placed: list[shapely.Polygon] = []
    for _ in range(600):
        item, mirror = generator.randrange(3), generator.random() < 0.5
        x, y, angle = (generator.uniform(0, 16) for _ in range(3))
        cos, sin, flip = math.cos(angle), math.sin(angle), -1 if mirror else 1
        shape = shapely.affinity.affine_transform(SHAPES[item], [flip * cos, -sin, flip * sin, cos, x, y])
        near = [index for index, other in enumerate(placed) if shape.distance(other) <= gap]
        fits = not near and HIDE.contains(shape) and HIDE.boundary.distance(shape) >= margin
        assert packing.overlaps(item, x, y, angle, mirror) == near
        assert packing.fits(item, x, y, angle, mirror) == fits
        if fits:
            packing.add(item, x, y, angle, mirror)
            placed.append(shape)
            if generator.random() < 0.2:
                index = generator.randrange(-len(placed), len(placed))
                packing.pop(index)
                placed.pop(index)
    assert len(packing) == len(placed) > 20
    assert packbench.verify(instance, packing) == pytest.approx(sum(shape.area for shape in placed))


def test_touching_is_allowed_and_counts_and_poses_are_kept() -> None:
    packing = packbench.Arrangement(packbench.Instance(objective="min-radius", items=[{"circle": 1, "count": 2}]))
    packing.add(0, 0, 0)
    assert packing.fits(0, 2, 0) and not packing.fits(0, 2 - 1e-8, 0)
    assert not packing.fits(0, 2, 0, angle=1) and not packing.fits(0, 2, 0, mirror=True)
    packing.add(0, 2, 0)
    assert not packing.fits(0, 9, 9)
    packing.add(**packing.pop(0))
    assert [placement["x"] for placement in packing.placements] == [2, 0]
    packing.clear()
    assert len(packing) == 0 and packing.fits(0, 0, 0)


def test_bad_calls_raise() -> None:
    packing = packbench.Arrangement(packbench.read_instance(ROOT / "data/examples/brackets.toml"))
    with pytest.raises(IndexError, match="no item 4"):
        packing.fits(4, 0, 0)
    with pytest.raises(packbench.InputError, match="finite"):
        packing.add(0, math.nan, 0)
    with pytest.raises(IndexError):
        packing.pop()
