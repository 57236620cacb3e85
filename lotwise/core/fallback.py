"""Released programs read all of a scenario's facts from one object. They now lie in the stages that it holds."""

from typing import TYPE_CHECKING, Any


class FallsBack:
    """An attribute that is missing is looked for in the stage `to`. Type checking keeps Lotwise's code from it."""

    def __init_subclass__(cls, to: str = "") -> None:
        if to:
            cls._stage = to

    _stage = ""

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or name == self._stage:
                raise AttributeError(name)
            stage = getattr(self, self._stage)
            return stage if name == "inputs" else getattr(stage, name)
