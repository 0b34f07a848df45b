"""The failures in order of age, their plotting positions, and the rank regression.

Each row searches all the lives, so the rows are limited. Beyond that limit a row stands for
several failures, and there is no regression.
"""

from typing import NamedTuple

from sheetgen.author import NOT_GIVEN, THIS, Block, Book, Show, Table, unless_empty
from sheetgen.author.sheets import headroom, minus_log_complement
from sheetgen.methods.weibull.fit import Fit
from sheetgen.methods.weibull.inputs import Inputs
from sheetgen.methods.weibull.lives import Record
from sheetgen.methods.weibull.rules import TIE


class Ranks(NamedTuple):
    table: Table
    room: Block
    stride: Block
    age: Block
    before: Block  # failures at earlier ages
    so_far: Block
    increment: Block
    rank: Block
    position: Block


def _median_rank(record: Record, rank: Block) -> str:
    return f"({rank}-0.3)/({record.all_items}+0.4)"


def by_age(book: Book, study: Inputs, record: Record, fit: Fit) -> Ranks:
    r, failed_rows = record.failures, record.failed_rows
    rows = min(study.ranked, max(record.table.rows, study.failures + headroom(study.failures)))
    sheet = book.sheet(
        "Ranks",
        "Plotting positions",
        "The failures in order of age. They come before suspensions of the same age.",
    )
    room = book.constant(
        "ranked_failures", "Rows for ranks", rows, "The most failures that are ranked one by one."
    )
    stride = sheet.scalar(
        "Rows to a point",
        f"MAX(1,ROUNDUP({failed_rows}/{room},0))",
        "1, unless Lives has more rows with failures than this sheet has rows.",
        show=Show.PLAIN,
        routine=True,
    )
    start = sheet.scalar(
        "Survival to the first entry",
        f"IF(OR({r}=0,{record.late}<{record.all_items}),1,"
        f"EXP(0-EXP({fit.shape}*LN(SMALL({record.entry:all},COUNTIF({record.entry:all},0)+1)"
        f"/{fit.scale}))))",
        "Where no item was watched from new, the fit stands in for the missing start.",
        show=Show.PROBABILITY,
    )

    table = sheet.table(rows)
    point = table.index("Point")
    age = table.column(
        "Failure age",
        f'IF(({point}-1)*{stride}>={failed_rows},"",'
        f"SMALL({record.failure_age:all},MIN({failed_rows},{point}*{stride})))",
        "In rising order.",
        unit=record.unit,
        show=Show.PLAIN,
        routine=True,
    )

    def count(label: str, formula: str, meaning: str, first: str = "") -> Block:
        return table.column(
            label,
            unless_empty(age, formula),
            meaning,
            first=[unless_empty(age, first)] if first else [],
            show=Show.PLAIN,
            routine=True,
        )

    so_far = count(
        "Failures so far",
        f'SUMIF({record.age:all},"<="&{age}*(1+{TIE:G}),{record.failed:all})',
        "Up to and at this age.",
    )
    before = count("Failures before", f"{so_far:above}", "Up to the row above.", "0")
    here = count("Failures here", f"{so_far}-{before}", "0 where the age is repeated.")
    onward = f'">="&{age}*(1-{TIE:G})'
    at_risk = count(
        "At risk",
        f"{r}-{before}+SUMIF({record.age:all},{onward},{record.suspended:all})"
        f"-IF({record.late}>0,SUMIF({record.entry:all},{onward},{record.entered:all}),0)",
        "Items that were running and watched just before this age: the reverse rank.",
    )
    book.checks.equal("Every failure has been ranked", f"SUM({here:all})", f"{r}")

    def running(label: str, formula: str, start: str, meaning: str, show: Show) -> Block:
        """`formula` has {} for this column's previous value."""
        first, later = (unless_empty(age, formula.format(x)) for x in (start, f"{THIS:above}"))
        return table.column(label, later, meaning, first=[first], show=show, routine=True)

    meaning = "Johnson's: what each failure at this age adds to the rank."
    increment = table.column("Rank increment", "", meaning, routine=True)
    rank = running(
        "Adjusted rank",
        f"{{}}+{here}*{increment}",
        "0",
        "Of the last failure at this age, allowing for suspensions.",
        Show.NUMBER,
    )
    first, later = (
        unless_empty(age, f"({record.all_items}+1{less})/({at_risk}+1)")
        for less in ("", f"-{rank:above}")
    )
    increment.define(later, first=[first])
    survival = running(
        "Kaplan-Meier survival",
        f"{{}}*(1-{here}/MAX(1,{at_risk}))",
        f"{start}",
        "Just after this age.",
        Show.PROBABILITY,
    )
    first, later = (
        f"IF({record.late}>0,1-({previous}+{survival})/2,{_median_rank(record, rank)})"
        for previous in (f"{start}", f"{survival:above}")
    )
    position = table.column(
        "Share failed",
        unless_empty(age, f"IF({here}=0,{THIS:above},{later})"),
        "Benard's median rank. With late entries, the middle of the Kaplan-Meier step.",
        first=[unless_empty(age, first)],
        show=Show.PROBABILITY,
    )
    return Ranks(table, room, stride, age, before, so_far, increment, rank, position)


def regress(book: Book, record: Record, ranks: Ranks) -> None:
    """A straight line through the plot, with a point for each failed item."""
    sheet = book.sheet(
        "Regression",
        "Rank regression",
        "A second opinion on the fit: LN(age) regressed on the plotting position.",
    )
    possible = sheet.scalar(
        "Regression is possible",
        f"AND({record.spread},{record.late}=0,{record.failures}<={ranks.room})",
        "It needs failures at two ages, no late entries, and a row below for each failure.",
        show=Show.FLAG,
        routine=True,
    )
    results = len(sheet.parts)
    table = sheet.table(ranks.table.rows)
    number = table.index("Failure")
    row = table.column(
        "Its point",
        f'IF(AND({possible},{number}<={record.failures}),MATCH({number}-1,{ranks.before:all},1),"")',
        "Its row on Ranks.",
        show=Show.PLAIN,
        routine=True,
    )

    def its(block: Block) -> str:
        return f"INDEX({block:all},{row})"

    rank = table.column(
        "Rank",
        unless_empty(
            row, f"{its(ranks.rank)}-({its(ranks.so_far)}-{number})*{its(ranks.increment)}"
        ),
        "Failures at one age take successive ranks.",
        routine=True,
    )
    median = table.column(
        "Median rank",
        unless_empty(row, _median_rank(record, rank)),
        "Benard's estimate of the share that has failed.",
        show=Show.PROBABILITY,
        routine=True,
    )
    y = table.column(
        "Position",
        unless_empty(row, f"LN({minus_log_complement(f'{median}')})"),
        "A failure's height on Weibull paper. Its Rank is Johnson's, on the sheet Ranks, which"
        " allows for the items that did not fail.",
        reads=f"LN(-LN(1-{_median_rank(record, rank)}))",
    )
    x = table.column(
        "x of the failure",
        unless_empty(row, f"LN({its(ranks.age)}/{record.oldest})"),
        "The logarithm of its age over the oldest age.",
        routine=True,
    )

    def result(label: str, formula: str, meaning: str, name: str, unit: str = "") -> Block:
        formula = f"IF({possible},{formula},{NOT_GIVEN})"
        return sheet.scalar(label, formula, meaning, name=name, unit=unit)

    shape = result(
        "Shape by regression",
        f"1/SLOPE({x:all},{y:all})",
        "A second opinion: the line through the plot, with each failure's x against its Position.",
        "regression_shape",
    )
    result(
        "Scale by regression",
        f"{record.oldest}*EXP(AVERAGE({x:all})-AVERAGE({y:all})/{shape})",
        "Where the line crosses 63.2%.",
        "regression_scale",
        record.unit,
    )
    sheet.parts.append(sheet.parts.pop(results))  # the long table goes under its results
