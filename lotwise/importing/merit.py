"""How well a column's cells bear out the input that its header names."""

import re
from collections.abc import Collection, Sequence

from lotwise.core.fields import NUMERIC, Kind
from lotwise.core.text import _
from lotwise.editing.targets import NAME, Target
from lotwise.tables.grid import Grid
from lotwise.tables.headers import best_columns
from lotwise.tables.vocabulary import BUYING, COUNTING, SALES, SELLING

_WORDY_NAME = re.compile("name|nama|title|description|deskripsi")
_NEEDED_BY_ITEMS = ("demand", "order_cost", "holding_cost", "holding_rate", "unit_price")
_NEARLY_DISTINCT = 0.9


def objection(target: Target, grid: Grid, column: int) -> str:
    """Why the column cannot be this input, whatever its header says. A needed input's faults are told cell by cell."""
    profile, kind = grid.profile(column), target.field.kind
    if kind is Kind.QUANTITY and profile.is_money:
        text = _("“{column}” holds money, so it is not taken for {input}.")
    elif kind in NUMERIC and profile.is_words and not target.field.required and target.key not in _NEEDED_BY_ITEMS:
        text = _("“{column}” holds words, so it is not taken for {input}.")
    elif target.key in ("unit", "discount", "description") and profile.is_numbers and not grid.exported:
        text = _("“{column}” holds numbers, so it is not taken for {input}.")
    elif target.key == NAME and profile.is_prose and not grid.exported:
        text = _("“{column}” holds web addresses or long texts, so it is not taken for {input}.")
    else:
        return ""
    return text.format(column=grid.titles[column], input=target.title)


def judged_columns(
    targets: Sequence[Target], grid: Grid, free: Collection[int], headers: Sequence[str] | None = None
) -> dict[str, int]:
    """The best of the `free` columns for each target. `headers` stand in for the grid's own."""
    texts = [header if at in free else "" for at, header in enumerate(headers or grid.headers)]
    columns = best_columns(targets, texts, lambda target, at: demerit(target, grid, at))
    # "Holding cost" over cells such as 20% is the rate.
    for target in targets:
        at = columns.get(target.key)
        if at is not None and target.field.kind is Kind.MONEY and grid.profile(at).is_percentages:
            texts[at] = "% " + texts[at]
            columns = best_columns(targets, texts, lambda target, at: demerit(target, grid, at))
    return columns


def demerit(target: Target, grid: Grid, column: int) -> int | None:
    """0 for a column that is all it should be, and None for one that cannot be the input."""
    profile = grid.profile(column)
    if objection(target, grid, column):
        return None
    if target.field.kind in NUMERIC:
        if grid.headers[column].endswith("?"):
            return None
        return 8 * profile.is_words + 4 * profile.is_nil + _doubt_of_header(target.key, grid.phrases[column])
    if target.key == "description":
        return 2 * profile.is_prose + (profile.distinct < _NEARLY_DISTINCT)
    return 0


def _doubt_of_header(key: str, phrase: str) -> int:
    if key == "unit_price":
        return 3 if is_selling_price(phrase) else 0 if BUYING.search(phrase) else 2 if phrase == "rate" else 1
    return int(key == "demand" and may_be_money(phrase))


def is_selling_price(phrase: str) -> bool:
    return bool(SELLING.search(phrase))


def may_be_money(phrase: str) -> bool:
    """True of "sales", and not of "sales volume"."""
    return bool(SALES.search(phrase)) and not COUNTING.search(phrase)


def demerit_as_name(grid: Grid, column: int, *, may_repeat: bool = False) -> int | None:
    """A code beats a name in words, and both beat a program's own id. A few gaps or repeats do not unseat a code."""
    profile, phrase = grid.profile(column), grid.phrases[column]
    if profile.is_prose and not grid.exported:
        return None
    has_code = any(re.search(r"\b(?:sku|reference|default code)\b", other) for other in grid.phrases)
    internal = (
        phrase in ("handle", "barcode") or (phrase.endswith("id") and has_code) or (phrase == "id" and may_repeat)
    )
    kind = 2 if internal else int(bool(_WORDY_NAME.search(phrase)))
    if may_repeat:
        return kind + 3 * (profile.full < 0.5)
    sound = profile.distinct >= 0.98 or profile.distinct == profile.full >= _NEARLY_DISTINCT or grid.exported
    return kind if sound else 3 + kind + 3 * (profile.full < 0.5)
