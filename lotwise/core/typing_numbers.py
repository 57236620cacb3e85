"""Read a number as people write it: `1,250.5`, `1.250,5`, `8%`, `Rp 1.250.000`, `(12)`."""

import math
import re
from dataclasses import dataclass

from lotwise.core.currencies import SIGN

YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "ya", "benar"), True),
    **dict.fromkeys(("no", "n", "false", "0", "tidak", "salah"), False),
}

_NUMBER = re.compile(
    rf"(?P<sign>[-+]?)\s*(?:(?![0-9]){SIGN}\s*(?P<inner>[-+]?))?\s*(?P<digits>[0-9.,][0-9.,'’ ]*?)(?:[.,]-+)?"
    rf"(?:e(?P<power>[-+]?[0-9]{{1,4}}))?\s*(?:(?P<percent>%)|(?![0-9]){SIGN})?",
    re.IGNORECASE,
)
_PLAIN_SIGNS = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "\u2013": "-"})
_LAKHS = "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"  # 1,25,000, as India groups digits
_DIGITS = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[{group}'’ ][0-9]{{3}})+{more})(?:[{mark}]([0-9]*))?")
    for mark, group, more in ((".", ",", _LAKHS), (",", ".", ""))
}
_LONGEST = 100


@dataclass(frozen=True)
class Reading:
    """What a text means with a decimal point and with a decimal comma; None where it cannot be read that way.

    A percentage is already divided by 100.
    """

    point: float | None = None
    comma: float | None = None
    percent: bool = False

    @property
    def ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    def value(self, mark: str) -> float | None:
        """The number, by the decimal `mark` where the text leaves it open."""
        first, second = (self.point, self.comma) if mark == "." else (self.comma, self.point)
        return second if first is None else first


def read(text: str, *, percent: bool = False) -> Reading:
    """`percent` takes the number as a percentage even without its sign."""
    text = text.translate(_PLAIN_SIGNS).strip()
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    match = _NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
    if not match or (match["sign"] and match["inner"]):
        return Reading()
    percent = percent or bool(match["percent"])
    sign = match["sign"] or match["inner"] or ""
    power = int(match["power"] or 0) - (2 if percent else 0)
    return Reading(_by(".", sign, match["digits"], power), _by(",", sign, match["digits"], power), percent)


def _by(mark: str, sign: str, digits: str, power: int) -> float | None:
    match = _DIGITS[mark].fullmatch(digits.rstrip())
    if not match or not (match[1] or match[2]):
        return None
    value = float(f"{sign}{re.sub('[^0-9]', '', match[1]) or 0}.{match[2] or 0}e{power}")
    return value if math.isfinite(value) else None


def tidy(value: float) -> float:
    """A whole number as an int, so that a file shows 300 where 300 was typed."""
    return int(value) if value == int(value) and abs(value) < 2**53 else value
