import re
from pathlib import Path

import pytest

from lotwise.core.fields import Kind
from lotwise.solvers import MODEL_KEYS, load_model

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_and_picture_is_there(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).is_file()] == []


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_every_input_is_in_the_manual(key):
    pages = (f"models/{key}.md", "models/schedules.md", "file-format.md")
    text = "".join((ROOT / "docs" / page).read_text("utf-8") for page in pages)
    fields = load_model(key).inputs_field.parts
    columns = (part for field in fields if field.kind is Kind.TABLE for part in field.parts)
    assert [field.key for field in (*fields, *columns) if f"`{field.key}`" not in text] == []
