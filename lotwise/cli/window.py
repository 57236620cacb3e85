"""`lotwise [PROJECT]`."""

import gc
from argparse import ArgumentParser, Namespace
from pathlib import Path

from lotwise.gui.display import check_display
from lotwise.storage.files import read_bytes


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, nargs="?", help="a project file to open")


def run(arguments: Namespace) -> int:
    if arguments.project and not arguments.project.exists():
        read_bytes(arguments.project)  # says why; a misspelt command ends here too
    check_display()
    gc.disable()  # it would only slow the imports; the window then collects from a timer
    from lotwise.gui import application

    return application.run(arguments.project)
