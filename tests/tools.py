"""The real tools with which generated files are checked."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
STRICT = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"]


def sweep(cases, quick):
    """Return a test's cases with all but the first few marked as slow, so that `make test` tries a sample of them."""
    return [case if number < quick else _slow(case) for number, case in enumerate(cases)]


def _slow(case):
    return (
        pytest.param(*case, marks=pytest.mark.slow)
        if type(case) is tuple
        else pytest.param(case, marks=pytest.mark.slow)
    )


def run(*words, cwd=None, stdin="", status=0, timeout=300):
    """Return a program's output, or skip the test if the program is not installed."""
    if not shutil.which(str(words[0])):
        pytest.skip(f"{words[0]} is not installed")
    done = subprocess.run(
        list(map(str, words)), cwd=cwd, input=stdin, capture_output=True, text=True, errors="replace", timeout=timeout
    )
    assert done.returncode == status, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout + done.stderr


def typeset(path, passes=1):
    """Typeset a file, check that nothing sticks out, and return the text of its pages."""
    for _ in range(passes):
        log = run(
            "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", path.name, cwd=path.parent
        )
    assert "Overfull" not in log + path.with_suffix(".log").read_text("latin-1")
    return run("pdftotext", "-layout", path.with_suffix(".pdf"), "-").replace("−", "-")
