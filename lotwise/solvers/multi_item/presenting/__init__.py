"""A result as sentences, tables, plots and JSON."""

from lotwise.solvers.multi_item.presenting.cautions import warnings
from lotwise.solvers.multi_item.presenting.figures import compared_figures, shown_figures, summary
from lotwise.solvers.multi_item.presenting.sentences import describe

__all__ = ["compared_figures", "describe", "shown_figures", "summary", "warnings"]
