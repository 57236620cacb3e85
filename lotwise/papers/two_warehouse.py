"""Two warehouses: the plan in the paper's symbols."""

from lotwise.core.description import Column, Description, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.solvers.answer import Answer


def describe(answer: Answer) -> Description:
    inputs, result, best = answer.inputs, answer.result, answer.result.best
    moves = best.transfers > 0
    figures = {
        "D": inputs.demand,
        "n": best.transfers,
        "t₁": best.interval if moves else None,
        "Q": best.transfer_quantity if moves else None,
        "x": best.distance,
        "S": best.initial_stock,
        "t′": best.order_time,
        "t₂": best.stockout_time,
        _("Nearest interval of L, left"): inputs.early,
        _("Nearest interval of L, right"): inputs.late,
        _("Profit, left limit"): best.profit.worst,
        _("Profit, centre"): best.profit.centre,
        _("Profit, right limit"): best.profit.best,
        _("Ideal left limit"): result.ideal.worst,
        _("Ideal centre"): result.ideal.centre,
    }
    columns = Column(_("Figure"), list(figures), Kind.TEXT), Column(_("Value"), list(figures.values()), decimals=4)
    note = _(
        "The paper has no numerical example. Its equations 13, 24, 25, 29 and 30 are misprinted, and corrected here."
    )
    headline = _("Model {number}, with a global criterion of {criterion}.")
    return Description(
        headline.format(number=1 if inputs.backlog_loss else 2, criterion=number(result.criterion, 6)),
        tables=(Table("paper_symbols", _("Solutions"), columns, note=note),),
    )
