"""No check that cannot fail: for each one, some edit of one cell must trip it."""

from contextlib import suppress

import formualizer
import pytest

from sheetgen import pipeline
from sheetgen.sheet.block import Role
from sheetgen.xlsx import bare
from tests.methods.sweeps import costly
from tests.support import SAMPLES

DERATED = [
    {
        "capacity": 6,
        "count": 2,
        "mttf": 9,
        "mttr": 1,
        "derated_capacity": 3,
        "derated_probability": 0.1,
    },
    {"capacity": 4, "forced_outage_rate": 0.1},
]
DATED = [{"date": f"2024-01-0{day}", "value": day} for day in range(1, 6)]
UNITS = {
    "units": [{"name": "A", "capacity": 2}, {"name": "B", "capacity": 3}],
    "events": [{"unit": unit, "tbf": tbf, "ttr": 1} for unit in "AB" for tbf in (3, 5)],
}
PLANNED = {
    "demand": [{"level": 20, "date": "2024-01-01"}, {"level": 25, "date": "2024-01-02"}],
    "maintenance": [{"unit": "Unit 1", "first": 2, "last": 2}],
}
LIVES = [{"time": 3}, {"time": 8, "entry": 1}, {"time": 9, "failed": False}]
VOTED = [
    {"voting": "1oo2", "beta": 0.1, "test_interval": 900, "mttr": 8, **rates}
    for rates in ({"rate": 1e-5}, {"rate_du": 1e-5, "rate_dd": 0})
]
GUARDED = {
    "scenarios": [{"name": "Fire", "tolerable": 1e-4}, {"name": "text", "tolerable": 1e-3}],
    "layers": [{"name": "Alarm", "probability": 0.1}, {"name": "text", "probability": 0.5}],
    "causes": [{"scenario": "Fire", "frequency": 0.1, "layers": ["Alarm", "text"]}],
}
SMALL = {"windows": [1, 3], "summary_window": 3}
STUDIES = {
    "copt states": ("copt", {"units": DERATED, "load_uncertainty": 0.1, "demand": 9}),
    "copt convolution": ("copt", {"layout": "convolution"}),
    "copt rounded": ("copt", {"layout": "rounded", "grid_rows": 20} | PLANNED),
    "copt target": ("copt", {"units": DERATED[1:], "demand": 3, "target_lole": 0.05}),
    "pmf events": ("pmf", SMALL | {"permutations": 2, "horizon": 3, "loop": False}),
    "pmf series": ("pmf", SMALL | {"series": DATED, "full_scale": 5}),
    "pmf shuffled series": (
        "pmf",
        SMALL | {"series": [1, 2, 3], "full_scale": 5, "permutations": "all"},
    ),
    "pmf units": ("pmf", SMALL | UNITS | {"rows": 20}),
    "failure-finding": ("failure-finding", {}),
    "poisson": ("poisson", {}),
    "fault-tree": (SAMPLES / "cooling-water.toml", {"trials": 5}),
    "fault-tree causes": (SAMPLES / "emergency-shutdown.toml", {"probability_hours": 8_760}),
    "dual-loop": ("dual-loop", {"target_mttf": 900}),
    "replacement": ("replacement", {"percentiles": [0.3, 0.6], "times.last": 9}),
    "weibull": ("weibull", {"lives": LIVES}),
    "safety-function": ("safety-function", {"groups": VOTED}),
    "growth": ("growth", {"failures": [900, 1400], "end": 1500}),
    "lopa": ("lopa", GUARDED),
}
QUICK = ("poisson", "dual-loop", "growth")
# Checks that only two edits together can trip.
TOGETHER = {
    "Looped windows have the mean of the time line": {"loop": True},
    "Derated states are listed": {"units_derated_capacity[1]": 1},
    "There is some capacity": {"units_capacity[1]": 0, "units_capacity[2]": 0},
    "Some component can fail": {f"components_rate[{i}]": 0 for i in range(1, 5)},
    "Windows: rows in use are complete": {"windows[1]": None},
    "Series: rows in use are complete": {"series_value[1]": None, "series_value[2]": None},
    "Unit of Weibull scale": {"scale": 100, "scale_unit": "x"},
    "Windows fit the time line": {"loop": False},
    "The horizon fits the time line": {
        f"events_{time}[{i}]": 0.1 for time in ("tbf", "ttr") for i in range(3)
    },
}


class Live:
    """A workbook held in formualizer, which recalculates only what an edit touches."""

    def __init__(self, layout):
        self.layout, self.book = layout, formualizer.load_workbook_bytes(bare.of_layout(layout))
        self.book.evaluate_all()

    def put(self, cell, value):
        self.book.set_value(cell.sheet, cell.row, cell.column, value)

    def failing(self):
        """The checks that fail on their figures, and not merely on an error value."""
        for _ in range(9):  # after an edit it may give up on a CHOOSE, and then carries on
            with suppress(formualizer.ExcelEvaluationError):
                self.book.evaluate_all()
                break
        area = self.layout.names["check_result"]
        cells = formualizer.RangeAddress(area.sheet, area.row, 1, area.last_row, area.column)
        rows = self.book.sheet(area.sheet).get_values(cells)
        return {
            row[0] for row in rows if row[-1] != "OK" and not any(isinstance(v, dict) for v in row)
        }, [row[0] for row in rows]

    def tripped(self, wanted):
        found = set()
        for block in self.layout.blocks:
            if block.area.sheet in ("Summary", "Checks", "Equations", "About") or wanted <= found:
                continue
            typed = (
                [None, "text", -1, 0, 0.97, 2.5, 1e4] if block.role is Role.INPUT else [0.123, 77]
            )
            for cell in {block.area.cell(min(i, block.area.size - 1)) for i in (0, 1, 10**9)}:
                place = cell.sheet, cell.row, cell.column
                formula, value = self.book.get_formula(*place), self.book.get_value(*place)
                for edit in typed:
                    self.put(cell, edit)
                    found |= self.failing()[0]
                self.book.set_formula(*place, formula) if formula else self.put(cell, value)
        return found


@pytest.mark.exhaustive(after=1)
@pytest.mark.parametrize("case", [case if case in QUICK else costly(case) for case in STUDIES])
def test_every_check_can_trip(case):
    method, study = pipeline.load(*STUDIES[case])
    layout = method.lay_out(study)
    live = Live(layout)
    failing, checks = live.failing()
    assert not failing
    untripped = set(checks) - live.tripped(set(checks))
    for check in untripped & TOGETHER.keys():
        live = Live(layout)
        for target, value in TOGETHER[check].items():
            name, _, index = target.rstrip("]").partition("[")
            live.put(layout.names[name].cell(int(index or 0)), value)
        untripped -= live.tripped({check}) & {check}
    live = Live(layout)  # for a table with no rows
    for block in (b for b in layout.blocks if b.role is Role.INPUT and b.down):
        for i in range(block.rows):
            live.put(block.area.cell(i), None)
    assert not untripped - live.failing()[0]
