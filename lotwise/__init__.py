"""Lotwise: how much to order, and when."""

import sys

from lotwise.moved import OldNames

__version__ = "1.0.0"

sys.meta_path.append(OldNames())
