"""Filter a matrix exactly, with a window of two axes."""

from collections.abc import Sequence
from math import prod

from sgsym.exact.errors import DesignError
from sgsym.exact.limits import check_size
from sgsym.filtering.filters import Estimate, Filter, Sample, as_fractions, as_integers
from sgsym.progress import Report, unreported


def filter_matrix(rows: Sequence[Sequence[Sample]], how: Filter, report: Report = unreported) -> list[list[Estimate]]:
    height, width = len(rows), len(rows[0]) if rows else 0
    if len(how.design.axes) != 2:
        raise DesignError(f"data can be filtered along one or two axes, not {len(how.design.axes)}")
    if any(len(row) != width for row in rows):
        raise DesignError("the rows of the matrix differ in length")
    how.check(height, width)
    if how.runs_pass_by_pass:
        *earlier, how = how.passes
        for single in earlier:
            rows = [as_fractions(row) for row in filter_matrix(rows, single, report)]
    kernels_needed = prod(how.design.shape) if how.mode == "interp" else 1  # for each pos, at the edges
    check_size(how.design, kernels_needed)

    # One more row and one more column hold cval, where the windows of mode constant look for it.
    (*flat, cval), denominator = as_integers([sample for row in rows for sample in row], how.cval)
    numerators = [[*flat[start : start + width], cval] for start in range(0, len(flat), width)]
    numerators.append([cval] * (width + 1))

    window_down = how.windows(0, height)
    windows_across = list(map(how.windows(1, width), range(width)))
    result = []
    for k in range(height):
        report(k / height)
        row_indices, row_pos = window_down(k)
        band = [numerators[index] for index in row_indices]
        estimates = []
        for j, (columns, column_pos) in enumerate(windows_across):
            window = [row[column] for row in band for column in columns]
            is_blank = how.is_blank(k, height, 0) or how.is_blank(j, width, 1)
            estimates.append(None if is_blank else how.estimate(window, denominator, row_pos, column_pos))
        result.append(estimates)
    return result
