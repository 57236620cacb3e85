"""Why the selected line has its quantity: the sum, and the stock's picture."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMenu, QPushButton, QToolButton, QVBoxLayout, QWidget

from lotwise.buying.presenting.orders import reason_text
from lotwise.buying.presenting.why import stock_plot, why
from lotwise.buying.presenting.wording import label
from lotwise.buying.today import Reason, TodaysOrder
from lotwise.core.formatting import typed
from lotwise.core.text import _
from lotwise.gui.tabs.multi_item.order_model import TONES
from lotwise.gui.widgets.labels import OneLine, Text, Tone

if TYPE_CHECKING:
    from lotwise.gui.plots.view import PlotView

_WIDTH, _MOST_TERMS = 400, 13


class WhyPanel(QWidget):
    """`rows` are each term's words and units, the last of those shown being the order."""

    opened = Signal(bool)

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(_WIDTH)
        self.title, self.menu, self.close_button = OneLine(), QMenu(self), QToolButton(autoRaise=True)
        self.reason = Text()
        self.plot_view: PlotView | None = None
        self.rows = [(OneLine(), Text(wrap=False)) for _row in range(_MOST_TERMS)]
        more = QPushButton(_("This item"))
        more.setMenu(self.menu)
        self.close_button.setText("×")
        self.close_button.setAccessibleName(_("Close"))
        self.close_button.clicked.connect(self.hide)
        top, terms, self._box = QHBoxLayout(), QGridLayout(), QVBoxLayout(self)
        for widget, stretch in ((self.title, 1), (more, 0), (self.close_button, 0)):
            top.addWidget(widget, stretch)
        terms.setVerticalSpacing(0)
        terms.setColumnStretch(0, 1)
        for row, (words, units) in enumerate(self.rows):
            terms.addWidget(words, row, 0)
            terms.addWidget(units, row, 1, Qt.AlignmentFlag.AlignRight)
        self._box.setContentsMargins(4, 0, 0, 0)
        self._box.setSpacing(3)
        self._box.addLayout(top)
        self._box.addWidget(self.reason)
        self._box.addLayout(terms)
        self.hide()

    def setVisible(self, visible: bool) -> None:
        super().setVisible(visible)
        self.opened.emit(visible)

    def show_line(self, order: TodaysOrder, item: int) -> None:
        from lotwise.gui.plots.view import PlotView

        self.title.setText(label(order.policy.items, item))
        self.reason.say(reason_text(order, item), TONES.get(Reason(order.reasons[item]), Tone.QUIET))
        terms = [
            (term.label, f"{'−' if term.units < 0 else '+'} {typed(abs(term.units), grouped=True)}")
            for term in why(order, item)
        ]
        terms.append((_("Order"), f"= {typed(float(order.quantities[item]), grouped=True)}"))
        for at, row in enumerate(self.rows):
            for text, said in zip(row, terms[at] if at < len(terms) else ("", ""), strict=True):
                font = text.font()
                font.setBold(at == len(terms) - 1)
                text.setFont(font)
                text.say(said)
        if self.plot_view is None:
            self.plot_view = PlotView()
            self.plot_view.setMinimumHeight(120)
            self._box.addWidget(self.plot_view, 1)
        self.plot_view.show_plot(stock_plot(order, item))
        self.plot_view.button.hide()
        self.show()
