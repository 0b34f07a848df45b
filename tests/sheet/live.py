"""A workbook held in formualizer, to type into without writing a file."""

from contextlib import suppress

import formualizer

from sheetgen import pipeline
from sheetgen.sheet.block import Style
from sheetgen.xlsx import bare


class Live:
    def __init__(self, study, **keys):
        method, inputs = pipeline.load(study, keys)
        self.layout = method.lay_out(inputs)
        if keys.get("blank"):
            for block in self.layout.blocks:
                block.empty()
        self._book = formualizer.load_workbook_bytes(bare.of_layout(self.layout))
        self._book.evaluate_all()

    def area(self, name):
        return self.layout.names[name]

    def type(self, entries):
        """By "name" or "name[3]". A list runs down from there, even past the table's end."""
        for target, given in entries.items():
            name, _, start = target.rstrip("]").partition("[")
            area = self.area(name)
            cells = given if isinstance(given, list) else [given]
            for row, value in enumerate(cells, area.row + int(start or 0)):
                is_formula = str(value).startswith("=")
                put = self._book.set_formula if is_formula else self._book.set_value
                put(area.sheet, row, area.column, value)
        for _ in range(9):  # after an edit it may give up on a CHOOSE, and then carries on
            with suppress(formualizer.ExcelEvaluationError):
                self._book.evaluate_all()
                break

    def values(self, area):
        """An error value is a dict."""
        return [self._book.get_value(area.sheet, *at) for at in area.positions()]

    def __getitem__(self, name):
        values = self.values(self.area(name))
        return values[0] if len(values) == 1 else values

    @property
    def status(self):
        (line,) = (block for block in self.layout.blocks if block.style is Style.STATUS)
        return self.values(line.area)[0]
