"""Whatever a table holds and whichever keys it is given, the fault is told in our own words."""

import random

import pytest

import sheetgen
from tests.tables.support import read

NEEDED = {
    "units": ["Capacity", "FOR"],
    "demand": ["Load"],
    "series": ["Value"],
    "outages": ["Start", "End"],
    "events": ["TBF", "TTR"],
    "devices": ["MTBF", "Target"],
    "lives": ["Time"],
}
HEADERS = [
    *("Date", "Hour", "Period", "Time", "Year", "Month", "Day", "Status", "Unit", "Planned", ""),
    *("Censored", "Duration (h)", "Lost", "MW", "Count", "Test frequency (1/yr)", "Note", "A", "B"),
]
MOMENTS = ["2025-10-26 02:00", "2025-10-26 03:00", "2025-10-26", "2025-10-27T01:00Z", "23:00"]
ANY = [
    *("", "0", "1", "24", "48", "-3", "0.5", "1e99", "50%", "2 h", "1h 5m", "F", "x", "PM", "open"),
    *("Total", "13/1/25", "²", "٣", "99999999999999999999", "20251026", "9999-12-31", *MOMENTS),
]


def made_up(table, chance):
    header = NEEDED[table] + chance.sample(HEADERS, chance.randrange(5))
    usual = [MOMENTS] * 2 if table == "outages" else [["0.5", "0.25"]] * len(NEEDED[table])
    pools = usual + [chance.sample(chance.choice([ANY, MOMENTS]), 3) for _ in header[len(usual) :]]
    rows = [
        [chance.choice(ANY if chance.random() < 0.03 else pool) for pool in pools]
        for _ in range(chance.randrange(6))
    ]
    some = chance.sample(header, min(2, len(header)))
    name = chance.choice(["level", "value", "start", "end", "date", "count", "planned", "time"])
    keys = chance.choice(
        [
            *[{}] * 5,
            {"ignore": some[0]},
            {"yes": "PM"},
            {"stack": {name: some}},
            {"columns": {name: some}},
            {"defaults": {name: chance.choice([1, "x", "2025-10-26"])}},
            {"where": {some[0]: chance.sample(ANY, 9)}},
        ]
    )
    return "\n".join(map(",".join, [header, *rows])), keys


@pytest.mark.parametrize("table", NEEDED)
def test_any_table_gives_rows_or_our_own_error(save, table):
    chance, taken = random.Random(1), 0
    for _ in range(120):
        text, keys = made_up(table, chance)
        try:
            taken += bool(read(table, {"file": save(text)} | keys).files)
        except sheetgen.InputError as error:
            assert str(error)
    assert taken
