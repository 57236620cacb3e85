"""A falling price can be fitted from old invoices."""

from lotwise.core.text import N_
from lotwise.gui.tabs.base import ModelTab


class Tab(ModelTab):
    history_help = N_("Work out today's price and its drop from a table of dated prices.")
