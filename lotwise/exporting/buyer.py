"""Who sends the purchase orders. It is kept in the project file, under `buyer`."""

from dataclasses import asdict, dataclass, replace

from lotwise.storage.project import Project

_KEY = "buyer"


@dataclass(frozen=True)
class Buyer:
    name: str = ""
    address: str = ""

    @classmethod
    def of(cls, project: Project) -> "Buyer":
        """A plain text in the file is taken for the name."""
        given = project.extra.get(_KEY)
        parts = given if isinstance(given, dict) else {"name": given}
        return cls(*(text if isinstance(text := parts.get(key), str) else "" for key in ("name", "address")))

    def kept_in(self, project: Project) -> Project:
        given = project.extra.get(_KEY)
        others = given if isinstance(given, dict) else {}
        return replace(project, extra={**project.extra, _KEY: {**others, **asdict(self)}})
