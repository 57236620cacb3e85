"""The figures that the papers print, misprints included."""

import json
from typing import Any

from lotwise.core.description import Cells, Column
from lotwise.core.text import _
from lotwise.storage.files import RESOURCES


def printed(model: str) -> Any:
    return json.loads((RESOURCES / "examples" / "printed.json").read_text("utf-8"))[model]


def with_printed(symbol: str, values: Cells, in_print: Cells | None, decimals: int) -> list[Column]:
    """Lotwise's column, and the paper's where there is one."""
    ours = Column(symbol, values, decimals=decimals)
    return (
        [ours]
        if in_print is None
        else [ours, Column(_("{symbol}, printed").format(symbol=symbol), in_print, decimals=decimals)]
    )
