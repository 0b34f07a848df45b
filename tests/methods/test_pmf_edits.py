"""After any edit, a PMF workbook shows what `calc` gives for its rows, or a check says why not."""

import random

import formualizer
import pytest

import sheetgen
from sheetgen import pipeline
from sheetgen.xlsx import bare
from tests.support import FAST, close, edited

EVENTS = [{"tbf": tbf, "ttr": ttr} for tbf, ttr in ((3.6, 2.4), (6.8, 3.2), (4.3, 0.7))]
VALUES = [{"value": value} for value in (0.9, 0.2, 0.7)]
DATED = [{"date": 45_300 + day} | row for day, row in enumerate(VALUES)]
FLEET = {
    "units": [{"name": "A", "capacity": 2}, {"name": "B*", "capacity": 3}],
    "events": [{"unit": unit} | event for event in EVENTS for unit in ("A", "B*")][1:],
}
COMMON = {"method": "pmf", "windows": [{"length": n} for n in (1, 4, 3)], "goal": 0.65}
ROOM = {"rows": 90, "room": {"events": 6, "windows": 4}}
STUDIES = {
    "all": {"events": EVENTS},
    "all, with room": {"events": EVENTS, "permutations": "all", "room": {"events": 4}, "rows": 700},
    "none": {"events": EVENTS, "permutations": "none", "loop": False, "horizon": 2},
    "a number, with room": {"events": EVENTS, "permutations": 4, "room": {"events": 5}},
    "fill": {"events": EVENTS, "rows": 70, "permutations": "fill"},
    "fill, with room": {"events": EVENTS} | ROOM,
    "units": FLEET | {"rows": 50, "permutations": "fill"},
    "units, all": FLEET | {"permutations": "all"},
    "units, with room": FLEET | {"rows": 50, "room": {"events": 7, "units": 3}},
    "series": {"series": VALUES},
    "series, all": {"series": VALUES, "permutations": "all", "room": {"series": 4}},
    "series, a number": {"series": VALUES, "permutations": 5},
    "series, with room": {"series": VALUES, "permutations": 5, "room": {"series": 6}},
    "series, fill": {"series": VALUES, "permutations": "fill", "rows": 30, "room": {"series": 6}},
}


class Client:
    """Types whole tables into a study's workbook. None is an empty row."""

    def __init__(self, keys):
        self.keys = COMMON | keys
        method, study = pipeline.load(self.keys, {})
        layout = method.lay_out(study)
        self.names, self.package = layout.names, bare.of_layout(layout)

    def rows(self, table):
        rows = self.keys[table]
        size = self.names[f"{table}_{next(iter(rows[0]))}"].rows
        return [*rows, *[None] * (size - len(rows))]

    def fault(self, **tables):
        """The first check that fails. If none does, the workbook must agree with `calc`."""
        book = formualizer.load_workbook_bytes(self.package)
        for table, rows in tables.items():
            for column in self.keys[table][0]:
                for i, row in enumerate(rows):
                    cell = self.names[f"{table}_{column}"].cell(i)
                    book.set_value(cell.sheet, cell.row, cell.column, row and row[column])
        book.evaluate_all()

        def cells(name):
            area = self.names[name]
            return [book.get_value(area.sheet, *at) for at in area.positions()]

        for verdict, advice in zip(cells("check_result"), cells("check_advice"), strict=True):
            if verdict != "OK":
                return advice
        seen = {table: [row for row in rows if row] for table, rows in tables.items()}
        right = sheetgen.calculate(self.keys | seen)
        assert [d for name in right for d in right.differences(name, cells(name))] == [], seen
        self.chances = cells("miss_probability")
        return None


def changed(rows, rng):
    rows = list(rows)
    used = [i for i, row in enumerate(rows) if row]
    i, edit = rng.choice(used), rng.choice(["clear", "delete", "add", "sort", "type"])
    if edit == "clear":
        rows[i] = None
    elif edit == "delete":
        rows = [*rows[:i], *rows[i + 1 :], None]
    elif edit == "add" and rows[-1] is None:
        rows = [*rows[:i], rows[used[0]], *rows[i:-1]]
    elif edit == "sort":
        rows = [*rng.sample([rows[i] for i in used], len(used)), *[None] * (len(rows) - len(used))]
    else:
        rows[i] = {k: v * 0.9 if isinstance(v, float) else v for k, v in rows[i].items()}
    return rows


@pytest.mark.exhaustive(after=5)
@pytest.mark.parametrize("case", STUDIES)
def test_an_edit_gives_the_figures_of_calc_or_its_cause(case):
    client, rng = Client(STUDIES[case]), random.Random(case)
    tables = [name for name in ("events", "series", "units") if name in client.keys]
    faults = []
    for _ in range(7):
        table = rng.choice([tables[0], *tables])
        edits = {name: changed(client.rows(name), rng) for name in (table, "windows")}
        faults.append(client.fault(**edits))
    assert None in faults
    assert not [fault for fault in faults if fault and "typed over" in fault]
    if tables == ["events"]:
        assert not any(faults)


def test_a_cleared_event_leaves_all_the_orders_of_the_others():
    client = Client({"events": EVENTS, "windows": [{"length": 10}]})
    assert client.fault(events=[EVENTS[0], None, EVENTS[2]]) is None
    assert client.chances == close([4 / 22])


@pytest.mark.parametrize(
    ("keys", "edits", "words"),
    [
        ({"series": VALUES}, {"series": [VALUES[0], None, VALUES[2]]}, "empty row above"),
        ({"series": DATED}, {"series": DATED[::-1]}, "Sort the table by date"),
        ({"series": DATED}, {"series": [DATED[0], DATED[0]]}, "repeated"),
        (STUDIES["series, a number"], {"series": [*VALUES[:2], None]}, "were drawn for"),
        ({"events": EVENTS}, {"events": [{"tbf": 900, "ttr": 1}]}, "take more than"),
        ({"events": EVENTS}, {"events": [{"tbf": 0, "ttr": 0}] * 3}, "Every TBF and TTR"),
        ({"events": EVENTS, "rows": 90}, {"events": [None]}, "the other kind"),
        (STUDIES["fill"], {"events": [None, None]}, "changed in length"),
        (STUDIES["units"], {"units": [{"name": "C", "capacity": 1}]}, "must name one of"),
        (STUDIES["units"], {"units": [FLEET["units"][1]]}, "this name twice"),
        (STUDIES["units"], {"events": [None, FLEET["events"][0]] * 2}, "no time in Events"),
    ],
)
def test_the_first_message_is_the_cause(keys, edits, words):
    assert words in Client(keys).fault(**edits)


@pytest.mark.exhaustive(after=1)
@pytest.mark.parametrize("keys", [{"events": EVENTS, "permutations": 4}, FLEET | {"rows": 40}])
def test_a_fixed_sample_verifies_after_an_edit(build, keys):
    typed = {"events_tbf[1]": 2} | (
        {} if "units" in keys else {"events_tbf[0]": None, "events_ttr[0]": None}
    )
    report = sheetgen.verify(build(COMMON | keys), inputs=typed, engine=FAST)
    assert report.ok, report


def test_a_history_that_outgrew_its_time_line_is_built_again(build, tmp_path):
    keys = COMMON | {"events": EVENTS} | ROOM
    book = edited(build(keys), tmp_path / "back.xlsx", {"events_tbf[4]": 150, "events_ttr[4]": 2})
    assert not sheetgen.recalculate(book, engine=FAST).checks_ok
    right = sheetgen.calculate(keys, events=[*EVENTS, {"tbf": 150, "ttr": 2}])
    again = sheetgen.build(book, tmp_path / "again.xlsx").results
    assert list(again.timeline) == close(list(right.timeline), abs=1e-9)


def test_a_confidential_series_comes_back_scaled(build, tmp_path):
    built = build(COMMON | {"series": [73, 91, 55], "full_scale": 200, "confidential": True})
    book = edited(built, tmp_path / "back.xlsx", {"series_value[3]": 0.5, "value_per_unit": 8})
    assert list(sheetgen.calculate(book).timeline) == [0.365, 0.455, 0.275, 0.5]
