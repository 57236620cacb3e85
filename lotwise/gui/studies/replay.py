"""The "Replay" view of Many items: would the plan have worked on the sales that came?"""

from functools import partial

from lotwise.buying.replay import presenting
from lotwise.buying.replay.walking import USUAL_COVER_WEEKS
from lotwise.core.description import Description
from lotwise.core.errors import InputError, UserError
from lotwise.core.formatting import Words, number
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.gui.form.rows import NumberRow
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.studies.finding import IllustratedFinding
from lotwise.gui.studies.study import Study, Subject, Work
from lotwise.gui.widgets.labels import Tone
from lotwise.solvers.answer import Answer, solve
from lotwise.solvers.model import Raw, calendar_of
from lotwise.solvers.multi_item import MODEL, replaying
from lotwise.solvers.multi_item.fields import SIMPLE_RULE_COVER

_COVER_WIDTH = 520


class ReplayView(Study):
    def __init__(self, live: LiveAnswer) -> None:
        cover = NumberRow(live.draft, (SIMPLE_RULE_COVER.key,), SIMPLE_RULE_COVER)
        live.draft.changed.connect(cover.refresh)
        cover.refresh()
        cover.setMaximumWidth(_COVER_WIDTH)
        super().__init__(live.draft, IllustratedFinding(), cover)
        self.cover, self._live = cover, live
        cover.unit.currentIndexChanged.connect(self._show_usual_cover)
        self._show_usual_cover()

    def _show_usual_cover(self) -> None:
        usual = USUAL_COVER_WEEKS * calendar_of(self.draft.inputs, "week").count(self.cover.unit.currentData())
        self.cover.edit.setPlaceholderText(number(usual))

    def question(self) -> Subject:
        return Subject([self.draft.scenario], self.draft.currency)

    def work(self) -> Work:
        return partial(_replayed, self.draft.inputs, self.draft.currency, self._live.answer)

    def refuse(self, error: UserError) -> None:
        self.forget()
        self.say(str(error), Tone.PLAIN)


def _replayed(raw: Raw, currency: str, last: Answer | None, progress: Progress) -> Description:
    try:
        answer = solve(MODEL, raw, portion(progress, 0, 0), last)
    except InputError as error:
        raise UserError(_("A replay starts from a plan. Correct the inputs first.")) from error
    return presenting.describe(replaying.replay(answer.inputs, progress), Words(currency, answer.calendar))
