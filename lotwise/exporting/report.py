"""What is to be exported."""

from dataclasses import dataclass

from lotwise.analysis.scenarios import solve_scenario
from lotwise.core.description import Description
from lotwise.core.errors import InputError, UserError
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.solvers.answer import Answer
from lotwise.storage.project import Project, Scenario


@dataclass(frozen=True)
class Entry:
    """A scenario with its answer, or with the reason that it has none. With neither, the export solves it."""

    scenario: Scenario
    answer: Answer | None
    error: str = ""

    def solved(self, progress: Progress) -> "Entry":
        if self.answer or self.error:
            return self
        try:
            return Entry(self.scenario, solve_scenario(self.scenario.model, self.scenario.inputs, progress))
        except InputError as error:
            return Entry(self.scenario, None, str(error))


@dataclass(frozen=True)
class Report:
    """`project` gives the name and the currency. `studies` are the results of what-ifs and comparisons."""

    project: Project
    entries: tuple[Entry, ...]
    studies: tuple[Description, ...] = ()

    @classmethod
    def of(cls, project: Project) -> "Report":
        """Every scenario, yet to be solved."""
        return cls(project, tuple(Entry(scenario, None) for scenario in project.scenarios))

    @property
    def title(self) -> str:
        only = self.entries[0].scenario.name if len(self.entries) == 1 else ""
        return ", ".join(filter(None, (self.project.name, only))) or _("Order plans")

    def only_entry(self) -> Entry:
        """For the exports that are of one scenario. Raises `UserError`."""
        if len(self.entries) != 1:
            raise UserError(_("This export is of one scenario. Choose one."))
        return self.entries[0]

    def only_answer(self, progress: Progress = no_progress) -> Answer:
        """That scenario's. Raises `InputError` where it has none."""
        entry = self.only_entry().solved(progress)
        if entry.answer is None:
            raise InputError.at((), entry.error)
        return entry.answer
