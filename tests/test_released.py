"""What a program could use of the release must still be there. In names.json, `=` marks an optional argument."""

import inspect
import json
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

RELEASED = json.loads(Path(__file__).with_name("released").joinpath("names.json").read_text("utf-8"))


def takes(function, arguments):
    """Whether every call that was valid for `arguments` still is."""
    old = [argument.rstrip("=") for argument in arguments]
    now = [
        p for p in inspect.signature(function).parameters.values() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]
    positional = [p.name for p in now if p.kind is not p.KEYWORD_ONLY]
    kept = [name for name in old if name in positional]
    needed = {p.name for p in now if p.default is p.empty}
    return set(old) <= {p.name for p in now} and needed <= set(arguments) and positional[: len(kept)] == kept


@pytest.mark.parametrize("module", RELEASED)
def test_released_names_keep_their_place_and_their_arguments(module):
    found = import_module(module)
    for name, arguments in RELEASED[module].items():
        thing = reduce(getattr, name.split("."), found)
        assert arguments is None or takes(thing, arguments.split()), f"{name} took: {arguments}"


@pytest.mark.parametrize("arguments", ["b a", "a b c=", "a", "a b="])
def test_a_changed_signature_is_noticed(arguments):
    assert not takes(lambda a, b: None, arguments.split())
