"""Moved to `lotwise.gui.plots.view`."""

from lotwise.gui.plots.view import PlotView

__all__ = ["PlotView"]
