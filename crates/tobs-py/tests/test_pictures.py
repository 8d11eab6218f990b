"""Pictures, in files and in a notebook."""

import pathlib
from xml.etree import ElementTree

import pytest

import tobs


def words(svg: str) -> str:
    return " ".join(ElementTree.fromstring(svg).itertext())


def test_everything_shows_in_a_notebook(warehouse: tobs.Planner) -> None:
    path, reach = warehouse.path(), warehouse.map()
    assert "north door" in words(warehouse.scene._repr_svg_()) == words(warehouse._repr_svg_())
    assert "31.9" in words(path._repr_svg_()) and "31.9" in words(reach.path((33, 4))._repr_svg_())
    assert "warehouse.json" in words(reach._repr_svg_())
    assert "6 robots" in words(warehouse.fleet("examples/fleet.csv", improve=0)._repr_svg_())
    assert "south door" in words(warehouse.check([(3, 3, 0), (10, 3, 9)])._repr_svg_())


def test_a_picture_is_saved_in_the_kind_that_its_name_tells(warehouse: tobs.Planner) -> None:
    picture = warehouse.path().plot(title="<b>&", width=400)
    for name, beginning in {"a.svg": b"<svg", "a.PNG": b"\x89png", "a.html": b"<!doctype"}.items():
        picture.save(name)
        assert pathlib.Path(name).read_bytes().lower().startswith(beginning)
    assert "<b>&" in words(picture.svg())
    with pytest.raises(tobs.InputError, match="does not tell the kind"):
        picture.save("a.jpg")
    with pytest.raises(tobs.FileError):
        picture.save("no/such/folder.svg")


def test_each_wish_changes_the_picture(lab: tobs.Planner) -> None:
    path = lab.path((-4, 2), (4, 2), depart="8:00")
    wishes = [{}, {"at": "8:00:10"}, {"view": (0, 0, 4, 4)}, {"width": 500}, {"animate": True}]
    assert len({path.plot(**wish).svg() for wish in wishes}) == len(wishes)
    with pytest.raises(tobs.InputError, match="^at: this time is not written as the scene's are"):
        path.plot(at="2026-12-21T08:00").svg()


def test_a_scene_that_cannot_be_drawn_shows_as_text() -> None:
    with pytest.warns(tobs.InputWarning, match="no picture.*cover=SIZE"):
        assert tobs.Scene(tobs.Wall((0, 0), (1, 1)))._repr_svg_() is None


def test_the_wavefront_is_that_of_the_variant_and_the_departure(warehouse: tobs.Planner) -> None:
    scene = tobs.load("examples/paper.json")
    usual, naive = tobs.Planner(scene), tobs.Planner(scene, variant="naive")
    pictures = [each.plot(wavefront=True, at=20).svg() for each in (usual, naive, usual.path(), usual.path(depart=9))]
    assert len(set(pictures)) == 4 and all("wavelet" in words(picture) for picture in pictures)
    assert usual.path(depart=9).plot(wavefront=True).svg() == (
        tobs.Planner(tobs.load("examples/paper.json", depart=9)).path().plot(wavefront=True).svg()
    )
    with pytest.raises(tobs.InputError, match="does not cover this scene.*leave out wavefront=True"):
        warehouse.plot(wavefront=True).svg()
    with pytest.raises(tobs.InputError, match="no start to spread from"):
        tobs.Scene().plot(wavefront=True).svg()
