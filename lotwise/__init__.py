"""Lotwise: how much to order, and when."""

import sys

from lotwise.released import OldNames

__version__ = "1.0.0"

sys.meta_path.insert(0, OldNames())
