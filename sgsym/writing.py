"""Write files whole, or not at all."""

import os
import re
import shutil
from collections.abc import Mapping
from pathlib import Path

from sgsym.exact.errors import DesignError

OPENING_BYTES = 40  # enough for a comment mark and the command's first two words


def opens_with_our_command(path: Path) -> bool:
    with path.open("rb") as file:
        return bool(re.match(rb"\W{0,8}sgsym [a-z]+", file.read(OPENING_BYTES)))


def write_files(files: Mapping[Path, str | bytes], only_over_ours: bool = False) -> None:
    """Write every file beside its place first, and only then move them all in."""
    for path in files:
        if only_over_ours and path.is_file() and not opens_with_our_command(path):
            raise DesignError(f"{path} was not written by sgsym: move it, or choose another name or folder")
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            if path.exists() and not path.is_file():  # a device or a pipe, or a folder to complain about
                path.write_bytes(data)
                continue
            place = path.resolve()
            place.parent.mkdir(parents=True, exist_ok=True)
            draft = place.with_name(f".sgsym-{os.getpid()}-{len(staged)}.tmp")
            staged[place] = draft
            draft.write_bytes(data)
            if place.exists():
                shutil.copymode(place, draft)
        for path, draft in staged.items():
            draft.replace(path)
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        cause = "a file stands where a folder is needed" if isinstance(error, FileExistsError) else None
        raise DesignError(f"cannot write {path}: {cause or getattr(error, 'strerror', None) or error}") from None
    finally:
        for draft in staged.values():
            if os.path.exists(draft):
                draft.unlink()
