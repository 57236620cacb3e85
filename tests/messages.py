"""Every text that users read. To bring the catalogue up to date:  python -m tests.messages"""

import ast
from pathlib import Path

from babel.messages import Catalog, pofile

from lotwise.bundled.examples import example_path, names_in
from lotwise.bundled.translations import catalogue_path
from lotwise.solvers import MODEL_KEYS
from lotwise.storage import project_file

SOURCE = Path(__file__).parents[1] / "lotwise"
TEXTS_TAKEN = {"_": 1, "N_": 1, "ngettext": 2}


def calls(path):
    """Each call in a source file with the name of what it calls, in reading order."""
    found = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)]
    for call in sorted(found, key=lambda node: (node.lineno, node.col_offset)):
        yield getattr(call.func, "attr", None) or getattr(call.func, "id", ""), call


def marked(path):
    """Babel's own extractor does not look inside f-strings on Python 3.11."""
    for name, call in calls(path):
        texts = call.args[: TEXTS_TAKEN.get(name, 0)]
        if texts and all(isinstance(text, ast.Constant) for text in texts):
            yield texts[0].value if len(texts) == 1 else tuple(text.value for text in texts)


def template():
    catalog = Catalog()
    for path in sorted(SOURCE.rglob("*.py")):
        for message in marked(path):
            catalog.add(message, locations=[(path.relative_to(SOURCE).as_posix(), None)])
    for model in MODEL_KEYS:
        for scenario in project_file.load(example_path(model)).scenarios:
            for message in filter(None, (scenario.name, scenario.notes, *names_in(scenario.inputs))):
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
