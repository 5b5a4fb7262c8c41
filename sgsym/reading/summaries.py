"""Tell a table's totals and averages from its samples. A row that could be either is an error."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sgsym.exact.errors import DesignError, quoted
from sgsym.reading.blocks import GAP, Kind, is_missing, kind_of
from sgsym.reading.grid import Row
from sgsym.reading.numerals import value_of

LEAST_SAMPLES = 2  # above a last row, for it to stand out from them
LABELS_COMPARED = 200  # above the last one
MEAN_TOLERANCE = Fraction(1, 1000)  # a mean is printed to a few digits
_TOTAL = r"(grand|sub|sous|column)?[- ]?(totaa?ls?|totale|totaux)"
_SUMMARY = "|".join(
    [
        _TOTAL,
        r"sums?|summary|(zwischen|gesamt)?summe|gesamt|somme|som|soma|suma|summa|razem|итого|всего|合计|总计|合計",
        r"means?|averages?|avg|mittelwert|durchschnitt|moyenne|promedio|gemiddelde|平均值?|medians?",
        r"st(an)?d(ard)?[._ ]*(dev\w*|err\w*)|std|stdev[.\w]*|%? ?rsd|variance|minimum|maximum|count",
    ]
)
_WHOLE_LABEL = re.compile(rf"(?i)\W*({_SUMMARY})\W*([(\[].*[)\]]\W*)?")
_PART_OF_A_LABEL = re.compile(rf"(?i)\W*({_SUMMARY})(?![^\W_]).*|.*\b(sub)?total\W*")  # as in "Total protein"
_ONLY_FIGURES = re.compile(r"[-+.,:/\deE ]*\d")  # as nearly every label of a long record is
_SHORT_LABEL = re.compile(r"(?i)(min|max|n|sd|sem|var|range|m[eé]dia|\d\d%)[.:]?")  # each could be a sample's name


class Sorted(NamedTuple):
    samples: list[Row]
    summaries: list[Row]


def is_summary_label(label: str) -> bool:
    return bool(_WHOLE_LABEL.fullmatch(label) or _SHORT_LABEL.fullmatch(label))


def without_summaries(rows: list[Row], numeric: list[int], mark: str, across: bool, has_tracks: bool) -> Sorted:
    """Sort the rows. One that is a record or a track of its own does no harm to the others if it is kept."""
    columns = [index for index in numeric if index > 0]
    labels = {label for row in rows if not _ONLY_FIGURES.fullmatch(label := row.texts[0] or row.label)}
    end = len(rows)
    while end and (is_summary_label(rows[end - 1].label) or _PART_OF_A_LABEL.fullmatch(rows[end - 1].label)):
        end -= 1
    if not end:  # the samples themselves are averages, say
        return Sorted(rows, [])
    suspect = {label for label in labels if is_summary_label(label) or _PART_OF_A_LABEL.fullmatch(label)}
    are_named = across or kind_of(rows[(end - 1) // 2].label) is Kind.WORD  # judged by a row in the middle
    ending = [row.label for row in rows[end:]]
    if are_named and any(row.label in ending for row in rows[:end]):  # so they are names like the others
        end = len(rows)

    samples: list[Row] = []
    summaries: list[Row] = []
    since = 0  # the first sample after the last summary
    for index, row in enumerate(rows):
        if not suspect or (label := row.label) not in suspect:
            is_summary = False
        elif not are_named:
            is_summary = index >= end or bool(_PART_OF_A_LABEL.fullmatch(label))
        elif _WHOLE_LABEL.fullmatch(label):
            may_be_a_name = (across or has_tracks) and not any(
                _sums_up(row, above, columns, mark, or_means=False) for above in (samples, samples[since:])
            )
            is_summary = index >= end or ("total" in label.lower() and not may_be_a_name)
        elif index >= end and _SHORT_LABEL.fullmatch(label) and any(map(_WHOLE_LABEL.fullmatch, ending)):
            is_summary = True
        else:  # its label may be a sample's name, so only its numbers can prove it
            is_summary = any(_sums_up(row, above, columns, mark, or_means=True) for above in (samples, samples[since:]))
            if not is_summary and index >= end and not across:
                raise _unclear(row, f"starts with {quoted(label)}")
        if is_summary:
            summaries.append(row)
            since = len(samples)
        else:
            samples.append(row)
    if len(samples) > LEAST_SAMPLES:
        _check_last_label(samples, numeric)
        _check_last_numbers(samples, columns, mark)
    return Sorted(samples, summaries)


def _unclear(row: Row, reason: str) -> DesignError:
    return DesignError(f"line {row.line} {reason}, so it may be no sample: delete it, or label it as the others are")


def _has_a_digit(text: str) -> bool:
    return any(char.isdigit() for char in text)


def _check_last_label(rows: Sequence[Row], numeric: list[int]) -> None:
    """Refuse a last row whose label is unlike the others, as a total's is in a language that is not listed above."""
    last, label = rows[-1], rows[-1].texts[0]
    for text in last.texts[1:]:
        if _WHOLE_LABEL.fullmatch(text) and not any(text in row.texts for row in rows[:-1]):
            raise _unclear(last, f"holds {quoted(text)}")
    is_a_missing_sample = is_missing(label) if numeric == [0] else 0 in numeric and GAP.fullmatch(label)
    if is_a_missing_sample:
        return
    labels = [row.texts[0] for row in rows[-LABELS_COMPARED:]]
    first_odd = len(labels) - 1
    while label[:1].isalpha() and first_odd > len(labels) // 2 and labels[first_odd - 1][:1].isalpha():
        first_odd -= 1  # a trailer may have several lines
    others, odd = labels[:first_odd], rows[first_odd - len(labels)]
    starts_otherwise = label[:1].isalpha() and not any(other[:1].isalpha() for other in others)
    if all(map(_has_a_digit, others)) and (starts_otherwise or not _has_a_digit(label)):
        culprit = odd if starts_otherwise else last
        raise _unclear(culprit, f"starts with {quoted(culprit.label)}" if label else "has no label")


def _check_last_numbers(rows: Sequence[Row], columns: list[int], mark: str) -> None:
    """Refuse a last row that sums up the others. Of several with no label, the first is the one to try."""
    label, index = rows[-1].texts[0], len(rows) - 1
    if _has_a_digit(label):
        return
    while not label and index > LEAST_SAMPLES and not rows[index - 1].texts[0]:
        index -= 1
    if _sums_up(rows[index], rows[:index], columns, mark, or_means=not label):
        raise _unclear(rows[index], "holds the sums or the means of the rows above")
    stands_apart = rows[index].line - rows[index - 1].line > rows[1].line - rows[0].line
    if not label and stands_apart:
        raise _unclear(rows[index], "has no label, and stands apart")


def _sums_up(row: Row, above: Sequence[Row], columns: list[int], mark: str, or_means: bool) -> bool:
    def is_summed(index: int) -> bool:
        values = [value_of(each.text(index), mark, "a cell") for each in above]
        stated, total = value_of(row.text(index), mark, "a cell"), sum(values, Fraction(0))
        is_the_mean = len(set(values)) > 1 and abs(total / len(values) - stated) <= abs(stated) * MEAN_TOLERANCE
        return stated != 0 and (stated == total or (or_means and is_the_mean))

    try:
        return len(above) >= LEAST_SAMPLES and bool(columns) and all(map(is_summed, columns))
    except DesignError:  # a gap, say
        return False
