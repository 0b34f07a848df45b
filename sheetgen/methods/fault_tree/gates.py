"""The gates' probabilities, and the tree as an outline."""

from functools import reduce

from sheetgen.methods.fault_tree.diagram import Diagram
from sheetgen.methods.fault_tree.inputs import Gate, Inputs
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.book import Book
from sheetgen.sheet.checks import REBUILD

SECTION_2 = "Guymon, section 2"
DEEPEST_INDENT = 12


def _logic(gate: Gate) -> str:
    return f"{gate.k} of {len(gate.inputs)}" if gate.type == "atleast" else gate.type.upper()


def _numbers(study: Inputs) -> dict[str, tuple[str, int]]:
    """Each name's letter, E or G, and its row from 0."""
    return {e.name: ("E", i) for i, e in enumerate(study.events)} | {
        g.name: ("G", i) for i, g in enumerate(study.gates)
    }


def probabilities(
    book: Book, study: Inputs, diagram: Diagram, p: Block, fails: Block
) -> tuple[Block, Block, Block]:
    gates, numbers = study.gates, _numbers(study)
    note = (
        "From the bottom up. E3 is row 3 of Events, and G2 is gate 2. The logic is fixed when the"
        " workbook is built."
    )
    table = book.sheet("Gates", "Gates", note).table(len(gates))
    name = table.constants("Gate", [gate.name for gate in gates], "Its name.", name="gates_name")
    table.index()
    listed = [
        ", ".join(f"{numbers[child][0]}{numbers[child][1] + 1}" for child in gate.inputs)
        for gate in gates
    ]
    kind = table.constants(
        "Type",
        [gate.type for gate in gates],
        "and, or or atleast.",
        name="gates_type",
        show=Show.FLAG,
    )
    k = table.constants(
        "k", [gate.k for gate in gates], "How many inputs must fail, for atleast.", name="gates_k"
    )
    inputs = table.constants("Inputs", listed, "What feeds it.", name="gates_inputs")
    logic = table.constants(
        "Logic", [_logic(gate) for gate in gates], "For the outline.", show=Show.FLAG
    )
    routes = [
        (
            "paper's formula"
            if gate.name in diagram.by_formula
            else f"node {diagram.roots[gate.name] + 1}"
        )
        for gate in gates
    ]
    table.constants("Worked out by", routes, "The paper's formulas need independent inputs.")
    chance = table.column(
        "Probability",
        "",
        "A product for AND and a+(1-a)*b for OR, where the inputs are independent. Otherwise its"
        " node of the diagram.",
        name="gate_probability",
        labels=[gate.name for gate in gates],
        source=SECTION_2,
        show=Show.PROBABILITY,
    )

    def formula(gate: Gate) -> str:
        if gate.name not in diagram.by_formula:
            return f"{fails:at{diagram.roots[gate.name]}}"
        cells = [
            f"{p if letter == 'E' else chance:at{i}}"
            for letter, i in map(numbers.__getitem__, gate.inputs)
        ]
        if gate.type == "and":
            return "*".join(cells)
        return reduce(
            lambda rest, cell: f"{cell}+(1-{cell})*" + (f"({rest})" if "+" in rest else rest),
            reversed(cells),
        )

    chance.first = [formula(gate) for gate in gates]
    copy = book.lookups.table(len(gates), "The gates as built")
    built = copy.constants(
        "As built",
        [f"{g.type}{g.k or ''}: {text}" for g, text in zip(gates, listed, strict=True)],
        "To notice an edit of the logic.",
    )
    changed = copy.column(
        "Changed",
        f'({kind}&{k}&": "&{inputs}<>{built})*1',
        "1 if the sheet Gates now says otherwise.",
        show=Show.PLAIN,
    )
    book.checks.none(
        "The gates are as built",
        f"SUM({changed:all})",
        f"A gate's type, k and inputs cannot be edited here. Put them back, or {REBUILD}.",
    )
    return name, logic, chance


def outline(
    book: Book, study: Inputs, events: tuple[Block, Block], gates: tuple[Block, Block, Block]
) -> None:
    numbers, lines, shown = _numbers(study), [], set()
    pending = [(study.gates[-1].name, 0)]
    while pending:
        name, depth = pending.pop()
        letter, i = numbers[name]
        indent = "·   " * min(depth, DEEPEST_INDENT) + f"[{depth}] " * (depth > DEEPEST_INDENT)
        lines.append((indent or None, letter, i + 1, "as above" if name in shown else None))
        if letter == "G" and name not in shown:
            pending += [(child, depth + 1) for child in reversed(study.gates[i].inputs)]
        shown.add(name)
    sheet = book.sheet("Tree", "The tree", "Each gate, with its inputs indented under it.")
    sheet.print_whole, table = True, sheet.table(len(lines))
    label = table.column("Gate or event", "", "Its name, indented by its depth.", show=Show.TEXT)
    logic = table.column("Logic", "", "How a gate's inputs combine.", show=Show.FLAG)
    chance = table.column(
        "Probability", "", "Exact, within the mission time.", show=Show.PROBABILITY
    )
    indents, letters, rows, repeats = zip(*lines, strict=True)
    table.constants(
        "Repeated", repeats, "It also feeds a gate further up this list.", show=Show.FLAG
    )
    kind = table.constants("Kind", letters, "G or E.", show=Show.FLAG)
    row = table.constants("No.", rows, "Its row in Gates or Events.", show=Show.FLAG)
    lead = table.constants("Indent", indents, "Its depth in the tree.", show=Show.TEXT)

    def either(of_gate: Block, of_event: Block) -> str:
        return f'IF({kind}="G",INDEX({of_gate:all},{row}),INDEX({of_event:all},{row}))'

    label.define(f"{lead}&{either(gates[0], events[0])}")
    logic.define(f'IF({kind}="G",INDEX({gates[1]:all},{row}),"")')
    chance.define(either(gates[2], events[1]))
