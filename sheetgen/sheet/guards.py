"""Checks that every workbook gets, whatever its method."""

from collections.abc import Collection, Sequence

from sheetgen.sheet.block import Block, Role, Show
from sheetgen.sheet.checks import Checks
from sheetgen.sheet.sheet import Sheet
from sheetgen.sheet.wording import runs


def constants(
    checks: Checks,
    lookups: Sheet,
    sheets: Sequence[Sheet],
    fixed: Collection[Block],
    exempt: Collection[Block],
) -> None:
    """Typing over a constant that no result reads, such as a gate's logic, must not pass.

    Indices and the labels of rows are left alone, unless they are `fixed`.
    """
    for sheet in sheets:
        columns = (block for table in sheet.tables for block in table.columns[1:])
        idle = [b for b in columns if b.role is Role.CONSTANT and not isinstance(b.values, range)]
        for block in sheet.blocks:
            if block in fixed or (block in idle and block not in exempt):
                _against_a_copy(checks, lookups, sheet.name, block)


def _against_a_copy(checks: Checks, lookups: Sheet, home: str, block: Block) -> None:
    built = lookups.table(block.rows, f"{block.label} on {home}, as built").declare(
        block.label,
        "A second copy, to show an edit of the first.",
        columns=block.columns,
        across=block.across,
        role=Role.CONSTANT,
        values=tuple(block.values),
        show=block.show,
    )
    checks.none(
        f"{home}: {block.label} is as built",
        f"SUMPRODUCT(({block:all}<>{built:all})*1)",
        f"On {home}, {block.label} is fixed, and typing over it changes no formula. Undo the edit,"
        " and ask for the change in the study.",
    )


def errors(checks: Checks, lookups: Sheet, blocks: Sequence[Block]) -> None:
    watched = [f"{block:all}" for block in dict.fromkeys(blocks)]
    tests = [f"ISERROR(SUM({','.join(run)}))*1" for run in runs(watched)]
    if len(tests) > 1:
        table = lookups.table(len(tests), "Error values")
        meaning = "1 if any of these results is an error value."
        tests = [f"SUM({table.column('Errors', '', meaning, first=tests, show=Show.PLAIN):all})"]
    checks.holds("No result is an error value", tests[0])
