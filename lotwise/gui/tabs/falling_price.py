"""A falling price can be fitted from old invoices."""

from lotwise.core.text import N_
from lotwise.gui.tabs.schedules import ScheduleTab


class Tab(ScheduleTab):
    history_help = N_("Work out today's price and its drop from a table of dated prices.")
