"""What the plan costs, by cause, item and supplier, and how it uses the limits."""

from collections.abc import Collection

from lotwise.core.description import Description
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.widgets.exhibits import Exhibits
from lotwise.gui.widgets.veil import Veil


class CostsView(Page):
    """Shows every plot and table of the answer but those that a page stands for, which are `elsewhere`."""

    def __init__(self, live: LiveAnswer, facts: LatestFacts, elsewhere: Collection[str]) -> None:
        super().__init__(live, facts)
        self._elsewhere = elsewhere
        self._drawn: Description | None = None
        self.exhibits, self.veil = Exhibits(), Veil(self)
        self.box.addWidget(self.exhibits)

    def refresh(self) -> None:
        self.veil.draw(not (self.live.fresh or self.live.pending))
        if self.live.description is not self._drawn:
            self._drawn = self.live.description
            found = self._drawn or Description("")
            tables = [table for table in found.tables if table.key not in self._elsewhere]
            self.exhibits.show_exhibits(
                [plot for plot in found.plots if plot.key not in self._elsewhere],
                sorted(tables, key=lambda table: table.key != "breakdown"),
            )
