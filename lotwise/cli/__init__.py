"""The command line: one module for each command, with `configure(parser)` and `run(arguments)`."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from typing import NoReturn

from lotwise import __version__
from lotwise.core.errors import UserError

# Only the chosen command is imported, so the others' libraries cost no time.
_COMMANDS = {
    "solve": ("solve", "solve a project and print the results as JSON, or with --text in words"),
    "import": ("import_table", "turn a table into a project"),
    "fit": ("fit", "fit a sales or price history"),
    "export": ("export", "solve a project and write .xlsx, .csv or .pdf"),
    "order": ("order", "write today's orders into the order book, as Mark as ordered does"),
    "ahead": ("ahead", "follow the plan through the coming months and print its orders and money"),
    "replay": ("replay", "run the plan through past sales and print how it would have done"),
    "self-test": ("self_test", "check that this installation works"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UserError(f"{message}. See: {self.prog} --help")


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 all well; 1 some scenario has an error; 2 the file or the arguments could not be read."""
    words = list(sys.argv[1:] if argv is None else argv)
    return _run(words) if sys.stderr else _run_windowed(words)


def _run_windowed(words: list[str]) -> int:
    """Windows' windowed program has no streams, so a refusal, the help or the version goes into a message box."""
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()) as remarks:
        try:
            status = _run(words)
            message = remarks.getvalue().removeprefix("lotwise: ") if status == 2 else ""
        except SystemExit:
            status, message = 0, printed.getvalue()
    if message:
        from lotwise.gui.application import tell_alone

        tell_alone(message.strip())
    return status


def _run(words: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if words and words[0] in _COMMANDS:
        module, about = _COMMANDS[words[0]]
        parser = _Parser(prog=f"lotwise {words.pop(0)}", description=about)
    else:
        module, parser = "window", _window_parser()
    command = import_module(f"{__name__}.{module}")
    command.configure(parser)
    try:
        status = command.run(parser.parse_args(words))
        sys.stdout.flush()
        return status
    except UserError as error:
        print("lotwise:", " ".join(str(error).splitlines()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # The reader has gone, which Windows calls an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL) or error.filename:
            raise
        # Without this Python complains again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _window_parser() -> _Parser:
    commands = "\n".join(f"  lotwise {name:<11}{about}" for name, (_module, about) in _COMMANDS.items())
    parser = _Parser(
        prog="lotwise",
        description="How much to order, and when. Without a command, opens the window.",
        epilog=f"commands, each with its own --help:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"Lotwise {__version__}")
    return parser
