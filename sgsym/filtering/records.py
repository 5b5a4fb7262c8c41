"""Filter a file of samples exactly: some columns, each row, or the whole matrix."""

from collections.abc import Sequence
from dataclasses import replace

from sgsym.exact.design import Design
from sgsym.exact.errors import quoted
from sgsym.filtering.columns import copied, filter_columns
from sgsym.filtering.filters import Filter, Sample, make_filter
from sgsym.filtering.jobs import Column, Filtered, Job, Record, for_json
from sgsym.filtering.matrices import filter_matrix
from sgsym.filtering.notes import notes_on, notes_on_the_step, warnings_on
from sgsym.filtering.spelling import Speller, make_speller
from sgsym.filtering.tracks import Track, filter_track
from sgsym.progress import Report, part_of
from sgsym.reading.datasets import Dataset, Told
from sgsym.reading.headers import LEAST_BANDS, names_the_rows
from sgsym.reading.sources import Source
from sgsym.reading.spacing import NUMBER_IN_A_NAME, Spacing, spacing_in_header, spacing_in_preamble


def filter_file(source: Source, job: Job, design: Design, report: Report) -> Filtered:
    how = make_filter(design, job.mode, job.cval or 0, job.gaps, job.wrap)
    job.check(design)
    spell = make_speller(design.scale.factor, job.rounding, job.digits, how.turn)
    told = Told(names=tuple(job.names), gaps=bool(job.gaps), across=job.across, has_tracks=bool(job.by))
    with source.opened(told) as (dataset, reading_notes):
        if len(design.axes) > 1:
            result, spacings = _as_a_matrix(dataset, how, spell, report), list[Spacing | None]()
        elif job.across:
            bands = _bands(dataset)
            result, spacings = _by_rows(dataset, bands, how, spell, report), [spacing_in_header(dataset, bands)]
        else:
            result = filter_columns(dataset, job, how, spell, report)
            spacings = [] if result.x else [spacing_in_preamble(dataset, column) for column in result.columns]
    lines = f"from lines {dataset.rows[0].line} to {dataset.rows[-1].line}"
    notes = [f"filtered {len(dataset.rows):,} rows {result.what}, {lines}", *reading_notes, *result.notes]
    notes += notes_on(result, how)
    notes += [note for spacing in dict.fromkeys(spacings) for note in notes_on_the_step(spacing, design)]
    warnings = [*result.warnings, *warnings_on(result, how, dataset, job)]
    return replace(result, notes=notes, warnings=warnings, turn=how.turn)


def _by_rows(dataset: Dataset, bands: range, how: Filter, spell: Speller, report: Report) -> Filtered:
    """Filter each row, in its place among any labels."""
    rows = _rows(dataset, bands, how)
    how.check(len(bands), records=len(rows))
    results = [spell(filter_track(Track(row), how, part_of(report, k, 1, len(rows)))) for k, row in enumerate(rows)]
    records = _row_records(dataset, rows, results)
    filtered = _filtered_columns(dataset, bands, records)
    table = [filtered.get(index) or copied(dataset, index) for index in range(dataset.width)]
    what = f"across {len(bands):,} columns, {quoted(dataset.name(bands[0]))} to {quoted(dataset.name(bands[-1]))}"
    return Filtered(records, table, bool(dataset.header), {"filtered": list(map(for_json, results))}, what)


def _bands(dataset: Dataset) -> range:
    """Return the run of columns that each row's record fills: those named by numbers, or alike but for a number."""
    alike: dict[str, list[int]] = {}
    for index, name in enumerate(dataset.header):
        pattern = NUMBER_IN_A_NAME.sub("#", name)
        if pattern != name:
            alike.setdefault(pattern, []).append(index)
    named = max(alike.values(), key=len, default=[])
    numeric = dataset.mostly_numeric
    are_abscissae = named == alike.get("#") and len(named) >= LEAST_BANDS
    if are_abscissae or 2 * len(named) > len(numeric):
        columns = named
    else:
        columns = numeric[1:] if len(numeric) > 1 and names_the_rows(dataset.name(numeric[0])) else numeric
    return range(columns[0], columns[-1] + 1)


def _as_a_matrix(dataset: Dataset, how: Filter, spell: Speller, report: Report) -> Filtered:
    """Filter all that stands to the right of any labels."""
    numeric = dataset.mostly_numeric if how.gaps else dataset.numeric
    columns = range(numeric[0], dataset.filled_width)
    rows = _rows(dataset, columns, how)
    results = list(map(spell, filter_matrix(rows, how, report)))
    records = _row_records(dataset, rows, results)
    table = list(_filtered_columns(dataset, columns, records).values())
    return Filtered(records, table, False, {"filtered": list(map(for_json, results))}, f"by {len(columns)} columns")


def _rows(dataset: Dataset, columns: range, how: Filter) -> list[Sequence[Sample]]:
    samples = [dataset.samples(index, bool(how.gaps)) for index in columns]
    dataset.check_for_codes(columns, samples)
    return list(zip(*samples, strict=True))


def _row_records(dataset: Dataset, rows: list[Sequence[Sample]], results: list[list[str]]) -> list[Record]:
    return list(map(Record, [f"line {row.line}" for row in dataset.rows], rows, results))


def _filtered_columns(dataset: Dataset, columns: range, records: list[Record]) -> dict[int, Column]:
    results = zip(*(record.filtered for record in records), strict=True)
    return {index: Column(dataset.name(index), texts) for index, texts in zip(columns, results, strict=True)}
