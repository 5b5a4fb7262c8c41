"""Keep users' text as text in LaTeX, Markdown and spreadsheets, and their names valid in code."""

import keyword
import re
import unicodedata
from collections.abc import Collection

from sgsym.exact.errors import DesignError, quoted

MAX_NAME = 48  # with the longest suffix, it stays within the 63 characters that C tells apart
# The words of C and C++ that are not Python's too, and those that a Formula Node reserves.
_RESERVED = """alignas alignof asm auto bool case catch char const constexpr decltype default delete do double enum
explicit export extern false float friend goto inline int long main mutable namespace new noexcept nullptr operator
private protected public register restrict short signed sizeof static struct switch template this throw true typedef
typeid typename union unsigned using virtual void volatile xor pi float32 float64 int8 int16 int32 uInt8 uInt16
uInt32 wchar_t size_t compl concept requires bitand bitor NULL abs exp log pow round sqrt Fraction"""
_NODE_FUNCTIONS = """acos acosh asin asinh atan atan2 atanh ceil cos cosh cot csc expm1 floor getexp getman intrz ln
lnp1 log2 max min mod rand rem sec sign sin sinc sinh sizeOfDim tan tanh"""
_RUST_WORDS = """Self abstract become box core crate dyn final fn gen impl let loop macro match mod move mut override
priv pub ref self std super trait type typeof unsafe unsized use where"""
_MATLAB_WORDS = "classdef elseif end function otherwise parfor persistent spmd until endif endfor endwhile"
_FORTRAN_WORDS = "int64 real64 reshape iso_fortran_env"  # that a module uses, in any case
_RESERVED_BY_FORMAT = {"matlab": _MATLAB_WORDS, "labview-formula": _NODE_FUNCTIONS, "rust": _RUST_WORDS}
_HEADERS = "assert ctype errno features limits locale math signal stdbool stddef stdint stdio stdlib string time"
_LATEX = {char: "\\" + char for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "−": "$-$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
}
_AFTER_LATIN = "\u0180"  # the first character past Latin Extended-A
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧſ"
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (?!OMICRON)([A-Z]+)")
_GREEK_CAPITALS = ("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega")


def identifier(name: object, formats: Collection[str] = ()) -> str:
    """Return a name that is valid in C, C++, Python and LabVIEW alike, and in these formats."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
        raise DesignError(f"the name {quoted(name)} is not an identifier: use a letter, then letters, digits or _")
    reserved = [_RESERVED, *(_RESERVED_BY_FORMAT.get(format, "") for format in formats)]
    is_fortrans = "fortran" in formats and name.lower() in _FORTRAN_WORDS.split()
    if keyword.iskeyword(name) or name in " ".join(reserved).split() or is_fortrans:
        raise DesignError(f"the name {name!r} is a reserved word, so it is not a usable identifier")
    if len(name) > MAX_NAME:
        raise DesignError(f"the name is longer than the limit of {MAX_NAME} characters")
    return name


def file_stem(name: object) -> str:
    """Return an identifier that can also name a header, without hiding one of C's own."""
    if (stem := identifier(name)).lower() in _HEADERS.split():
        raise DesignError(f"{stem}.h would hide a standard header: choose another name")
    return stem


def one_line(words: str) -> str:
    return "".join(char for char in " ".join(unicodedata.normalize("NFC", words).split()) if char.isprintable())


def latex(words: str) -> str:
    """Escape text for pdfLaTeX. A character that its fonts lack is shown by its code.

    >>> print(latex("50% of σ"))
    50\\% of $\\sigma$
    """
    spelt = "".join(map(_latex_character, one_line(words)))
    return re.sub(r"(?<= )-(?=\d)", "$-$", re.sub(r"([-,'])(?=\1)", r"\1{}", spelt))


def _latex_character(char: str) -> str:
    is_latin = char < _AFTER_LATIN and char not in _NOT_IN_T1
    if char in _LATEX or is_latin or char in "–—‘’“”…€•™":  # noqa: RUF001
        return _LATEX.get(char, char)
    if (greek := _GREEK.fullmatch(unicodedata.name(char, ""))) and "Α" <= char <= "ω":  # noqa: RUF001
        name = greek[2].lower().replace("lamda", "lambda")
        if greek[1] == "SMALL" or name.title() in _GREEK_CAPITALS:
            return f"$\\{name if greek[1] == 'SMALL' else name.title()}$"
    return f"{{[}}U+{ord(char):04X}{{]}}"


def latex_number(number: str) -> str:
    """Set an exponent as a power of ten."""
    return re.sub(r"e\+?(-?)0*(\d+)$", r"\\times10^{\1\2}", number)


def markdown(words: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", one_line(words))


def spreadsheet(cell: str) -> str:
    """Stop a cell of text from running as a formula."""
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")) else cell
