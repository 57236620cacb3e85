"""A schedule typed as the paper on rising demand prints one."""

import re

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from lotwise.core.text import _
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.model import OWN_PLAN


class PaperSchedule(QWidget):
    """Fractions of the horizon become the user's own plan."""

    def __init__(self, live: LiveAnswer) -> None:
        super().__init__()
        self._live, self.fault = live, Text(tone=Tone.ERROR)
        self.edits = {"order_times": QLineEdit(), "stockout_times": QLineEdit()}
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 0, 0)
        row.addWidget(Text(_("Try a schedule:"), wrap=False))
        for symbol, edit in zip(("tᵢ/H", "sᵢ/H"), self.edits.values(), strict=True):
            edit.setAccessibleName(symbol)
            edit.setPlaceholderText("0 0.25 0.5 …")
            edit.returnPressed.connect(self._take)
            row.addWidget(Text(symbol, wrap=False))
            row.addWidget(edit, 1)
        row.addWidget(self.fault, 1)
        self.fault.hide()

    def _take(self) -> None:
        texts = {
            key: re.split(r"[\s;]+|,\s", edit.text().strip()) for key, edit in self.edits.items() if edit.text().strip()
        }
        if wrong := [
            text for each in texts.values() for text in each if not re.fullmatch(r"0?[.,]\d+|0|1([.,]0*)?", text)
        ]:
            self.fault.say(_("“{text}” is not a fraction from 0 to 1.").format(text=wrong[0][:20]))
        elif answer := self._live.answer:
            length = answer.inputs.horizon.length
            plan = {key: [float(text.replace(",", ".")) * length for text in each] for key, each in texts.items()}
            self.fault.say("")
            self._live.draft.set((OWN_PLAN,), plan)
