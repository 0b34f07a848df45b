"""The lives as the fit reads them, and their totals."""

from typing import NamedTuple

from sheetgen.author import Block, Book, Sheet, Show, Table
from sheetgen.author.sheets import Rule, headroom, quoted, repeat, spellings
from sheetgen.methods.weibull.inputs import Inputs
from sheetgen.methods.weibull.life import STATUS
from sheetgen.methods.weibull.rules import TIE


class Record(NamedTuple):
    unit: str  # of age, for headers
    said_unit: str  # the same as a formula, since a form's is typed in
    table: Table
    age: Block  # columns, in which a spare row has no items
    items: Block
    failed: Block
    suspended: Block
    running: Block
    entry: Block
    entered: Block
    failure_age: Block
    all_items: Block  # totals
    failures: Block
    failed_rows: Block
    late: Block
    oldest: Block
    spread: Block  # TRUE with failures at two ages
    sheet: Sheet  # that holds the totals


def read(book: Book, study: Inputs) -> Record:
    unit = study.life_unit or book.times
    said_unit = quoted(unit)
    if study.room:
        said_unit, unit = f'{book.scalar("life_unit")}&""', ""
    else:
        book.setting("life_unit" if study.life_unit else "time_unit")
    other_words = tuple(
        (word, "R" if STATUS.is_kept(word) else letter)
        for word, letter in spellings.of_yes_and_no(STATUS, "F", "S")
    )
    status = {
        "values": [life.letter for life in study.lives],
        "rule": Rule(words=("F", "S", "R"), numeric=False, spellings=other_words),
    }
    given = book.table(
        "lives",
        headroom(len(study.lives), 10),
        {"time": unit, "entry": unit},
        always=("entry",),
        never=("running", "installed", "removed", "mode"),
        required=("time",),
        own={"failed": status},
        marks={"failed": "Needed unless all failed"},
    )
    book.inputs.guide.append(
        "List every item, and not only those that failed: without the survivors, life looks shorter"
        " than it is. Keep to one failure mode, and mark failures of any other mode R."
    )

    note = "Each life, as the fit reads it. A spare row has no items."
    table = book.sheet("Working", "Working", note).table(given.rows)
    table.index()
    age = repeat(table, given["time"])

    def column(label: str, formula: str, meaning: str, unit: str = "") -> Block:
        return table.column(label, formula, meaning, unit=unit, show=Show.PLAIN, routine=True)

    mark = given["failed"]
    items = column(
        "Items",
        f"IF(N({age})>0,MAX(1,N({given['count']})),0)",
        "The row's count, or else 1. A row at age 0 has none.",
    )
    failed = column("Failed", f'IF(OR({mark}="S",{mark}="R"),0,{items})', "Items that failed.")
    suspended = column("Suspended", f"{items}-{failed}", "Items that are running or were removed.")
    running = column("Running", f'IF({mark}="S",{items},0)', "Items that may still fail.")
    entry = column("Entry age", f"N({given['entry']})", "0 if watched from new.", unit)
    entered = column(
        "Entered late",
        f"IF({entry}>0,{items},0)",
        "The row's items, if they were not watched from new.",
    )
    failure_age = column("Age at failure", f'IF({failed}>0,{age},"")', "Of failed rows.", unit)

    marks = f"{mark:all}"
    given.rows_check(
        "Lives: F, S or R is filled in",
        f'(COUNTIF({marks},"F")>0)*({marks}="")*({items:all}>0)',
        "This row is not marked, although others are marked F. Give it F, S or R.",
    )
    given.rows_check(
        "Lives: no failure is at age 0",
        f'({age:all}<>"")*({age:all}=0)*({marks}<>"S")*({marks}<>"R")',
        "No Weibull curve allows a failure at an Age of 0. Give its true age, or clear the row.",
    )
    given.rows_check(
        "Lives: each entry age is below its age",
        f"({entry:all}>0)*({entry:all}>={age:all})",
        "Entry age is not below Age. Correct one of them.",
    )

    sheet = book.sheet(
        "Fit", "Maximum likelihood", "The shape and scale that best explain the lives."
    )

    def total(label: str, formula: str, meaning: str, unit: str = "") -> Block:
        return sheet.scalar(label, formula, meaning, unit=unit, show=Show.PLAIN, routine=True)

    return Record(
        unit,
        said_unit,
        table,
        age,
        items,
        failed,
        suspended,
        running,
        entry,
        entered,
        failure_age,
        total("All items", f"SUM({items:all})", "Failed, running and removed."),
        total("Failures", f"SUM({failed:all})", "Items that failed."),
        total("Rows with failures", f"COUNT({failure_age:all})", "In Lives."),
        total("Late entries", f"SUM({entered:all})", "Items not watched from new."),
        total(
            "Oldest age",
            f"MAX({age:all})",
            "The greatest of the ages. They are divided by it, so that no power overflows.",
            unit,
        ),
        sheet.scalar(
            "Failures at two ages",
            f"MAX({failure_age:all})>MIN({failure_age:all})*(1+{TIE:G})",
            "A slope needs them.",
            show=Show.FLAG,
            routine=True,
        ),
        sheet,
    )
