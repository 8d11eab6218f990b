"""Pictures, and all that shows as one in a notebook."""

from __future__ import annotations

import dataclasses
import os
from typing import Any, NoReturn

from . import _native, _values
from ._errors import Error, InputError, warn
from ._unchanging import Unchanging
from ._values import File, Numbers, Time


class Motif(Unchanging):
    """What a picture is of, and its default title.

    The subject holds the whole prepared scene, so it is left behind when an answer is pickled. This is no
    dataclass, since `dataclasses.asdict` would take that apart.
    """

    def __init__(self, subject: _native.Subject | None, title: str) -> None:
        self.subject, self.title = subject, title

    def __reduce__(self) -> tuple[Any, ...]:
        return Motif, (None, self.title)


def title_of(file: str) -> str:
    """The name of `file` without its folder, as text that can be drawn."""
    return os.path.basename(file).encode(errors="replace").decode()


@dataclasses.dataclass(frozen=True)
class Wishes:
    title: str
    at: str | None = None
    view: tuple[str, ...] | None = None
    width: int | None = None
    wavefront: bool = False


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Picture(Unchanging):
    """A picture from a `plot` method. It is drawn each time that it is shown or saved."""

    _subject: _native.Subject
    _wishes: Wishes
    _is_animated: bool

    def svg(self) -> str:
        """The text of an SVG file."""
        return self._subject.draw("animated" if self._is_animated else "svg", self._wishes).decode()

    def png(self) -> bytes:
        """The bytes of a PNG file, with twice as many pixels as the width."""
        if self._is_animated:
            raise InputError("a PNG cannot be animated; write an SVG, or leave out animate=True")
        return self._subject.draw("png", self._wishes)

    def html(self) -> str:
        """The text of one HTML file that plays the schedule."""
        return self._subject.draw("html", self._wishes).decode()

    def save(self, file: File) -> None:
        """Writes a `.svg`, `.png` or `.html` file, whole or not at all."""
        name = _values.file("file", file)
        extension = os.path.splitext(name)[1].lower()
        if extension not in (".svg", ".png", ".html", ".htm"):
            raise InputError(f"{name}: the name does not tell the kind of picture; end it in .svg, .png or .html")
        content = self.png() if extension == ".png" else (self.svg() if extension == ".svg" else self.html()).encode()
        _native.write_file(name, content)

    def __repr__(self) -> str:
        return "<tobs.Picture>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a tobs.Picture holds its whole scene, and cannot be pickled; pickle its svg() or png()")

    def _repr_svg_(self) -> str:
        return self.svg()


class Drawable:
    """Something that has a `plot` method, and shows as a picture in a notebook."""

    def _to_draw(self) -> Motif:
        raise NotImplementedError

    def plot(
        self,
        *,
        at: Time | None = None,
        view: Numbers | None = None,
        title: str | None = None,
        width: int | None = None,
        animate: bool = False,
        wavefront: bool = False,
    ) -> Picture:
        """Its picture.

        Args:
            at: Shows one moment: what exists, where the robot is, and all that it can have reached.
            view: Shows only the rectangle `(x1, y1, x2, y2)`.
            title: The heading. The default is the name of the scene's file.
            width: In pixels, from 400 to 2000. The default is 1000.
            animate: Makes an SVG that plays the schedule in a loop.
            wavefront: Shows the paper's wavefront in the planner's `variant`, as it spreads from the start of a path
                or of a scene.
        """
        motif = self._to_draw()
        if motif.subject is None:
            raise Error("an answer that was pickled has left its scene behind; draw what planner.check says of it")
        if _values.flag("animate", animate) and at is not None:
            raise InputError("an animation shows all moments; leave out at= or animate=True")
        wishes = Wishes(
            title=motif.title if title is None else _values.text("title", title),
            at=_values.optional(_values.time, "at", at),
            view=_values.optional(_values.rectangle, "view", view),
            width=_values.optional(_values.count, "width", width, 400, 2000),
            wavefront=_values.flag("wavefront", wavefront),
        )
        return Picture(motif.subject, wishes, bool(animate))

    def _repr_svg_(self) -> str | None:
        try:
            motif = self._to_draw()
            return motif.subject and Picture(motif.subject, Wishes(motif.title), False).svg()
        except Error as error:
            warn(f"there is no picture: {error}")
            return None
