"""How far the sampled orders can be trusted: the standard error, by batch means."""

from sheetgen.methods.pmf.inputs import PARTS
from sheetgen.methods.pmf.timeline import Timeline
from sheetgen.methods.pmf.windows import Goal, Windows
from sheetgen.sheet.block import NOT_GIVEN, Block, Show
from sheetgen.sheet.book import Book


def errors(
    book: Book, line: Timeline, windows: Windows, goal: Goal, chance: Block
) -> tuple[Block, Block]:
    """Two rows, with an entry for each window: the original order, and the standard error."""
    note = (
        "The chance of a miss in separate parts of the time line. This is sampling error only: few"
        " failures leave more uncertainty than that."
    )
    table = book.sheet("Sampling", "Sampling error", note).table(PARTS)
    part = table.index("Part")
    after = table.column(
        "After interval",
        f"INT({line.intervals}*({part}-1)/{part:last})",
        "Where the part starts.",
        routine=True,
        show=Show.PLAIN,
    )
    until = table.column(
        "Up to interval",
        f"INT({line.intervals}*{part}/{part:last})",
        "Where it ends.",
        routine=True,
        show=Show.PLAIN,
    )
    column, time = f"{windows.averages:column}", f"{line.time:all}"

    def count(criterion: object, start: object, end: Block) -> str:
        return f'COUNTIFS({column},{criterion},{time},">"&{start},{time},"<="&{end})'

    width, every = windows.averages.columns, '">=0"'
    sizes = table.grid(
        "Averages",
        width,
        count(every, after, until),
        "In this part.",
        show=Show.PLAIN,
        routine=True,
    )
    grid = table.grid(
        "Chance in a part",
        width,
        f'IF({sizes}=0,"",{count(goal.missed, after, until)}/{sizes})',
        f"Among the windows that end in each of {PARTS} parts of the time line.",
        reads=f"INDEX({chance},{part})",
        show=Show.PERCENT,
    )

    def row(label: str, formula: str, meaning: str, show: Show = Show.PLAIN) -> Block:
        return table.row(label, grid, formula, meaning, show=show, routine=True)

    length = row("Window", f"{windows.across}", "Its length.")
    first = f"(N({length})-1)", line.history
    size = row("In the original order", count(every, *first), "Its averages.")
    original = row(
        "Chance in that order",
        f"IF({size}=0,{NOT_GIVEN},{count(goal.missed, *first)}/{size})",
        "Among the windows that lie wholly in the data as they happened.",
        Show.PERCENT,
    )
    error = row(
        "Standard error",
        f"IF(COUNT({grid:column})>1,STDEV({grid:column})/SQRT(COUNT({grid:column})),{NOT_GIVEN})",
        "The standard error, by batch means.",
        Show.PERCENT,
    )
    return original, error
