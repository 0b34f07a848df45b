"""The fault-tree workbook, step by step."""

from sheetgen.methods.fault_tree import (
    conditioning,
    cut_sets,
    events,
    exact,
    gates,
    importance,
    outline,
    picture,
    simulation,
    summary,
    top,
    wiring,
)
from sheetgen.methods.fault_tree.inputs import Inputs
from sheetgen.methods.form import Form
from sheetgen.sheet.block import Block
from sheetgen.sheet.book import Book
from sheetgen.sheet.sheet import Sheet


def build(study: Inputs) -> Book:
    form = Form(study, "Fault tree", summary.about(study))
    results = form.book.sheet("Results", "Results", "The named results.", last=True)
    mission = form.quantity("mission_time", results)
    (_editable if study.editable else _fixed)(form, study, results, mission)
    return form.book


def _fixed(form: Form, study: Inputs, results: Sheet, mission: Block) -> None:
    book, diagram = form.book, study.diagram
    drawing, listing = picture.sheet(book), outline.sheet(book)  # before the working sheets
    leaves = events.probabilities(form, study, mission)
    nodes = exact.nodes(book, diagram, leaves)
    tree = gates.probabilities(book, study, leaves, nodes)
    works = f"{nodes.works:at{diagram.top}}"
    event = top.results(form, study, results, mission, leaves, f"{tree.p:last}", works)
    ranks = importance.measures(book, study, leaves, nodes, event.p)
    sets = cut_sets.probabilities(book, study, leaves, event.p) if study.cut_sets else None
    trials = simulation.run(form, study, results, leaves.p) if study.trials else None
    with book.presenting():
        picture.draw(book, drawing, study, leaves, tree)
        outline.of_fixed(book, listing, study, leaves, tree)
        summary.of_fixed(form, study, f"{tree.name:last}", event, ranks, sets, trials)


def _editable(form: Form, study: Inputs, results: Sheet, mission: Block) -> None:
    book = form.book
    listing = outline.sheet(book)
    leaves = events.probabilities(form, study, mission)
    wires = wiring.resolve(book, study, leaves)
    p = conditioning.probabilities(book, leaves, wires)
    first = wiring.top_row(results, wires)
    event = top.results(form, study, results, mission, leaves, f"INDEX({p:all},{first})", "")
    with book.presenting():
        outline.of_editable(book, listing, leaves, wires, p, first)
        summary.of_editable(form, f"INDEX({wires.name:all},{first})", event, wires, p)
