"""The examples of the manual, the notebook, and the snapshot of the public surface."""

import dataclasses
import doctest
import inspect
import os
import pathlib
import re
from collections.abc import Iterator

import nbclient
import nbformat
import pytest

import tobs
import tobs.dask


def test_the_examples_print_what_the_manual_shows(root: pathlib.Path) -> None:
    """All `pycon` blocks of a page run as one session."""
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for page in [root / "README.md", *sorted((root / "docs").glob("*.md"))]:
        blocks = re.findall(r"^```pycon\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
        runner.run(doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, str(page), 0))
    failed, tried = runner.summarize()
    assert failed == 0 and tried > 30


def test_the_notebook_runs_and_shows_pictures(monkeypatch: pytest.MonkeyPatch, folder: pathlib.Path) -> None:
    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(folder / name))
    notebook = nbformat.read("examples/tour.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells), "commit the notebook without its outputs"
    client = nbclient.NotebookClient(notebook, timeout=120, resources={"metadata": {"path": "examples"}})
    client.km = client.create_kernel_manager()
    client.km.ip = "127.0.0.1"
    client.execute(cleanup_kc=True)
    outputs = [output for cell in cells for output in cell.outputs]
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) == 4
    assert not any(output.get("name") == "stderr" for output in outputs)


def signature(name: str, function: object) -> Iterator[str]:
    """A line for each parameter, so that a new one only adds a line."""
    yield f"{name}()"
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for place, each in enumerate(parameters):
        if each.kind == each.VAR_KEYWORD:
            yield from (f"{name}(*, {key}=None)" for key in tobs._scene.Settings.__annotations__)
        elif not each.name.startswith("_"):
            default = "" if each.default is each.empty else f"={each.default!r}"
            yield f"{name}({'*' if each.kind == each.KEYWORD_ONLY else place}, {each.name}{default})"


def surface(name: str, value: object) -> Iterator[str]:
    if inspect.isfunction(value):
        assert value.__doc__, f"{name} has no docstring"
        yield from signature(name, value)
    elif inspect.isclass(value):
        assert value.__doc__, f"{name} has no docstring"
        bases = [base for base in value.__mro__[1:-1] if base.__module__ in ("builtins", "tobs")]
        yield from [f"class {name}", *(f"class {name} is {base.__name__}" for base in bases)]
        if name.removeprefix("tobs.") in "Scene Planner Wall Box Cells Polygon Track Shape".split():
            yield from signature(name, value)
        fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        own = {member for base in value.__mro__ if base.__module__.startswith("tobs") for member in vars(base)}
        for member in sorted(own | set(fields)):
            if member in ("__bool__", "__len__", "__geo_interface__") or not member.startswith("_"):
                place = f" [{value._fields.index(member)}]" if issubclass(value, tuple) else ""
                found = getattr(value, member, None)
                is_method = inspect.isfunction(found) and not member.startswith("_")
                yield from surface(f"{name}.{member}", found) if is_method else [f"{name}.{member}{place}"]
    else:
        yield name


def test_the_public_surface_is_that_of_its_snapshot(root: pathlib.Path) -> None:
    """With TOBS_UPDATE_API=1 new lines are added to the snapshot. A line that is lost stays an error."""
    public = [
        (f"{module.__name__}.{name}", getattr(module, name)) for module in (tobs, tobs.dask) for name in module.__all__
    ]
    now = [line for name, value in public for line in surface(name, value)]
    snapshot = root / "api/python.txt"
    lost = set(snapshot.read_text().splitlines()) - set(now)
    assert not lost, "users may rely on these"
    if os.environ.get("TOBS_UPDATE_API"):
        snapshot.write_text("".join(f"{line}\n" for line in now))
    assert set(now) == set(snapshot.read_text().splitlines()), "to keep the new lines, set TOBS_UPDATE_API=1"
