"""Now `lotwise.editing.targets`."""

from lotwise.editing.targets import *  # noqa: F403
