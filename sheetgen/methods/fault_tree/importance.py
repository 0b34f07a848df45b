"""Step 5: each event's importance, from the top of the diagram down."""

from typing import NamedTuple

from sheetgen.methods.fault_tree.diagram import FAILS, WORKS, Diagram
from sheetgen.methods.fault_tree.events import Leaves
from sheetgen.methods.fault_tree.exact import Rows
from sheetgen.methods.fault_tree.inputs import Inputs
from sheetgen.sheet.block import THIS, Block, Show
from sheetgen.sheet.book import Book
from sheetgen.sheet.parts import repeat
from sheetgen.sheet.table import Table

_IF_NOT, _IF_SO, _MODULE = range(3)
_LINK_COLUMNS = {
    "To node": "Where the link leads.",
    "From node": "Where it starts.",
    "Branch": "1 if what that node asks about occurs, 0 if not, and 2 into its module.",
    "Link before": "The row that holds the whole weight of that node.",
    "Adds on": "1 if the row above leads to the same node.",
    "Completes": "1 on the last link into a node that asks about something.",
}


class Importance(NamedTuple):
    table: Table
    number: Block
    name: Block
    share: Block


def measures(book: Book, study: Inputs, leaves: Leaves, rows: Rows, top: Block) -> Importance:
    event, part = _slopes(book, study.diagram, rows, study.logic.coherent)
    note = "How much the top event owes to each basic event and common cause."
    sheet = book.sheet("Importance", "Importance of each event", note)
    table = sheet.table(leaves.p.rows - len(study.house_events))
    name, index = repeat(table, leaves.name), table.index()
    slope = table.column(
        "Birnbaum importance",
        f"SUMIF({event:all},{index},{part:all})",
        "The top's probability if the event occurs, less that if it does not.",
        name="birnbaum_importance",
        show=Show.PROBABILITY,
    )
    share = table.column(
        "Importance",
        f"IF({top}>0,{slope}*{leaves.p}/{top},0)",
        "The share of the top's probability that preventing this event would remove"
        " (Fussell-Vesely).",
        name="importance",
        show=Show.PERCENT,
    )
    return Importance(table, index, name, share)


def _links(diagram: Diagram) -> list[tuple[int, ...]]:
    """A row of _LINK_COLUMNS for each link. The first leads into the top."""
    into = {diagram.top: [(diagram.top, _IF_SO)]}
    links: list[tuple[int, ...]] = []
    complete: dict[int, int] = {}
    for row in range(diagram.top, WORKS if diagram.top else -1, -1):
        for i, (parent, branch) in enumerate(into.get(row, []), 1):
            last = row > FAILS and i == len(into[row])
            links.append((row + 1, parent + 1, branch, complete.get(parent, 1), int(i > 1), +last))
        if row in into and row > FAILS:
            complete[row], node = len(links), diagram.nodes[row]
            for child, branch in ((node.high, _IF_SO), (node.low, _IF_NOT), (node.module, _MODULE)):
                into.setdefault(child, []).append((row, branch))
    return links


def _slopes(book: Book, diagram: Diagram, rows: Rows, coherent: bool) -> tuple[Block, Block]:
    """Two columns: an event, and a part of the slope of the top's probability against it."""
    links = _links(diagram)
    modular = any(branch == _MODULE for _, _, branch, *_ in links)
    note = "A row for each link of the diagram, from the top down. The first row is the top itself."
    table = book.sheet("Paths", "The weight of each node in the top event", note).table(len(links))
    table.index("Link")
    node, parent, branch, source, continues, last = (
        table.constants(label, values, meaning)
        for values, (label, meaning) in zip(
            zip(*links, strict=True), _LINK_COLUMNS.items(), strict=True
        )
    )
    weight = table.column(
        "Weight",
        "",
        "The chance of reaching the node, summed over the links into it so far."
        + " A module's top takes the slope of the node that asks about it." * modular,
        show=Show.PROBABILITY,
    )
    event = table.column(
        "Event", f"INDEX({rows.event:all},{node})", rows.event.meaning, **rows.event.copied()
    )
    high, low = (f"INDEX({rows.fails:all},INDEX({x:all},{node}))" for x in (rows.high, rows.low))
    rise = f"MAX(0,{high}-{low})" if coherent else f"({high}-{low})"
    slope = table.column(
        "Slope",
        f"{last}*{weight}*{rise}",
        "How much the top gains, by way of this node, if its event occurs.",
        reads=f"{weight}*(INDEX({rows.fails:all},{rows.high})-INDEX({rows.fails:all},{rows.low}))",
        show=Show.PROBABILITY,
    )
    odds = f"IF({branch}=1,INDEX({rows.p:all},{parent}),INDEX({rows.q:all},{parent}))"
    passed = f"INDEX({THIS:before},{source})*{odds}"
    if modular:
        passed = f"IF({branch}=2,INDEX({slope:before},{source}),{passed})"
    weight.define(f"{continues}*{THIS:above}+{passed}", first=["1"])

    label, top = "The diagram gives the same from the top down", f"{rows.fails:at{diagram.top}}"
    if modular:
        again = table.column(
            "Counted again",
            f"({event}=0)*{slope}*INDEX({rows.p:all},{node})",
            "What a module's own paths to failure add to the last row.",
            show=Show.PROBABILITY,
        )
        scale = f"{top}+MAX({again:all})-MIN({again:all})"
        book.checks.holds(label, f"(ABS({weight:last}-SUM({again:all})-{top})>1E-9*({scale}))*1")
    elif diagram.top != WORKS:
        book.checks.equal(label, f"{weight:last}", top)
    return event, slope
