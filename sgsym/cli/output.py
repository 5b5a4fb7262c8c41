"""Results go to standard output or a file, and messages and progress to standard error."""

import os
import sys
import threading
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from time import monotonic

import click

from sgsym.exact.errors import DesignError, one_of
from sgsym.exact.numbers import listed
from sgsym.progress import Report
from sgsym.rendering.formats import format_for
from sgsym.writing import write_files

QUIET_SECONDS = 1.0  # before any progress shows
REDRAW_SECONDS = 0.25
PIECE_BYTES = 2**16  # as much as a pipe holds
NOT_TEXT = (".xlsx", ".xls", ".ods", ".docx", ".pdf", ".vi")  # no program would open text under these
_CAVEAT = "sgsym.caveat"  # a warning that is kept until the file has been written
CLOSED_PIPE = 141  # the status that a shell gives a command which SIGPIPE has ended


def emit(content: str | bytes, output: str | None = None, others: Mapping[Path, str | bytes] = {}) -> None:
    """Write the result, and any other files that stand or fall with it."""
    try:
        if output and output != "-":
            write_files({**others, Path(output): content})
            if caveat := click.get_current_context().meta.get(_CAVEAT):
                warn(caveat)
            return
        write_files(others)
        # Bytes, so that the output is the same in every locale. In pieces, so that a closed pipe is noticed.
        data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
        for start in range(0, len(data), PIECE_BYTES):
            sys.stdout.buffer.write(data[start : start + PIECE_BYTES])
        sys.stdout.buffer.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        if isinstance(error, BrokenPipeError):
            raise click.exceptions.Exit(CLOSED_PIPE) from None
        raise


def say(message: str) -> None:
    click.echo(message, err=True)


def warn(message: str) -> None:
    say(f"sgsym: warning: {message}")


def chosen_format(format: str | None, output: str | None, offered: Collection[str], default: str = "text") -> str:
    """Return the format that is given, or else the one that the output is named for, or else the default."""
    extension = Path(output or "").suffix.lower()
    named = format_for(output or "") or extension.removeprefix(".")
    if format is None and named in offered:
        return named
    if format is None and extension in NOT_TEXT:
        raise DesignError(f"this command cannot write a {extension} file, only {listed(offered, 'or')}")
    if format is None and extension not in ("", ".txt"):
        what = "plain text" if default == "text" else default.upper()
        caveat = f"{extension} names no format of this command, so the file holds {what}: -f picks another"
        click.get_current_context().meta[_CAVEAT] = caveat
    chosen = one_of(default if format is None else format, offered, "format")
    if chosen == "xlsx" and output in (None, "-"):
        raise DesignError("a workbook is no text for a terminal: name a file with -o")
    return chosen


def wants_json(format: str | None, output: str | None = None) -> bool:
    return chosen_format(format, output, ("text", "json")) == "json"


def status(failed: bool) -> int:
    """Return the exit status of a check."""
    return 1 if failed else 0


def check_keeps(inputs: Iterable[str], outputs: Iterable[str | None]) -> None:
    """Refuse to write a result over a file that it was made from."""
    existing = [Path(output) for output in outputs if output and os.path.isfile(output)]
    if any(output.samefile(name) for output in existing for name in inputs if os.path.isfile(name)):
        raise DesignError("the output would replace the input: name another file")


@contextmanager
def progress(task: str) -> Iterator[Report]:
    """Show, on a terminal, that slow work goes on. Whoever knows how much of it is done can report that."""
    done, start = threading.Event(), monotonic()
    share: float | None = None

    def report(now: float) -> None:
        nonlocal share
        share = now

    def show() -> None:
        line = ""
        while not done.wait(REDRAW_SECONDS if line else QUIET_SECONDS):
            percent = "" if share is None else f"{share:.0%}, "
            line = f"{task}: {percent}{monotonic() - start:.0f} s".ljust(len(line))
            click.echo(f"\r{line}", err=True, nl=False)
        if line:
            click.echo("\r" + " " * len(line) + "\r", err=True, nl=False)

    thread = threading.Thread(target=show, daemon=True)
    if sys.stderr.isatty():
        thread.start()
    try:
        yield report
    finally:
        done.set()
        if thread.is_alive():
            thread.join()
