"""Lotwise: how much to order, and when."""

__version__ = "1.0.0"
