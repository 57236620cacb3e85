"""The dialog that takes a schedule up again on a later day."""

from datetime import date, timedelta

from PySide6.QtWidgets import QWidget

from lotwise.core.checking import is_number
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import day, number
from lotwise.core.text import _
from lotwise.editing.moving_on import later, moved_on
from lotwise.gui.widgets.asking import Asking, DayEdit
from lotwise.gui.widgets.labels import Text
from lotwise.gui.widgets.number_edit import NumberEdit
from lotwise.solvers.answer import Answer
from lotwise.solvers.model import Raw

_MOST_TOLD = 6


def ask_to_move_on(parent: QWidget, answer: Answer) -> Raw | None:
    about = _("The plan's orders before that day count as placed. You can correct them afterwards.")
    asking, horizon = Asking(parent, _("Move on to a later day"), about), answer.inputs.horizon
    proposed = date.today() if date.today() > horizon.start_date else horizon.start_date + timedelta(28)
    morning = asking.add(_("Day"), DayEdit(min(proposed, date.fromordinal(horizon.last_day))))
    stock = asking.add(_("Stock that morning"), NumberEdit(Kind.QUANTITY))
    coming = asking.add(_("Deliveries due"), Text())

    def follow() -> None:
        try:
            found = later(answer, morning.day)
        except UserError as error:
            coming.say(str(error))
            return
        stock.set_value(found.stock)
        lines = [
            _("{quantity} units on {date}").format(quantity=number(units), date=day(when)) for when, units in found.due
        ]
        coming.say("\n".join([*lines[:_MOST_TOLD], *["…"] * (len(lines) > _MOST_TOLD)]) or _("None"))

    def outcome() -> Raw:
        if not is_number(units := stock.value()) or units < 0:
            raise UserError(_("Enter the units in stock that morning, 0 or more."))
        return moved_on(answer, morning.day, units)

    morning.dateChanged.connect(follow)
    follow()
    return asking.run(outcome)
