import re
import subprocess
import sys
from pathlib import Path

import pytest

from lotwise.core.fields import Kind
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage import project_file

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
PLANNERS_PAGES = [
    page
    for page in PAGES
    if page.parent in (DOCS, DOCS / "models") and page.stem not in ("architecture", "performance")
]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def links(page):
    """(file, section) pairs, for pictures too."""
    found = re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text("utf-8"))
    return [((page.parent / file).resolve() if file else page, section) for file, section in found]


def sections(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_and_picture_is_there(page):
    assert [file for file, _section in links(page) if not file.is_file()] == []
    assert [section for file, section in links(page) if section and section not in sections(file)] == []


def test_every_page_can_be_reached_from_the_contents():
    reached = [DOCS / "index.md", DOCS / "id/index.md"]
    for page in reached:
        reached += {file for file, _section in links(page) if file in PAGES and file not in reached}
    assert [name_of(page) for page in PAGES[1:] if page not in reached] == []


@pytest.mark.parametrize("page", PLANNERS_PAGES, ids=name_of)
def test_a_planners_page_has_an_indonesian_twin(page):
    twin = DOCS / "id" / page.relative_to(DOCS)
    assert len(sections(twin)) == len(sections(page))
    assert [file for file, _section in links(twin) if file in PLANNERS_PAGES or file.parent == DOCS / "images"] == []


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_every_input_is_in_the_reference(key):
    folder = DOCS / "reference"
    pages = (*folder.glob(f"{key}*.md"), folder / "schedules.md", folder / "file-format.md")
    text = "".join(page.read_text("utf-8") for page in pages)
    fields = load_model(key).inputs_field.parts
    columns = (part for field in fields if field.kind is Kind.TABLE for part in field.parts)
    assert [field.key for field in (*fields, *columns) if f"`{field.key}`" not in text] == []


def test_the_python_example_runs(tmp_path):
    [script] = re.findall(r"```python\n(.*?)```", (DOCS / "reference/python.md").read_text("utf-8"), re.DOTALL)
    command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{script}"]
    headline, size = subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()
    assert f"pallets of {float(size):,.0f}" in headline
    assert project_file.load(tmp_path / "plan.lotwise").scenarios[0].inputs["demand"] == 30_000
    assert (tmp_path / "plan.xlsx").read_bytes().startswith(b"PK")
