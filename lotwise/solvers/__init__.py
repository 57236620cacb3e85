"""The mathematics: one folder per model. No Qt, no files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lotwise.core.text import N_

if TYPE_CHECKING:
    from lotwise.solvers.model import Model

# A key names a folder here that defines MODEL, and a module in gui/tabs that defines Tab.
# The titles stand here so that the window can name every tab and load only the one in front.
MODEL_TITLES = {
    "multi_item": N_("Many items"),
    "two_warehouse": N_("Two warehouses"),
    "pallet_production": N_("Pallet production"),
    "falling_price": N_("Falling price"),
    "demand_trend": N_("Demand trend"),
}
MODEL_KEYS = tuple(MODEL_TITLES)


def load_model(key: str) -> "Model[Any, Any]":
    return import_module(f"{__name__}.{key}").MODEL
