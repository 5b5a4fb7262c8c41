"""sgsym errata and build."""

from pathlib import Path

import click

from sgsym.cli.options import flags, output_flag
from sgsym.cli.output import chosen_format, emit, progress, say, status, wants_json, warn
from sgsym.history.audit import audit
from sgsym.publish.ledger import stale_files, update_folder
from sgsym.publish.manifest import find_manifest, read_manifest
from sgsym.rendering.errata import ERRATA_FORMATS, errata_text
from sgsym.rendering.formats import json_text


@click.command(short_help="Audit the 1964 tables and their 1972 errata.")
@click.option("--table", metavar="I", help="One table, from I to XI.")
@click.option("-f", "--format", metavar="FORMAT", help=", ".join(ERRATA_FORMATS))
@flags("output")
def errata(table: str | None, format: str | None, output: str | None) -> None:
    """Compare each column printed in 1964, and the errata of 1972, with the exact values.

    \b
    Example:
      sgsym errata --table I
    """
    emit(errata_text(audit(table), chosen_format(format, output, ERRATA_FORMATS)), output)


@click.command(short_help="Write every file that a manifest lists.")
@click.argument("manifest", required=False)
@output_flag("DIR", "The output folder.  [default: generated, beside the manifest]")
@click.option("--check", is_flag=True, help="Write nothing. Name the stale files, and exit with 1 if there are any.")
@flags("report")
def build(manifest: str | None, output: str | None, check: bool, format: str | None) -> int:
    """Write the files that MANIFEST lists: by default the nearest sgsym.toml, or else the standard set.

    \b
    Example:
      sgsym build --out tables
    """
    as_json = wants_json(format)
    listing = read_manifest(Path(manifest) if manifest else find_manifest())
    from sgsym.publish.build import build as make_files

    with progress("building") as report:
        files = make_files(listing, warn, report)
    folder = Path(output) if output else listing.out
    changes = stale_files(folder, files) if check else update_folder(folder, files)
    if as_json:
        emit(json_text({"files": sorted(files), "stale": [{"path": key, "state": changes[key]} for key in changes]}))
    elif check:
        emit("".join(f"{folder / path}: {state}\n" for path, state in changes.items()))
    if check:
        say(f"{len(changes)} out of date: run sgsym build" if changes else f"all {len(files)} files are up to date")
    else:
        removed = len(changes.keys() - files.keys())
        summary = f"{folder}: {len(files)} files, {len(changes) - removed} written"
        say(f"{summary}, {removed} removed" if removed else summary)
    return status(failed=check and bool(changes))
