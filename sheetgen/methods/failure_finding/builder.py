"""The failure-finding workbook."""

from sheetgen.methods.failure_finding import devices, intervals, plan, summary, survival
from sheetgen.methods.failure_finding.inputs import Inputs
from sheetgen.methods.form import Form
from sheetgen.sheet.book import Book


def build(study: Inputs) -> Book:
    form = Form(study, "Failure-finding intervals", summary.ABOUT)
    register = devices.read(form, study)
    needed = intervals.write(form, register)
    findings = plan.write(form, register, needed)
    curve = survival.write(form)
    with form.book.presenting():
        summary.write(form, register, needed, findings, curve)
    return form.book
