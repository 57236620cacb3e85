"""The odd periods as a table, and a warning of the latest."""

import numpy as np

from lotwise.buying.odd import ANSWERS
from lotwise.buying.policy import StockPolicy
from lotwise.buying.presenting.columns import item_columns
from lotwise.buying.presenting.wording import Sentences, about
from lotwise.core.description import Column, Concerning, Table
from lotwise.core.fields import Kind
from lotwise.core.periods import DAYS_IN
from lotwise.core.text import _

_RECENT_DAYS = 62


def odd_table(policy: StockPolicy) -> Table:
    title, odd = _("Odd sales"), policy.outlook.odd
    if odd is None:
        return Table(
            "odd", title, (Column(_("Item"), [], Kind.TEXT),), note=_("No period's sales are far from the usual.")
        )

    def answer(row: int) -> str:
        text = _(ANSWERS[odd.answers[row]])
        return text if odd.given[row] else _("{answer} (a guess)").format(answer=text)

    columns = (
        *item_columns(policy.items, np.array(odd.items)),
        Column(_("From"), Sentences(len(odd.items), odd.day), Kind.DATE),
        Column(_("Sold"), np.array(odd.sold), Kind.QUANTITY),
        Column(_("Usual"), np.round(odd.usual), Kind.QUANTITY),
        Column(_("Taken as"), Sentences(len(odd.items), answer), Kind.TEXT),
    )
    return Table("odd", title, columns, note=_("Only real sales move the forecast."))


def odd_warning(policy: StockPolicy) -> str:
    if (odd := policy.outlook.odd) is None:
        return ""
    recent = max(_RECENT_DAYS / DAYS_IN[odd.periods.unit], 1)
    cells = zip(odd.items, odd.backs, odd.given, strict=True)
    at = np.array(list(dict.fromkeys(item for item, back, given in cells if back <= recent and not given)), dtype=int)
    text = about(policy.items, at, _("Odd sales are left out of the forecast: {items}. Say so if they were real."))
    return text and Concerning(text, [0], "odd_periods")
