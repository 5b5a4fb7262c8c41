"""A Matplotlib figure as the bytes of a file."""

import warnings
from collections.abc import Callable
from importlib.util import find_spec
from io import BytesIO
from pathlib import PurePath
from typing import Any

from sgsym.exact.errors import MissingExtra, one_of

PICTURE_FORMATS = ("png", "svg", "pdf")


def picture_format(path: str) -> str:
    """Return the format that a file's name asks for, if it can be drawn."""
    name = one_of(PurePath(path).suffix.lower().lstrip("."), PICTURE_FORMATS, "picture format")
    if not find_spec("matplotlib"):
        raise MissingExtra("plots need Matplotlib: pip install matplotlib")
    return name


def picture(path: str, title: str, inches: tuple[float, float], draw: Callable[[Any], None]) -> bytes:
    """Return the bytes of a figure, once it is drawn on. Its labels are plain text, whatever they hold."""
    name = picture_format(path)
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    file = BytesIO()
    with rc_context({"text.parse_math": False}), warnings.catch_warnings(action="ignore"):  # of missing glyphs
        figure = Figure(figsize=inches, layout="constrained")
        figure.suptitle(title.capitalize(), wrap=True)
        draw(figure)
        figure.savefig(file, format=name, dpi=120)
    return file.getvalue()
