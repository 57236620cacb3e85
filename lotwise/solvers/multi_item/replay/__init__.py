"""Would it have worked? The plan and simpler rules, each run through the items' own past sales."""

from lotwise.solvers.multi_item.replay.presenting import describe, output, warnings
from lotwise.solvers.multi_item.replay.walking import Replay, replay

__all__ = ["Replay", "describe", "output", "replay", "warnings"]
