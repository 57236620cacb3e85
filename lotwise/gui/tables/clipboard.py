"""Cells as the tab-separated text that spreadsheets copy and paste."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from lotwise.core.description import Figure
from lotwise.core.fields import Kind
from lotwise.core.formatting import decimal_mark, shown
from lotwise.core.typing_numbers import read
from lotwise.storage.editing.pasting import guarded


def cell_text(value: Any, kind: Kind) -> str:
    """A number with all its digits and no grouping, a date in ISO form, and text that cannot become a formula."""
    if isinstance(value, Figure):
        return cell_text(value.value, value.kind)
    if isinstance(value, str):
        return guarded(value)
    if isinstance(value, date):
        return value.isoformat()
    if value is None or value != value or kind is Kind.FLAG:
        return shown(value, kind)
    digits = str(value) if isinstance(value, int) else f"{value:z.15g}"
    if kind is Kind.FRACTION:
        digits = f"{Decimal(digits).scaleb(2):f}"
    # 1.125 could be read two ways when pasted back, and 1.1250 cannot.
    digits += "0" if digits[-4:-3] == "." and read(digits).ambiguous else ""
    return digits.replace(".", decimal_mark()) + ("%" if kind is Kind.FRACTION else "")


def block_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()
