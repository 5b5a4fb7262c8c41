"""Filter some columns of a table, each track of them by itself."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from sgsym.exact.errors import DesignError, one_of, quoted
from sgsym.exact.numbers import ExactNumber, counted, listed
from sgsym.filtering.filters import Estimate, Filter, Sample
from sgsym.filtering.irregular import first_turn
from sgsym.filtering.jobs import Abscissae, Column, Filtered, Job, Record, for_json
from sgsym.filtering.spelling import Speller, make_root_speller
from sgsym.filtering.tracks import Track, filter_track
from sgsym.filtering.uncertainty import variances
from sgsym.progress import Report, part_of
from sgsym.reading.datasets import Dataset
from sgsym.reading.dates import SECONDS, read_times
from sgsym.reading.numerals import plain_number
from sgsym.reading.sources import only_column

COLUMNS_NAMED = 6  # in a note
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d")
_PACKED_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])([0-3]\d(\d\d){0,3})?")


def filter_columns(dataset: Dataset, job: Job, how: Filter, spell: Speller, report: Report) -> Filtered:
    return _Columns(dataset, job, how).filtered(spell, report)


class _Columns:
    def __init__(self, dataset: Dataset, job: Job, how: Filter) -> None:
        self.dataset, self.job, self.how = dataset, job, how
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.by = list(dict.fromkeys(map(dataset.find, job.by)))
        self.x_index = None if job.x_column is None else dataset.find(job.x_column)
        self.sigma_indices = list(map(dataset.find, job.sigma_columns))
        self.chosen = self._chosen()
        self.x = None if self.x_index is None else self._abscissae(self.x_index)
        self.tracks = self._tracks()

    def filtered(self, spell: Speller, report: Report) -> Filtered:
        dataset, job, count = self.dataset, self.job, len(self.chosen)
        if not self.by:
            self.how.check(len(dataset.rows), records=count)
        records = [self._record(k, spell, part_of(report, k, 1, count)) for k in range(count)]
        shown = [*self.by, *([] if self.x_index is None else [self.x_index]), *self.chosen]
        table = [copied(dataset, index) for index in (range(dataset.width) if job.keeps_all else dict.fromkeys(shown))]
        values: dict[str, dict[str, list[str | None]]] = {}
        for record in records:
            for kind, cells in (("filtered", record.filtered), ("sigma", record.sigmas)):
                if cells is not None:
                    name = _unused(f"{record.name}_{kind}", table) if job.keeps_all else kind
                    table.append(Column(name, cells))
                    values.setdefault(kind, {})[name] = for_json(cells)

        as_json = {kind: each if job.has_several_columns else each.popitem()[1] for kind, each in values.items()}
        names = [quoted(record.name) for record in records]
        what = f"of {listed(names)}" if count <= COLUMNS_NAMED else f"of {count:,} columns"
        if self.by:
            what += f" in {counted(len(self.tracks), 'track')}"
        return Filtered(
            records, table, True, as_json, what, self.x, self.tracks, self.notes, self.warnings, self.chosen
        )

    def _chosen(self) -> list[int]:
        dataset, job = self.dataset, self.job
        if job.columns:
            chosen = list(dict.fromkeys(map(dataset.find, job.columns)))
        else:
            numeric = dataset.mostly_numeric if job.all_columns or job.gaps else dataset.numeric
            others = [index for index in numeric if index not in (self.x_index, *self.by, *self.sigma_indices)]
            chosen = others if job.all_columns and others else [only_column(dataset, others)]
        if len(self.sigma_indices) not in (0, 1, len(chosen)):
            raise DesignError(f"give one --sigma-column, or one for each of the {len(chosen)} columns")
        return chosen

    def _abscissae(self, index: int) -> Abscissae:
        dataset, job, name = self.dataset, self.job, self.dataset.name(index)
        texts = dataset.texts(index)
        if not job.date_format and index in dataset.mostly_numeric:
            if job.per:
                raise DesignError(f"--per is for dates, and {quoted(name)} holds numbers: give --date-format or --step")
            if all(map(_PACKED_DATE.fullmatch, texts)):
                self.warnings.append(
                    f'{quoted(name)} was read as numbers: for dates, give --date-format, such as "%Y%m%d"'
                )
            return Abscissae(name, [Fraction(value) for value in dataset.values(index, has_codes=False)])
        per = one_of(job.per or "second", SECONDS, "--per")
        times = read_times(texts, lambda k: dataset.place(k, index), job.date_format)
        rates = f", and derivatives are per {per}" if self.how.design.axis.deriv else ""
        self.notes.append(f"read {quoted(name)} as {times.kind}{rates}")
        return Abscissae(f"{name}, in {per}s after {texts[0]}", [each / SECONDS[per] for each in times.seconds])

    def _tracks(self) -> list[Sequence[int]]:
        """Return the rows of each track that can be filtered."""
        rows, window = self.dataset.rows, self.how.design.axis.window
        tracks: list[Sequence[int]] = list(self._rows_by_label()) if self.by else [range(len(rows))]
        short = [track for track in tracks if len(track) < window] if self.by else []
        if short and (not self.job.gaps or len(short) == len(tracks)):
            label = quoted(" ".join(rows[short[0][0]].text(index) for index in self.by))
            way = "" if len(short) == len(tracks) else ": --gaps keep or --gaps fit leaves such tracks blank"
            raise DesignError(
                f"the track {label} has {counted(len(short[0]), 'sample')}, fewer than the window of {window}{way}"
            )
        if short:
            self.notes.append(f"left blank {counted(len(short), 'track')} with fewer samples than the window")
        if self.x:
            self._check_order(self.x.values, tracks)
        return [track for track in tracks if len(track) >= window] if self.by else tracks

    def _rows_by_label(self) -> list[list[int]]:
        tracks: dict[tuple[str, ...], list[int]] = {}
        for k, label in enumerate(zip(*map(self.dataset.texts, self.by), strict=True)):
            if not all(label):
                place = self.dataset.place(k, self.by[label.index("")])
                raise DesignError(f"{place}: the cell is empty, so the row belongs to no track: fill it in")
            tracks.setdefault(label, []).append(k)
        return list(tracks.values())

    def _check_order(self, x: Sequence[Fraction], tracks: Sequence[Sequence[int]]) -> None:
        repeats = 0
        for track in tracks:
            own = [x[k] for k in track]
            if turn := first_turn(own):
                way = "sort the rows" if self.by else "sort the rows, or give --by if there are several tracks"
                if self.x_index is not None and _TIME_OF_DAY.match(self.dataset.texts(self.x_index)[0]):
                    way = f"if it passes midnight, write the date too; or else {way}"
                line = self.dataset.rows[track[turn]].line
                raise DesignError(f"x must rise or fall throughout, but it turns at line {line}: {way}")
            repeats += len([earlier for earlier, later in pairwise(own) if earlier == later])
        if repeats:
            self.notes.append(f"x is repeated in {counted(repeats, 'row')}, and each counts as a sample of its own")

    def _record(self, number: int, spell: Speller, report: Report) -> Record:
        index, job, length = self.chosen[number], self.job, len(self.dataset.rows)
        samples = self.dataset.samples(index, bool(job.gaps))
        self.dataset.check_for_codes([index], [samples])
        if self.by:  # a code may stand out only within its own track
            for rows in self.tracks:
                self.dataset.check_for_codes([index], [samples], rows)
        sigmas = None
        if self.sigma_indices:
            samples, sigmas = self._with_sigmas(samples, self.sigma_indices[number % len(self.sigma_indices)])
        whole = Track(samples, self.x.values if self.x else None, sigmas)
        needs_variances = job.sigma is not None or sigmas is not None
        jobs = 2 if needs_variances else 1

        estimates: list[Estimate] = [None] * length
        squares = list(estimates)
        done = 0
        for rows in self.tracks:
            track = whole.picked(rows) if self.by else whole
            own_report = part_of(report, done, len(rows), length)
            _put(estimates, rows, filter_track(track, self.how, part_of(own_report, 0, 1, jobs)))
            if needs_variances:
                present = [sample is not None for sample in track.samples]
                _put(
                    squares, rows, variances(self.how, present, track.x, track.sigmas, part_of(own_report, 1, 1, jobs))
                )
            done += len(rows)
        self._check_for_blanks(estimates)
        spell_root = make_root_speller(self.how.design.scale.factor, job.noise, job.rounding, job.digits)
        return Record(
            self.dataset.name(index), samples, spell(estimates), spell_root(squares) if needs_variances else None
        )

    def _with_sigmas(self, samples: list[Sample], index: int) -> tuple[list[Sample], list[ExactNumber]]:
        """A sample without its sigma is a gap, and a gap's sigma plays no part."""
        given = self.dataset.samples(index, bool(self.job.gaps))
        kept = [None if sigma is None else sample for sample, sigma in zip(samples, given, strict=True)]
        sigmas = [1 if sample is None or sigma is None else sigma for sample, sigma in zip(kept, given, strict=True)]
        for k, sigma in enumerate(sigmas):
            if sigma <= 0:
                way = "if it marks a gap, give it with --missing"
                raise DesignError(f"{self.dataset.place(k, index)}: a sigma must be positive, not {sigma}: {way}")
        self.dataset.check_for_codes([index], [given])
        return kept, sigmas

    def _check_for_blanks(self, estimates: Sequence[Estimate]) -> None:
        """Without gaps, a blank in the middle can only come from an x that is repeated too often."""
        if self.job.gaps or not self.x:
            return
        for rows in self.tracks:
            for place, k in enumerate(rows):
                if estimates[k] is None and not self.how.is_blank(place, len(rows)):
                    raise DesignError(
                        f"the window at line {self.dataset.rows[k].line} has too few different values of x for "
                        f"degree {self.how.design.axis.degree}: widen it, or give --gaps keep to leave a blank"
                    )


def _put(column: list[Estimate], rows: Sequence[int], estimates: Sequence[Estimate]) -> None:
    for k, estimate in zip(rows, estimates, strict=True):
        column[k] = estimate


def copied(dataset: Dataset, index: int) -> Column:
    """Numbers get a decimal point, as the results have. A workbook's cell keeps its value."""
    numeric, texts = index in dataset.mostly_numeric, dataset.texts(index)
    if numeric:
        texts = [plain_number(text, dataset.mark) for text in texts]
    return Column(dataset.name(index), texts, numeric, is_copied=True, stored=dataset.stored(index))


def _unused(name: str, table: list[Column]) -> str:
    while any(column.name == name for column in table):
        name += "_again"
    return name
