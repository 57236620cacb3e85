"""The colours of plots, workbooks and the report. Only plots have a dark form: the rest is for paper."""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import cycle

from lotwise.core.description import Style


class Voice(Enum):
    """What a sentence is for, which decides how it looks."""

    ANSWER = auto()
    SAVING = auto()
    NOTE = auto()
    WARNING = auto()
    ERROR = auto()


ACCENT = "#14507a"
INK = "#1a1a1a"
QUIET = "#5c6670"
RULE = "#c9d3dc"
STRIPE = "#f3f6f9"
MARKED = "#dcecf7"
VOICES = {
    Voice.ANSWER: INK,
    Voice.SAVING: "#00694d",
    Voice.NOTE: INK,
    Voice.WARNING: "#8a5200",
    Voice.ERROR: "#b3261e",
}

# After Okabe and Ito, so that the colour-blind can tell them apart; on a light and on a dark ground.
_SERIES = (
    ("#0072b2", "#56b4e9"),
    ("#d98a00", "#f0b030"),
    ("#009e73", "#3fcfa4"),
    ("#6b6b6b", "#b5b5b5"),
    ("#56b4e9", "#b8e0f7"),
    ("#8c6d1f", "#f0e442"),
)
_RESERVED = {Style.BEST: ("#d55e00", "#ff8a47"), Style.OWN: ("#a8438a", "#e59ac8")}


def series_colours(styles: Sequence[Style], *, dark: bool = False) -> list[str]:
    """The optimum and the user's own plan have the same colours in every plot."""
    free = cycle(_SERIES)
    return [(_RESERVED.get(style) or next(free))[dark] for style in styles]
