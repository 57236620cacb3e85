"""Two warehouses need nothing beyond the standard tab."""

from lotwise.gui.tabs.base import ModelTab


class Tab(ModelTab):
    pass
