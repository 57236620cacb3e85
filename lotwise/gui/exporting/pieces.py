"""Strips that cannot be broken, and how they fill pages."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from PySide6.QtGui import QPainter


@dataclass(frozen=True)
class Piece:
    """`draw` paints it from the origin. `header` is set above it where it is the first on a page.

    `before` is the room above it. One that `leads` stays with the next; one that `opens` starts a page.
    """

    height: float
    draw: Callable[[QPainter], None]
    before: float = 0
    leads: bool = False
    opens: bool = False
    header: "Piece | None" = None


Page = list[tuple[float, Piece]]
"""Pieces, each with its distance from the top."""


def paginate(pieces: Iterable[Piece], height: float) -> list[Page]:
    pages: list[Page] = [[]]
    top = 0.0
    for run in _runs(pieces):
        together = sum(piece.before + piece.height for piece in run)
        for at, piece in enumerate(run):
            needed = together if at == 0 and together <= height else piece.before + piece.height
            if pages[-1] and (piece.opens or top + needed > height):
                pages.append([(0, piece.header)] if piece.header else [])
                top = piece.header.height if piece.header else 0
            top += piece.before if pages[-1] else 0
            pages[-1].append((top, piece))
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
