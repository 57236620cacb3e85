"""Modules that have moved since a release. Programs can still import each by its old name."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "solvers.demand_trend.curve": "solvers.schedules.curve",
    "solvers.multi_item.building": "solvers.multi_item.inputs.building",
    "solvers.multi_item.time_unit": "solvers.multi_item.inputs.time_unit",
    "solvers.multi_item.limits": "solvers.multi_item.search.limits",
    "solvers.multi_item.output": "solvers.multi_item.presenting.output",
    "solvers.multi_item.plots": "solvers.multi_item.presenting.plots",
    "solvers.multi_item.tables": "solvers.multi_item.presenting.tables",
    "solvers.multi_item.wording": "solvers.multi_item.presenting.wording",
}
_PACKAGE = "lotwise."


class OldNames:
    """A finder and loader for `sys.meta_path`. It loads nothing until an old name is asked for."""

    def find_spec(self, name: str, _path: object = None, _target: object = None) -> ModuleSpec | None:
        known = name.startswith(_PACKAGE) and name.removeprefix(_PACKAGE) in MOVED
        return ModuleSpec(name, self) if known else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_PACKAGE + MOVED[module.__name__.removeprefix(_PACKAGE)])
