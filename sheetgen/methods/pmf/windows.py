"""Averages over windows, the goal that they are held against, and the paper's Table 3."""

from typing import NamedTuple

from sheetgen.author import Block, Book, Details, Sheet, Show, unless_empty
from sheetgen.author.studies import limits
from sheetgen.methods.pmf.inputs import Inputs
from sheetgen.methods.pmf.timeline import Timeline, routine, rows_so_far
from sheetgen.methods.shared.capacity.outage_table import decimals

TABLE_3 = "Smith, Table 3"
TABLE_3_ROWS, TABLE_3_WINDOWS = 150, 10
# A longer time line is counted in a column of its grid, which `formulas` cannot take.
COPIED_ROWS = 5_000
HALF_A_DIGIT = "5E-10"  # a miss by less than this would round to a tie


class Goal(NamedTuple):
    level: Block
    sign: Block  # 1 for a floor, -1 for a ceiling
    missed: Block  # a criterion for COUNTIF

    def missed_by(self, values: str) -> str:
        return f"{self.sign}*({self.level}-{values})"


class Windows(NamedTuple):
    lengths: Block  # those in use, and then spare rows
    across: Block  # the same, as a row over `averages`
    first: Block  # rows of the first and the last interval that has an average
    last: Block
    averages: Block
    loop: Block
    total: Block
    mean: Block
    focus: Block  # the number of the window on the Summary
    in_focus: str  # its averages


def goal(book: Book, work: Sheet) -> Goal:
    typed, kind = book.scalar("goal"), book.scalar("goal_type")
    level = work.scalar(
        "Goal",
        f"ROUND({typed},{decimals(book)})",
        "Rounded as the averages are, so that ties are exact.",
        show=Show.PERCENT,
        routine=True,
    )
    sign = work.scalar(
        "Direction",
        f'IF({kind}="at_least",1,-1)',
        "1 for a floor, and -1 for a ceiling.",
        show=Show.PLAIN,
    )
    missed = work.scalar(
        "Test for a miss",
        f'IF({sign}=1,"<",">")&{level}',
        "Below a floor, or above a ceiling. An average that equals the goal meets it.",
        routine=True,
        show=Show.FLAG,
    )
    return Goal(level, sign, missed)


def looped_sum(cumulative: Block, intervals: Block, total: Block, time: str) -> str:
    """The running sum at any time, before the start or after the end, round the loop."""
    within = f"INDEX({cumulative:all},MOD({time}-1,{intervals})+1)"
    return f"{within}+INT(({time}-1)/{intervals})*{total}"


def _lengths(book: Book, work: Sheet, typed: Block) -> Block:
    table = work.table(typed.rows, "Windows, without the empty rows")
    number, place = table.index(), rows_so_far(table, typed)
    return routine(
        table,
        "Window",
        f'IF({number}>{place:last},"",INDEX({typed:all},COUNTIF({place:all},"<"&{number})+1))',
        "A period to average over.",
        unit=book.times,
    )


def averages(book: Book, study: Inputs, work: Sheet, line: Timeline) -> Windows:
    typed, loop = book.table("windows", units={"length": book.times})["length"], book.scalar("loop")
    wanted = book.scalar("summary_window", book.times)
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
    total = work.scalar(
        "Lap total",
        f"INDEX({line.cumulative:all},{line.intervals})",
        "The sum over the time line.",
        routine=True,
    )
    mean = work.scalar(
        "Mean of the time line",
        f"{total}/{line.intervals}",
        "Every interval has equal weight.",
        name="mean_availability",
        reads=f"AVERAGE({line.value})",
        show=Show.PERCENT,
    )
    lengths = _lengths(book, work, typed)
    focus = work.scalar(
        "Window on the Summary",
        f'MATCH(IF({wanted}="",MAX({typed:all}),{wanted}),{lengths:all},0)',
        "Its number among the windows.",
        show=Show.PLAIN,
    )

    table, time = line.table, line.time
    if (len(table.columns) + typed.rows) * (table.rows + 20) > limits.SHEET_CELLS:
        note = "A column for each window. The rows after the last interval are spare."
        table = book.sheet("Averages", "Averages over each window", note).table(
            table.rows, example=table.example
        )
        time = table.index("Interval")
    grid = table.grid(
        "Window average",
        typed.rows,
        "",
        f"The running average of {line.value.label} over the window that ends with this interval."
        " With the loop, an early window takes what it lacks from the end of the time line."
        f" Method shows interval {table.example + 1:,}, for the Summary's window as built.",
        reads=f"({line.cumulative}-INDEX({line.cumulative},{time}-{lengths}))/{lengths}",
        example_column=study.summary_row,
        source=TABLE_3,
        show=Show.PROBABILITY,
        decimals=4,
    )

    def row(label: str, formula: str, meaning: str) -> Block:
        return table.row(label, grid, formula, meaning, show=Show.PLAIN, routine=True)

    # Cells over the grid are far quicker to read, row after row, than names are.
    length = row("Window", f"INDEX({lengths:all},{table.numbers('No.', grid)})", "Its length.")
    first = row("From", f"IF({loop},1,N({length}))", "Without the loop, the first whole window.")
    last = row("Intervals", f'IF({length}="",0,{line.intervals})', "None for a spare window.")
    earlier = looped_sum(
        line.cumulative, last, row("Lap total", f"{total}", total.meaning), f"{time}-{length}"
    )
    # Rounding noise could leave a minus zero, which formualizer counts as below zero. Hence ABS.
    average = f"ROUND(ABS({line.cumulative}-({earlier}))/{length},{decimals(book)})"
    grid.define(f'IF(OR({time}<{first},{time}>{last}),"",{average})')
    book.checks.holds(
        "Looped windows have the mean of the time line",
        f"IF({loop},(ABS(AVERAGE({grid:all})-AVERAGE({line.value:all}))>2E-9)*1,0)",
    )
    in_focus = f"{grid:all}" if grid.columns == 1 else f"INDEX({grid:all},0,{focus})"
    if grid.columns > 1 and table.rows <= COPIED_ROWS:
        formula, meaning = f"INDEX({grid:row},1,{focus})", "Picked from the windows."
        copy = table.column("The Summary's window", formula, meaning, **grid.copied())
        in_focus = f"{copy:all}"
    return Windows(lengths, length, first, last, grid, loop, total, mean, focus, in_focus)


def table_3(book: Book, line: Timeline) -> None:
    """The start of the time line, with the paper's columns, addresses and running averages."""
    note = "The start of the time line, with running averages as the paper prints them."
    table = book.sheet("Table 3", note=note).table(min(TABLE_3_ROWS, line.table.rows))
    if line.cycle:
        table.column(
            "Permutation/ Failure Number",
            unless_empty(line.value, line.cycle),
            "The cycle in force at the start of the interval.",
            first=['"1/1"'],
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
