"""The Method sheet: the calculation in order and in labels, derived from the declarations."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from sheetgen.sheet.block import NOT_GIVEN, PLACEHOLDER, Block, Role, Show, Style
from sheetgen.sheet.flow import Flow
from sheetgen.sheet.phrasing import in_labels
from sheetgen.sheet.sheet import Sheet

MOST_STEPS = 55  # with the title and header, 60 rows
_MOST_OWN_ROWS = 6  # a column with more labelled formulas than this is shown by its last
_NOTATION = {
    "[": "A[n] is entry n of the column A.",
    "previous ": "Previous A is the entry before this one.",
    "place of ": "The place of x in A is the row that holds x, or the last that is below it.",
    "SOLVE(": "SOLVE is the value that makes its equation hold.",
}


class _Step(NamedTuple):
    block: Block
    words: str
    cell: int  # of the block, for the example


def write(sheet: Sheet, blocks: Sequence[Block], flow: Flow, examples: Mapping[Block, int]) -> None:
    """`blocks` are placed, and in the order of the calculation."""
    steps = [step for block in blocks for step in _steps(block, flow, examples.get(block, 0))]
    ranked = sorted(steps, key=lambda step: (not step.block.is_result, not step.block.source))
    left_out = ranked[MOST_STEPS:]
    steps = [step for step in steps if step not in left_out]
    if not steps:
        return
    notes = [meaning for sign, meaning in _NOTATION.items() if any(sign in s.words for s in steps)]
    if left_out:
        notes.append(f"{len(left_out)} lesser steps are on Equations, under the role 'method'.")
    if notes:
        sheet.note(" ".join(notes))
    table = sheet.table(len(steps))
    table.index()
    table.constants("Step", [step.words for step in steps], "The formula, in labels.")
    table.constants("Meaning", _meanings(steps, flow), "What the step is for.")
    table.constants("Source", [step.block.source for step in steps], "The source's equation.")
    cells = [step.block.area.cell(step.cell) for step in steps]
    table.column(
        "Example",
        "",
        "The value now in the cell that is linked, or n/a where the step does not apply to it.",
        first=[
            _or_not_given(cell.absolute) if flow.can_be_text(step.block) else cell.absolute
            for step, cell in zip(steps, cells, strict=True)
        ],
        labels=[step.block.label for step in steps],
        shows=[step.block.show for step in steps],
    )
    table.constants("Unit", [step.block.unit for step in steps], "Of the example.")
    table.constants(
        "Cell",
        [f"{cell.sheet}, {cell.ref}" for cell in cells],
        "Where the example is.",
        show=Show.TEXT,
        style=Style.LINK,
        links=[str(cell) for cell in cells],
    )


def _meanings(steps: Sequence[_Step], flow: Flow) -> list[str]:
    """Each step's meaning, and then that of each term which it is the first to leave unexplained.

    A term needs none if it is a step or an input, or one of those with words in front, such as
    "Spare Fraction". Nor does it if a step's meaning speaks of it, or is the same as its own.
    """
    given = [block for block in flow.blocks.values() if block.role is not Role.FORMULA]
    known = {block.label for block in [*given, *(step.block for step in steps)]}
    said = " ".join(step.block.meaning for step in steps)
    meanings = []
    for step in steps:
        lines = [step.block.meaning]
        for term in _terms(step, flow):
            is_known = term.label in known
            is_variant = any(term.label.endswith(f" {label}") for label in known)
            is_explained = term.label in said or term.meaning in said
            if not (is_known or is_variant or is_explained):
                lines.append(f"{term.label}: {term.meaning}")
                known.add(term.label)
        meanings.append("\n".join(lines).strip())
    return meanings


def _terms(step: _Step, flow: Flow) -> list[Block]:
    """The blocks that a step names as it is printed, which is fewer than its cell may read."""
    formulas = step.block.reads or "".join(step.block.formulas)
    read = (flow.blocks.get(int(found[0])) for found in PLACEHOLDER.findall(formulas))
    return [block for block in read if block and block.label in step.words]


def _or_not_given(cell: str) -> str:
    return f'IF({cell}="",{NOT_GIVEN},{cell})'


def _steps(block: Block, flow: Flow, example: int) -> Iterator[_Step]:
    def words(formula: str) -> str:
        return in_labels(formula, block, flow.blocks)

    general = block.formula and len(block.first) < block.rows
    if block.reads or general:
        text = f"{block.label} = {words(block.reads or block.formula)}"
        if not block.reads and (start := block.leftmost or next(iter(block.first), "")):
            text += f". At the start: {words(start)}"
        row = max(example, block.skip, len(block.first) if general else 0)
        column = block.example_column
        if column < 0:
            column += block.columns
        column = min(max(column, 1 if block.leftmost else 0), block.columns - 1)
        yield _Step(block, text, column * block.rows + min(row, block.rows - 1))
    elif 0 < len(block.labels) <= _MOST_OWN_ROWS:
        for row, (label, formula) in enumerate(zip(block.labels, block.first, strict=False)):
            yield _Step(block, f"{label} = {words(formula)}", row)
    else:
        row = min(len(block.first), block.rows) - 1
        yield _Step(block, f"{block.label}, in the last row = {words(block.first[row])}", row)
