"""Strips that cannot be broken, and how they fill pages."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from PySide6.QtGui import QPainter


@dataclass(frozen=True)
class Piece:
    """`draw` paints it from the origin. `header` is set above it where it is the first on a page.

    `before` is the room above it. One that `leads` stays with the next; one that `opens` starts a page.
    One that is `wide` needs a page on its side. One with a `foot` starts a paper of its own.
    """

    height: float
    draw: Callable[[QPainter], None]
    before: float = 0
    leads: bool = False
    opens: bool = False
    header: "Piece | None" = None
    wide: bool = False
    foot: str = ""


@dataclass(frozen=True)
class Page:
    """`pieces` come each with its distance from the top."""

    pieces: list[tuple[float, Piece]]
    turned: bool


def paginate(pieces: Iterable[Piece], height: float, turned_height: float) -> list[Page]:
    """A turned page is filled with whatever follows its table."""
    pages: list[Page] = []
    top = 0.0
    for run in _runs(pieces):
        together, wide = sum(piece.before + piece.height for piece in run), any(piece.wide for piece in run)
        whole = together <= (turned_height if wide else height)
        for at, piece in enumerate(run):
            needed = together if at == 0 and whole else piece.before + piece.height
            room = (turned_height if pages[-1].turned else 0 if wide else height) - top if pages else 0
            if piece.opens or needed > room or not pages:
                pages.append(Page([(0, piece.header)] if piece.header else [], wide))
                top = piece.header.height if piece.header else 0
            top += piece.before if pages[-1].pieces else 0
            pages[-1].pieces.append((top, piece))
            top += piece.height
    return pages


def _runs(pieces: Iterable[Piece]) -> Iterator[list[Piece]]:
    run: list[Piece] = []
    for piece in pieces:
        run.append(piece)
        if not piece.leads:
            yield run
            run = []
    yield run
