"""A result as sentences, tables, plots and JSON."""

from lotwise.solvers.multi_item.presenting.sentences import describe, summary, warnings

__all__ = ["describe", "summary", "warnings"]
