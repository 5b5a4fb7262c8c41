"""Each way of installing gives a command that builds the standard set in an empty folder."""

import os
import shutil
import sys

import pytest

from tests.publish.test_build import contents
from tests.tools import ROOT, run


@pytest.mark.slow
@pytest.mark.parametrize("route", ["wheel", "sdist", "git"])
def test_an_installed_copy_builds_the_standard_set(tmp_path, monkeypatch, route):
    source, site, empty = tmp_path / "source", tmp_path / "site", tmp_path / "empty"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "__pycache__"))
    if route == "git":
        for words in (["init"], ["add", "."], ["-c", "user.name=sgsym", "-c", "user.email=", "commit", "-m", "Copy"]):
            run("git", *words, cwd=source)
        package = f"git+{source.as_uri()}"
    else:
        run(sys.executable, "-m", "build", "--no-isolation", f"--{route}", cwd=source)
        (package,) = (source / "dist").iterdir()
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "--target",
        site,
        package,
    )
    empty.mkdir()
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)
    homes = run(
        sys.executable, "-c", "import sgsym.templates as t, sgsym; print(t.__file__, sgsym.__file__)", cwd=empty
    )
    assert homes.count(str(site)) == 2
    templates = {f"templates/{path}": data for path, data in contents(ROOT / "templates").items()}
    assert contents(site / "sgsym") == contents(ROOT / "sgsym") | templates
    if route == "wheel":  # each route has now installed the same bytes, so one build does for all
        run(sys.executable, "-m", "sgsym", "build", "--out", "out", cwd=empty)
        assert contents(empty / "out") == contents(ROOT / "generated")
