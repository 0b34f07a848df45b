"""Step 2: the decision diagram as rows, with its probabilities from the bottom up."""

from typing import NamedTuple

from sheetgen.methods.fault_tree.diagram import Diagram
from sheetgen.methods.fault_tree.events import Leaves
from sheetgen.sheet.block import THIS, Block, Details, Show
from sheetgen.sheet.book import Book

SHANNON = "Shannon's expansion"


class Rows(NamedTuple):
    event: Block
    high: Block
    low: Block
    p: Block
    q: Block
    fails: Block
    works: Block


def nodes(book: Book, diagram: Diagram, leaves: Leaves) -> Rows:
    modular = any(node.module for node in diagram.nodes)
    note = (
        "Each node asks whether one event occurs, so an event that feeds several gates counts once."
        " Node 1 is working, and node 2 is failed."
    ) + " A module is a part that shares no event, and is asked about as one." * modular
    sheet = book.sheet("Diagram", "Binary decision diagram", note)
    table = sheet.table(len(diagram.nodes), example=diagram.top)
    table.index("Node")

    def numbers(label: str, rows: list[int], meaning: str) -> Block:
        return table.constants(label, [row + 1 for row in rows], meaning)

    event = numbers("Event", [n.leaf for n in diagram.nodes], "That the node asks about, or 0.")
    if modular:
        tops = [node.module or -1 for node in diagram.nodes]
        module = numbers("Module", tops, "The top node of the module that it asks about, or 0.")
    high = numbers("Node if so", [n.high for n in diagram.nodes], "Always an earlier row.")
    low = numbers("Node if not", [n.low for n in diagram.nodes], "Always an earlier row.")
    p = table.column("P(so)", "", "Of what the node asks about.", show=Show.PROBABILITY)
    q = table.column("P(not)", "", "The complement.", show=Show.PROBABILITY, routine=True)
    expansion = f"{p}*INDEX({THIS:before},{high})+{q}*INDEX({THIS:before},{low})"
    chance = Details(source=SHANNON, show=Show.PROBABILITY)
    meaning = "From this node down. Exact, whatever the gates share."
    fails = table.column("P(failed)", expansion, meaning, **chance | Details(first=["0", "1"]))
    meaning = "The same for success, which keeps its digits when failure is nearly certain."
    chance |= Details(first=["1", "0"], routine=True)
    works = table.column("P(working)", expansion, meaning, **chance)
    for asked, of_event, of_module in ((p, leaves.p, fails), (q, leaves.q, works)):
        formula = f"INDEX({of_event:all},{event})"
        if modular:
            formula = f"IF({module}=0,{formula},INDEX({of_module:before},{module}))"
        asked.define(formula, first=["0", "0"])
    return Rows(event, high, low, p, q, fails, works)
