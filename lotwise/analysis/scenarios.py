"""Solve a scenario given only its model's key, as a file gives it."""

import difflib

from lotwise.core.errors import InputError
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import Answer, solve
from lotwise.solvers.model import Raw


def solve_scenario(model: str, raw: Raw, progress: Progress = no_progress, last: Answer | None = None) -> Answer:
    """Raises `InputError`, for an unknown model too."""
    if model not in MODEL_KEYS:
        nearest = difflib.get_close_matches(model[:100].lower(), MODEL_KEYS, n=1, cutoff=0)[0]
        message = _("There is no model “{model}”. Did you mean {nearest}?")
        raise InputError.at((), message.format(model=model[:100], nearest=nearest))
    return solve(load_model(model), raw, progress, last)
