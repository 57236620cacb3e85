"""Cells as the tab-separated text that spreadsheets paste."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from lotwise.core.description import Figure
from lotwise.core.fields import Kind
from lotwise.tables.region import written

MOST_CELLS = 3_000_000


def copied_cells(values: Iterable[Any], kind: Kind) -> list[str]:
    """As an exported CSV file has them: every digit, ISO dates, and text that cannot become a formula."""
    cells = ((each.value, each.kind) if isinstance(each, Figure) else (each, kind) for each in values)
    return [written(None if value != value else value, own) for value, own in cells]


def unguarded(texts: Sequence[str]) -> list[str]:
    """Without the apostrophes that `copied_cells` puts before texts."""
    guarded = [text[1:] for text in texts if text[:1] == "'"]
    plain = dict(zip(copied_cells(guarded, Kind.TEXT), guarded, strict=True))
    return [plain.get(text, text) for text in texts]


def block_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()
