"""The Poisson workbook."""

from sheetgen.methods.form import Form
from sheetgen.methods.poisson import probabilities, summary
from sheetgen.methods.poisson.inputs import Inputs
from sheetgen.methods.register import Register
from sheetgen.sheet.book import Book
from sheetgen.sheet.parts import headroom


def build(study: Inputs) -> Book:
    form = Form(study, "Event probabilities", summary.ABOUT)
    spare = headroom(len(study.events), 3)
    events = form.table("events", spare, always=("rate", "mtbf", "count", "items"))
    register = Register(form, events, ["exposure"], "Rates and times in one unit.")
    chances = probabilities.write(form, register)
    with form.book.presenting():
        summary.write(form, register, chances)
    return form.book
