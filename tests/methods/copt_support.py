"""For the copt tests: the risk in exact fractions, and a workbook to type into."""

from collections import Counter
from fractions import Fraction

import formualizer

from sheetgen import pipeline
from sheetgen.xlsx import bare

SIGMAS = dict(zip(range(-3, 4), [0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006], strict=True))
PAIR = [
    {"name": "A", "capacity": 60, "forced_outage_rate": 0.1},
    {"name": "B", "capacity": 50, "forced_outage_rate": 0.2},
]


def exact(number):
    return Fraction(str(number))


def capacities(units, absent=()):
    """Each capacity as a fraction, with its probability."""
    system = {0: 1.0}
    for unit in units:
        down, part = unit["forced_outage_rate"], unit.get("derated_probability", 0)
        states = [(unit["capacity"], 1 - down - part), (unit.get("derated_capacity", 0), part)]
        for _ in range(unit.get("count", 1) - list(absent).count(unit.get("name"))):
            before, system = system, Counter()
            for total, p in before.items():
                for output, chance in [*states, (0, down)]:
                    system[total + exact(output)] += p * chance
    return system


def margins(study, scale=1, per=1):
    """Demand less capacity in every row, step of uncertainty and state, with its weight."""
    rows, sigma = study["demand"], study.get("load_uncertainty")
    for number, row in enumerate(rows, 1):
        plan = study.get("maintenance", [])
        absent = [one["unit"] for one in plan if one["first"] <= number <= one["last"]]
        system = capacities(study["units"], absent)
        for k, weight in (SIGMAS if sigma else {0: 1}).items():
            gross = exact(row["level"]) * exact(scale) / exact(per) * (1 + k * exact(sigma or 0))
            net = gross - exact(row.get("supply", 0)) * exact(study.get("supply_scale", 1))
            share = weight * row.get("fraction", 1 / len(rows))
            yield from ((net - total, p * share) for total, p in system.items())


def risk(study, scale=1, added=0, per=1):
    """LOLP and shortfall, with demand times `scale / per`, and firm capacity added."""
    short = [(gap - exact(added), p) for gap, p in margins(study, scale, per) if gap > exact(added)]
    return [sum(p for _, p in short), sum(float(gap) * p for gap, p in short)]


class LiveWorkbook:
    """A small workbook, typed into again and again."""

    def __init__(self, study, **keys):
        method, study = pipeline.load(study, keys)
        self.layout = method.lay_out(study)
        self.book = formualizer.load_workbook_bytes(bare.of_layout(self.layout))

    def fill(self, **inputs):
        """Each input is a single value, or a table's rows, which replace those that it had."""
        for name, area in self.layout.names.items():
            table, _, column = name.partition("_")
            if name in inputs:
                self.book.set_value(area.sheet, area.row, area.column, inputs[name])
            elif table in inputs and area.rows > 1 and not column.endswith("unit"):
                typed = [row.get(column) for row in inputs[table]]
                for i, value in enumerate(typed + [None] * (area.rows - len(typed))):
                    self.book.set_value(area.sheet, area.row + i, area.column, value)
        self.book.evaluate_all()

    def __getitem__(self, name):
        area = self.layout.names[name]
        return self.book.get_value(area.sheet, area.row, area.column)
