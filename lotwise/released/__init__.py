"""The names that releases had, kept working for programs. Lotwise's own code never imports from here.

`paths` says where each went. The other modules are adapters, for names whose meaning has no one place today.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from lotwise.released.paths import LEFT, MOVED

_PACKAGE = "lotwise."


class OldNames:
    """A finder that goes first in `sys.meta_path`, or the files of a moved package would be loaded a second time."""

    def find_spec(self, name: str, path: Sequence[str] | None = None, _target: object = None) -> ModuleSpec | None:
        if not name.startswith(_PACKAGE):
            return None
        inner = name.removeprefix(_PACKAGE)
        if (new := _moved(inner)) != inner:
            return ModuleSpec(name, _Alias(_PACKAGE + new))  # type: ignore[arg-type]
        if inner not in LEFT:
            return None
        others = (finder.find_spec(name, path) for finder in sys.meta_path if not isinstance(finder, OldNames))
        spec = next(filter(None, others), None) or ModuleSpec(name, None, is_package=True)
        spec.loader = _Adding(spec.loader, LEFT[inner])  # type: ignore[assignment]
        return spec


def _moved(name: str) -> str:
    """One step. The longest match counts, so a module can leave a package that has moved itself."""
    old = max((old for old in MOVED if f"{name}.".startswith(f"{old}.")), key=len, default=None)
    return name if old is None or name in LEFT else MOVED[old] + name.removeprefix(old)


class _Alias:
    def __init__(self, name: str) -> None:
        self._name = name

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self._name)


class _Gone(ModuleType):
    """Stands for a module that has no file any more."""

    __all__: list[str]

    def __setattr__(self, name: str, value: Any) -> None:
        # Importing a submodule must not hide the function that has its name.
        if not (isinstance(value, ModuleType) and name in self.__all__):
            super().__setattr__(name, value)


class _Adding:
    """Loads a module, if it is still there, and lets it fetch the names that have left it when they are asked for."""

    def __init__(self, loader: Any, left: dict[str, str]) -> None:
        self._loader = loader
        self._homes = {name: _PACKAGE + home for home, names in left.items() for name in names.split()}

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return None if self._loader else _Gone(spec.name)

    def exec_module(self, module: Any) -> None:
        def fetch(name: str) -> Any:
            if name not in self._homes:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return getattr(import_module(self._homes[name]), name)

        if self._loader:
            module.__loader__ = module.__spec__.loader = self._loader
            self._loader.exec_module(module)
            # It may have been a package, whose old modules are looked for under it.
            vars(module).setdefault("__path__", [])
        else:
            module.__all__ = list(self._homes)
        module.__getattr__ = fetch
