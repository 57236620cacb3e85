"""Lotwise: how much to order, and when. `__all__` is what it offers to programs."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from lotwise.released import OldNames

__version__ = "1.0.0"
__all__ = [
    "Cancelled",
    "FileError",
    "InputError",
    "Project",
    "Scenario",
    "UserError",
    "export",
    "import_tables",
    "load",
    "save",
    "solve",
]

sys.meta_path.insert(0, OldNames())

if TYPE_CHECKING:
    from lotwise.programs import (
        Cancelled,
        FileError,
        InputError,
        Project,
        Scenario,
        UserError,
        export,
        import_tables,
        load,
        save,
        solve,
    )
else:

    def __getattr__(name: str) -> object:
        """Loaded when first asked for, so that the window starts without them."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("lotwise.programs"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
