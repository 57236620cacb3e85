"""The mathematics: one folder per model. No Qt, no files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lotwise.solvers.model import Model

# A key names a folder here that defines MODEL, and a module in gui/tabs that defines Tab.
MODEL_KEYS = (
    "multi_item",
    "two_warehouse",
    "pallet_production",
    "falling_price",
    "demand_trend",
)


def load_model(key: str) -> "Model[Any, Any]":
    return import_module(f"{__name__}.{key}").MODEL
