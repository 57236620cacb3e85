"""Two warehouses ask for losses as shares, and offer a plan that never runs out."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from lotwise.core.checking import is_number
from lotwise.core.errors import Place, Problem
from lotwise.core.fields import Either, Field, Section
from lotwise.core.places import join_unit, split_unit, value_at
from lotwise.core.text import N_, _
from lotwise.gui.document import Draft
from lotwise.gui.form.groups import Stack, scrolling, section_editors
from lotwise.gui.form.rows import NumberRow
from lotwise.gui.form.scenario_bar import Notes
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.widgets.inputs import introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.model import OWN_PLAN, calendar_of
from lotwise.solvers.two_warehouse import losses
from lotwise.solvers.two_warehouse.losses import SHARE_KEYS

_WITHIN = {
    "year": N_("within a year"),
    "month": N_("within a month"),
    "week": N_("within a week"),
    "day": N_("within a day"),
}


class Tab(ModelTab):
    def lay_out(self) -> None:
        super().lay_out()
        self.scenario_bar.fresh_inputs = {"early_delivery": True}
        self.outlook, self.offer, self.offer_button = Text(), Text(), QPushButton(_("Never run out"))
        introduce(self.offer_button, _("Never run out"), _("Order so early that even the latest delivery is in time."))
        self.offer_button.clicked.connect(self._accept_offer)
        self._risk = QWidget()
        grid = QGridLayout(self._risk)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.addWidget(self.outlook, 0, 0, 1, 2)
        grid.addWidget(self.offer, 1, 0)
        grid.addWidget(self.offer_button, 1, 1)
        grid.setColumnStretch(0, 1)
        self.panel.layout().insertWidget(2, self._risk)  # type: ignore[union-attr]
        for signal in (self.panel.stale_changed, self.panel.more_button.toggled, self.views.currentChanged):
            signal.connect(self._show_risk)
        self._risk.hide()

    def editor(self, place: Place, field: Field) -> QWidget | None:
        if field.key in SHARE_KEYS:
            return ShareRow(self.draft, field)
        return None if field.key in SHARE_KEYS.values() else super().editor(place, field)

    def applies(self, place: Place) -> bool:
        """A distance is only for a store that is still to be chosen."""
        return place != (OWN_PLAN, "distance") or "rented_holding_scale" in self.draft.inputs

    def ignores(self, place: Place) -> bool:
        inputs = self.draft.inputs
        if place[0] == OWN_PLAN:
            moves = value_at(inputs, (OWN_PLAN, "transfers"))
            return place[1] in (("initial_stock",) if moves else ("transfer_interval", "distance"))
        ignored = {
            "early_delivery": inputs.get("always_in_time"),
            "order_discount_exponent": not inputs.get("order_discount"),
            "shortage_cost": split_unit(inputs.get("give_up_share"))[0] == 1
            and inputs.get("shortage_cost") is not None,
        }
        return bool(ignored.get(str(place[0])))

    def build_form(self) -> QWidget:
        sections = section_editors(self.draft, map(_one_row_a_loss, self.draft.model.all_sections), self.editor)
        self.form = Stack([*sections, Notes(self.draft)])
        return scrolling(self.form)

    def _show_risk(self) -> None:
        """The first notes stand in the open, with the button that acts on them."""
        description, answer = self.live.description, self.live.answer
        self._risk.setVisible(self.live.fresh and self.views.key == "plan")
        if description and answer:
            folded, offered = not self.panel.more_button.isChecked(), answer.result.in_time is not None
            self.outlook.say(description.notes[0] if folded else "")
            self.offer.say(description.notes[1] if folded and offered else "")
            self.offer_button.setVisible(offered)

    def _accept_offer(self) -> None:
        self.draft.set_inputs(_("never run out"), {**self.draft.inputs, "early_delivery": True, "always_in_time": True})


def _one_row_a_loss(section: Section) -> Section:
    """`ShareRow` serves both forms of a loss, so there is no form to choose."""

    def plain(entry: Field | Either) -> Field | Either:
        first = entry.forms[0].fields[0] if isinstance(entry, Either) else entry
        return first if first.key in SHARE_KEYS else entry

    return replace(section, entries=tuple(map(plain, section.entries)))


class ShareRow(NumberRow):
    """Asks for the share that is gone within some time. A saved rate shows as its share, and stays until typed over."""

    def __init__(self, draft: Draft, rate: Field) -> None:
        share = draft.model.inputs_field.part(SHARE_KEYS[rate.key])
        assert share
        super().__init__(draft, (share.key,), replace(share, label=rate.label, default=rate.default))
        self._rate_key, self._places = rate.key, ((rate.key,), self.place)
        self.understood = Text(tone=Tone.QUIET)
        self.grid.addWidget(self.understood, 3, 1, 1, 2)
        draft.changed.connect(self.refresh)
        self.refresh()

    @property
    def raw(self) -> Any:
        share, rate = self.draft.inputs.get(self.field.key), self.draft.inputs.get(self._rate_key)
        value, unit = split_unit(rate)
        if share is not None or not is_number(value) or value < 0:
            return rate if share is None else share
        shown, unit = losses.as_share(value, unit, calendar_of(self.draft.inputs), self.field.usual_unit)
        return join_unit(shown, unit, self.draft.time_unit)

    def refresh(self) -> None:
        super().refresh()
        self.unit.offer([(unit, _(text)) for unit, text in _WITHIN.items()], self.unit.currentData())
        share, unit = split_unit(self.raw)
        valid = is_number(share) and (0 < share < 1 or share == self.field.most)
        self.understood.say(losses.in_words(share, calendar_of(self.draft.inputs, unit)) if valid else "")

    def show_problems(self, problems: Sequence[Problem]) -> None:
        super().show_problems([replace(each, place=self.place) for each in problems if each.place[:1] in self._places])

    def store(self, value: Any, *, typing: bool = False) -> None:
        if value != self.raw:
            inputs = {key: kept for key, kept in self.draft.inputs.items() if key != self._rate_key}
            merge = (self.draft.scenario.identity, self.place) if typing else None
            label = _("change {input}").format(input=_(self.field.label))
            self.draft.set_inputs(label, {**inputs, self.field.key: value}, merge)
