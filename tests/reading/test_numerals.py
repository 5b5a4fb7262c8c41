from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgsym.reading.markup import latex_grids, markdown_grids
from sgsym.reading.numerals import Spelling, plain_number, quick_values, scan_number, value_of

MARKS, BRACKETS, CODE = Spelling.MARKS, Spelling.BRACKETS, Spelling.CODE


@pytest.mark.parametrize(
    ("text", "spelling", "mark", "plain"),
    [
        ("1.234,5", MARKS, ",", "1234.5"),
        ("1'234.5", MARKS, ".", "1234.5"),
        ("−1\u202f188", MARKS, ".", "-1188"),
        ("1,5D-3", MARKS, ",", "1.5e-3"),
        ("-3 / 35", MARKS, ".", "-3/35"),
        ("( 36)", MARKS | BRACKETS, ".", "-36"),
        ("1,188-", MARKS | BRACKETS, ".", "-1188"),
        ("0xF507u", CODE, ".", "-2809"),
        ("8'b1111_1101", CODE, ".", "-3"),
        ("1_000_i32", CODE, ".", "1000"),
        ("2.5f64", CODE, ".", "2.5"),
    ],
)
def test_each_spelling_gives_its_number(text, spelling, mark, plain):
    assert scan_number(text, spelling).plain(mark) == plain


@pytest.mark.parametrize(
    ("text", "spelling"), [("(36)", MARKS), ("36-", CODE), ("0x10", MARKS), ("1.5f", MARKS), ("1,5", CODE)]
)
def test_a_spelling_applies_only_where_it_is_asked_for(text, spelling):
    assert scan_number(text, spelling) is None


@given(st.decimals(-(10**9), 10**9, places=4), st.sampled_from([",.", ".,", " ,", "'.", "\u00a0."]))
def test_what_python_formats_is_read_back(number, marks):
    text = f"{number:,}".translate(str.maketrans(",.", marks))
    assert value_of(text, marks[1], "it") == Fraction(number)


@given(st.text("0123456789.,-+eE ", max_size=8), st.sampled_from(".,"))
def test_the_quick_path_agrees_with_the_scanner(text, mark):
    (quick,) = quick_values([text], mark)
    if quick is not None:
        assert quick == value_of(text, mark, "it")
        assert plain_number(text, mark) == scan_number(text).plain(mark)


@pytest.mark.parametrize(
    ("grids_of", "content", "sign", "digits"),
    [
        (latex_grids, "Text\n\\toprule 1 & $-$1\\,188 \\\\\n", "$-$", "1\\,188"),
        (markdown_grids, "Text\n| 1 | **&minus;1188** |\n", "&minus;", "1188"),
    ],
)
def test_a_cell_without_its_markup_still_knows_where_it_is_written(grids_of, content, sign, digits):
    (grid,) = grids_of(content)
    cell = grid.cells(grid.rows[0])[1]
    numeral = scan_number(cell.text)
    written = [content[slice(*cell.file_span(span))] for span in (*numeral.sign_spans, numeral.span)]
    assert (cell.line, numeral.plain(), written) == (2, "-1188", [sign, digits])
