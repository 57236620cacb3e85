"""Every text that users read. To bring the catalogue up to date:  python -m tests.messages"""

from pathlib import Path

from babel.messages import Catalog, extract, pofile

from lotwise.solvers import MODEL_KEYS
from lotwise.storage import project_file
from lotwise.storage.examples import example_path
from lotwise.storage.translations import catalogue_path

SOURCE = Path(__file__).parents[1] / "lotwise"


def template():
    catalog = Catalog()
    for path in sorted(SOURCE.rglob("*.py")):
        for _line, message, _comments, _context in extract.extract_from_file("python", path):
            catalog.add(message, locations=[(path.relative_to(SOURCE).as_posix(), None)])
    for model in MODEL_KEYS:
        for scenario in project_file.load(example_path(model)).scenarios:
            for message in filter(None, (scenario.name, scenario.notes)):
                catalog.add(message, locations=[(f"resources/examples/{model}.lotwise", None)])
    return catalog


def catalogue(language):
    with catalogue_path(language).open("rb") as file:
        return pofile.read_po(file, locale=language)


def update(language):
    """Add new texts, untranslated, and drop those no longer used."""
    old, new = catalogue(language), template()
    lines = [catalogue_path(language).read_text("utf-8").split("\n\n")[0].strip(), ""]
    for message in new:
        if message.id:
            known = old.get(message.id)
            said = known.string if known else ""
            said = said if isinstance(said, str) else said[0]
            one, *many = (message.id,) if isinstance(message.id, str) else message.id
            lines += [f"#: {message.locations[0][0]}", f"msgid {pofile.escape(one)}"]
            lines += [f"msgid_plural {pofile.escape(text)}" for text in many]
            lines += [f"msgstr{'[0]' if many else ''} {pofile.escape(said)}", ""]
    catalogue_path(language).write_text("\n".join(lines), "utf-8")


if __name__ == "__main__":
    update("id")
