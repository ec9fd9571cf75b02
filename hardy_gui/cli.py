"""The `hardy` command. Qt is imported only by the commands that draw."""

import argparse
import codecs
import io
import json
import os
import sys
from collections.abc import Sequence
from typing import Any

from hardy_gui import HardyError, __version__, analyse, load
from hardy_gui.working.plain_text import printable, solution_text
from hardy_gui.working.record import result_record, table_record
from hardy_gui.working.table import Table

_PLAIN_SIGNS = {"−": "-", "·": "*", "×": "x", "✓": "ok", "✗": "FAILED", "θ": "rotation", "²": "^2", "³": "^3"}
_PLAIN_SIGNS |= dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    _survive_narrow_encodings()
    try:
        if arguments and arguments[0] == "solve":
            return _solve(_solve_parser().parse_intermixed_args(arguments[1:]))
        return _open_window(_window_parser().parse_args(arguments))
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough; keep Python from complaining as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hardy",
        usage="hardy [FILE]\n       hardy solve FILE... [--json [--table]]",
        description="Draw a beam or plane frame and see its moment distribution.",
        epilog="Each command has a --help of its own.",
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a .hardy project to open in the window")
    parser.add_argument("--version", action="version", version=f"Hardy {__version__}")
    return parser


def _solve_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hardy solve", description="Print the distribution tables, end moments and reactions."
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help=".hardy projects")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each file")
    parser.add_argument("--table", action="store_true", help="add the distribution table to the JSON")
    return parser


def _open_window(options: argparse.Namespace) -> int:
    from hardy_gui.ui import preflight

    if problem := preflight.problem(window=True):
        print(problem, file=sys.stderr)
        return 1
    from hardy_gui.ui.application import run

    return run(options.file)


def _solve(options: argparse.Namespace) -> int:
    status = 0
    for number, path in enumerate(options.files):
        record: dict[str, Any] = {"file": path}
        try:
            solution = analyse(load(path))
            if options.json:
                record |= result_record(solution)
                if options.table:
                    record["table"] = table_record(Table(solution))
            else:
                heading = "\n" * bool(number) + f"==> {printable(path)} <==\n" * (len(options.files) > 1)
                print(heading + solution_text(Table(solution)))
        except HardyError as error:
            status = 1
            record = {"file": path, "error": {"kind": error.kind, "message": error.message}}
            if not options.json:
                print(printable(f"{path}: {error.message}"), file=sys.stderr)
        if options.json:
            print(json.dumps(record), flush=True)
    return status


def _survive_narrow_encodings() -> None:
    """A legacy console or pipe gets plain signs in place of a traceback."""

    def plain(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return "".join(_PLAIN_SIGNS.get(c, "?") for c in error.object[error.start : error.end]), error.end

    codecs.register_error("hardy-plain", plain)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="hardy-plain")
