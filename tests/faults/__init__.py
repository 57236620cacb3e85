"""Inputs that once went wrong."""

import json
from pathlib import Path

PLANNING = Path(__file__).with_name("planning")


def planning(name):
    scenarios = json.loads((PLANNING / "plans.lotwise").read_text("utf-8"))["scenarios"]
    return next(each["inputs"] for each in scenarios if each["name"] == name)
