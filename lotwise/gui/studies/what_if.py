"""The "What if" view. It opens on the ranking of all inputs; choosing one sweeps it through a range."""

from functools import partial
from typing import Any

from lotwise.analysis.sweep import sweep
from lotwise.analysis.tornado import tornado
from lotwise.analysis.what_if import WhatIf
from lotwise.core.errors import InputError, UserError
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.studies.finding import IllustratedFinding
from lotwise.gui.studies.study import Study, Subject, Work
from lotwise.gui.studies.varying import VariablePicker


class WhatIfView(Study):
    """A job first solves today's scenario and lists its inputs, so that they can be chosen while the next runs."""

    def __init__(self, draft: Draft) -> None:
        picker = VariablePicker()
        super().__init__(draft, IllustratedFinding(), picker)
        self.picker = picker
        self._today: WhatIf | None = None
        self._subject: Subject | None = None
        picker.changed.connect(self.follow)

    def question(self) -> tuple[Subject, Any]:
        return Subject([self.draft.scenario], self.draft.currency), self.picker.choices

    def work(self) -> Work:
        if self._today is None or self._subject != self.asked[0]:
            return partial(WhatIf, self.draft.model, self.draft.inputs, self.draft.currency)
        if variable := self.picker.variable:
            return partial(sweep, self._today, variable, *self.picker.range_of(variable))
        return partial(tornado, self._today)

    def take(self, found: Any) -> None:
        if isinstance(found, WhatIf):
            self._today, self._subject = found, self.asked[0]
            self.picker.offer(found.variables)
            self.start()
        else:
            super().take(found)

    def refuse(self, error: UserError) -> None:
        if isinstance(error, InputError):
            # The answer panel above names the inputs that are wrong, or still to fill in.
            self.say(_("A what-if starts from a plan. Correct the inputs first."))
        else:
            super().refuse(error)
