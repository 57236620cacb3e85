"""Checked inputs. The declarations of `fields` can be imported from here too."""

from lotwise.solvers.multi_item.fields import (
    CHOSEN_RUN,
    COST_FORM,
    FORM_COLUMNS,
    GROUPS,
    ITEMS,
    MOST_GROUPS,
    MOST_ITEMS,
    PLAN_FIELDS,
    RESOURCES,
    SECTIONS,
)
from lotwise.solvers.multi_item.inputs.building import Inputs, build
from lotwise.solvers.multi_item.item_fields import MOST_RESOURCES

__all__ = [
    "CHOSEN_RUN",
    "COST_FORM",
    "FORM_COLUMNS",
    "GROUPS",
    "ITEMS",
    "MOST_GROUPS",
    "MOST_ITEMS",
    "MOST_RESOURCES",
    "PLAN_FIELDS",
    "RESOURCES",
    "SECTIONS",
    "Inputs",
    "build",
]
