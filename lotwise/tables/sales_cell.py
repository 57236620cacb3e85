"""An item's sales history in one cell, as Lotwise exports it: `12; 0; -; 7`. A dash is a period that tells nothing."""

from typing import Any

from lotwise.core.typing_numbers import tidy


def as_cell(sales: Any) -> str | None:
    return (
        "; ".join("-" if sold is None else str(sold) for sold in sales) if isinstance(sales, list) and sales else None
    )


def from_cell(text: str) -> list[float | None]:
    """Raises `ValueError`."""
    sales = [None if part.strip() == "-" else float(part) for part in text.split(";")]
    if not all(sold is None or 0 <= sold < 1e100 for sold in sales):
        raise ValueError(text)
    return [sold if sold is None else tidy(sold) for sold in sales]
