"""The ways in which work ends without an answer."""

from collections.abc import Iterable
from dataclasses import dataclass

Place = tuple[str | int, ...]
"""Where a value sits in a scenario's inputs, such as ("items", 3, "demand")."""


class UserError(Exception):
    """A failure whose message is fit to show to the user as it is."""


@dataclass(frozen=True)
class Problem:
    """A sentence that says what would be valid. It is shown beside its field, so it need not name it."""

    place: Place
    message: str


class InputError(UserError):
    def __init__(self, problems: Iterable[Problem], explanation: str = "") -> None:
        self.problems = tuple(problems)
        super().__init__(explanation or " ".join(problem.message for problem in self.problems))

    @classmethod
    def at(cls, place: str | Place, message: str) -> "InputError":
        return cls([Problem((place,) if isinstance(place, str) else place, message)])


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
