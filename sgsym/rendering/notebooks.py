"""How results show themselves, in a notebook or to `print`. A result imports this only when it is asked to."""

from typing import TYPE_CHECKING

from sgsym.analysis.describing import Description
from sgsym.exact.kernel import Kernel
from sgsym.exact.table import Table
from sgsym.rendering.descriptions import description_text
from sgsym.rendering.parts import KernelPart
from sgsym.rendering.templating import fill_in

if TYPE_CHECKING:
    from sgsym.symbolic.formula import Formula

MOST_SLICES = 4  # of a kernel with several axes


def kernel_markdown(kernel: Kernel) -> str:
    return table_markdown(Table((kernel,)))


def table_markdown(table: Table) -> str:
    part = KernelPart(table, "markdown")
    shown = [tabular.abridged() for tabular in part.tabulars[:MOST_SLICES]]
    return fill_in("markdown/notebook.md.j2", part=part, tabulars=shown, left_out=len(part.tabulars) - len(shown))


def formula_latex(formula: "Formula") -> str:
    from sgsym.rendering.formula_part import FormulaPart

    return fill_in("text/notebook.tex.j2", part=FormulaPart(formula)).strip()


def report_of(about: Description) -> str:
    return description_text(about).rstrip()
