"""Averages over windows, the goal that they are held against, and the paper's Table 3."""

from typing import NamedTuple

from sheetgen.methods.copt.outage_table import decimals
from sheetgen.methods.form import Form
from sheetgen.methods.pmf.timeline import Timeline
from sheetgen.sheet.block import Block, Details, Show
from sheetgen.sheet.book import Book, sentence
from sheetgen.sheet.parts import unless_empty
from sheetgen.sheet.sheet import Sheet

TABLE_3 = "Smith, Table 3"
TABLE_3_ROWS, TABLE_3_WINDOWS = 150, 10


class Goal(NamedTuple):
    level: Block
    sign: Block  # 1 for a floor, -1 for a ceiling
    missed: Block  # a criterion for COUNTIF

    def missed_by(self, values: str) -> str:
        return f"{self.sign}*({self.level}-{values})"


class Windows(NamedTuple):
    lengths: Block  # the input column
    across: Block  # the same, as a row over `averages`
    averages: Block
    loop: Block
    total: Block
    focus: Block  # the number of the window on the Summary
    in_focus: Block  # its averages


def goal(form: Form, results: Sheet) -> Goal:
    typed, kind = form.scalar("goal"), form.scalar("goal_type")
    level = results.scalar(
        "Goal, rounded",
        f"ROUND({typed},{decimals(form.book)})",
        "Rounded as the averages are, so that ties are exact.",
        show=Show.PERCENT,
    )
    sign = results.scalar(
        "Direction",
        f'IF({kind}="at_least",1,-1)',
        "1 for a floor, and -1 for a ceiling.",
        show=Show.PLAIN,
    )
    missed = results.scalar(
        "A miss is",
        f'IF({sign}=1,"<",">")&{level}',
        "The criterion that counts misses.",
        show=Show.FLAG,
    )
    return Goal(level, sign, missed)


def looped_sum(line: Timeline, total: Block, time: str) -> str:
    """The running sum at any time, before the start or after the end, round the loop."""
    within = f"INDEX({line.cumulative:all},MOD({time}-1,{line.intervals})+1)"
    return f"{within}+INT(({time}-1)/{line.intervals})*{total}"


def averages(form: Form, results: Sheet, line: Timeline) -> Windows:
    book = form.book
    typed, loop = form.table("windows", units={"length": form.times})["length"], form.scalar("loop")
    lengths = typed
    wanted = form.scalar("summary_window", form.times)
    book.checks.none(
        "Every window has a length",
        f"{typed.rows}-COUNT({typed:all})",
        "In Windows, fill in every row.",
    )
    book.checks.none(
        "The Summary's window is one of the windows",
        f'IF({wanted}="",0,(COUNTIF({typed:all},{wanted})=0)*1)',
        "On Inputs, Window on the Summary must be one of the windows, or empty.",
    )
    book.checks.none(
        "Windows fit the time line",
        f"IF({loop},0,(MAX({typed:all})>{line.intervals})*1)",
        "A window is longer than the time line. Shorten it, or loop the time line.",
    )
    book.checks.warn(
        "A window is longer than the data",
        f"MAX({typed:all})>{line.first_order}",
        sentence(
            "A window is longer than the data, so it holds the same history more than once and"
            " understates the spread."
        ),
    )
    focus = results.scalar(
        "Window on the Summary",
        f'MATCH(IF({wanted}="",MAX({typed:all}),{wanted}),{typed:all},0)',
        "Its row in Windows.",
        show=Show.PLAIN,
    )
    total = results.scalar(
        "Sum over the time line",
        f"INDEX({line.cumulative:all},{line.intervals})",
        "One lap of the loop.",
    )

    note = "A column for each window. The rows after the last interval are spare."
    table = book.sheet("Averages", "Averages over each window", note).table(line.table.rows)
    time = table.index("Interval")
    grid = table.grid(
        "Average of the window that ends here",
        typed.rows,
        "",
        "A difference of running sums over the window's length. A window that starts before the"
        " time line wraps round to its end.",
        source=TABLE_3,
        show=Show.PROBABILITY,
        decimals=4,
    )
    length = table.row(
        "Window",
        grid,
        f"INDEX({lengths:all},{table.numbers('No.', grid)})",
        "Its length.",
        show=Show.PLAIN,
    )
    first = table.row(
        "From interval",
        grid,
        f"IF({loop},1,{length})",
        "Without the loop, the first whole window.",
        show=Show.PLAIN,
    )
    # Rounding noise could leave a minus zero, which formualizer counts as below zero. Hence ABS.
    earlier = looped_sum(line, total, f"{time}-{length}")
    grid.define(
        f'IF(OR({time}<{first},{time}>{line.intervals}),"",ROUND(ABS({line.cumulative}-({earlier}))/{length},{decimals(book)}))'
    )
    book.checks.holds(
        "Looped windows have the mean of the time line",
        f"IF({loop},(ABS(AVERAGE({grid:all})-AVERAGE({line.value:all}))>2E-9)*1,0)",
    )
    chosen = grid
    if grid.columns > 1:  # a column of its own is far quicker to count in than a CHOOSE of columns
        sheet = book.sheet("One window", "The Summary's window", "Row for row from Averages.")
        cells = ",".join(f"{grid:column_at{i}}" for i in range(grid.columns))
        chosen = sheet.table(table.rows).column(
            "Average", f"CHOOSE({focus},{cells})", "Picked from the windows.", decimals=4
        )
    return Windows(lengths, length, grid, loop, total, focus, chosen)


def table_3(book: Book, line: Timeline) -> None:
    """The start of the time line, with the paper's columns, addresses and running averages."""
    table = book.sheet("Table 3").table(min(TABLE_3_ROWS, line.table.rows))
    first, later = line.label
    if later:
        table.column(
            "Permutation/ Failure Number",
            unless_empty(line.value, later),
            "The cycle in force at the start of the interval.",
            first=[first],
            source=TABLE_3,
            show=Show.FLAG,
        )
    else:
        table.index("Interval")
    shown = Details(source=TABLE_3, decimals=4)
    value = table.column(
        "1-Time Unit",
        unless_empty(line.value, f"{line.value}"),
        f"The first {table.rows} rows of the time line.",
        **shown,
    )
    for length in range(2, min(TABLE_3_WINDOWS, table.rows) + 1):
        formula = unless_empty(value, f"AVERAGE({value:back{length}})")
        table.column(
            f"{length}-Time Units",
            formula,
            "The running average as printed, with no loop.",
            **(shown | {"skip": length - 1}),
        )
