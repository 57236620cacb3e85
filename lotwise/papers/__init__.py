"""An answer in its paper's own terms. Where the inputs are the paper's example, the printed figures stand beside."""

from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec

from lotwise.core.description import Description
from lotwise.core.errors import UserError
from lotwise.core.text import _
from lotwise.solvers.answer import Answer


def in_papers_terms(answer: Answer) -> Description:
    """From the module that is named for the model. Raises `UserError` where the inputs go beyond the paper."""
    if not find_spec(name := f"{__name__}.{answer.model.key}"):
        raise UserError(_("This model has no tables from a paper."))
    found: Description = import_module(name).describe(answer)
    return replace(found, notes=(*found.notes, f"{_(answer.model.source)}."))
