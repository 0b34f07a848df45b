"""Logs, and the time stamps of series and load curves."""

from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.support import close, refusal
from tests.tables.support import STUDIES, cautions, column, read

DAYS = {"period": {"start": "2025-05-13", "end": "2025-05-15"}, "time_unit": "hour"}


def hours_down(log, **keys):
    return sum(event.ttr for event in read("outages", log, **(DAYS | keys)).events)


@pytest.mark.parametrize(
    "content",
    [
        "Start,Duration (min)\n2025-05-13 23:00,150\n",
        "End,Downtime (h)\n2025-05-14 01:30,2.5\n",
        "Start,Duration\n2025-05-13 23:00,2:30\n",
        "Start,Duration\n2025-05-13 23:00,2h 30m\n",
        "Start,Duration\n2025-05-13 23:00,PT2H30M\n",
        "Start,Duration\n2025-05-13 23:00,0 days 02:30:00\n",
        "Date,Time,Duration (h)\n2025-05-13,23:00,2.5\n",
        "Date,From,To\n2025-05-13,23:00,01:30\n",
        "Date,From,To\n2025-05-13,21:30,00:00\n",
        "Date,From,To\n2025-05-13,21:30,24:00\n",
        "Shift date,Start time,End time\n5/13/2025,11:00 PM,1:30 AM\n",
        "Date,Start,End\n20250513,2300,0130\n",
        "Start,End\n2025-05-13 23:00,01:30\n",
        "Datum;Von;Bis\n13.05.2025;23:00;01:30\n",
        "Début;Durée (heures)\n13 mai 2025 23:00;2,5\n",
        "Fecha inicio;Hora inicio;Fecha fin;Hora fin\n13/05/2025;23:00;14/05/2025;01:30\n",
        "ACTSTART,ACTFINISH\n13-MAY-25 11.00.00 PM,14-MAY-25 01.30.00 AM\n",
        "Start of event,End of event\n2025-05-13-23.00.00.000000,2025-05-14-01.30.00.000000\n",
        "Went down,Back up\n2025-05-13 23:00,2025-05-14 01:30\n",
        "Start,Minutes\n2025-05-13 23:00,150\n",
        "Date,Lost time (operating hours)\n2025-05-13,2.5\n",
        "Start,End\n2025-05-14 21:30,\n",
        "Start,End\n2025-05-14 21:30,ongoing\n",
        "Start,End\n2025-05-14 21:30,9999-12-31 23:59\n",
        "Start,End,Duration (h)\n2025-05-14 21:30,NULL,0\n",
        "Start date;Start time;End date;End time\n14.05.2025;21:30:00;00.00.0000;00:00:00\n",
    ],
)
def test_an_outage_of_two_and_a_half_hours(save, content):
    assert hours_down(save(content)) == close(2.5)


@pytest.mark.parametrize("default", [{"end": "2025-05-14 01:30"}, {"duration": "150 min"}])
def test_a_default_closes_an_open_outage(save, default):
    log = {"file": save("Start,End\n2025-05-13 23:00,\n"), "defaults": default}
    assert hours_down(log) == close(2.5)


def test_a_caution_names_a_file_without_its_folder(save, tmp_path):
    said = cautions("outages", save("Start,End\n2025-05-14 21:30,\n"), **DAYS)
    assert said and str(tmp_path) not in said


def test_a_shift_log_in_a_workbook(save_sheets):
    rows = [["Date", "From", "To"], [datetime(2025, 5, 13), time(23), time(1, 30)]]
    assert hours_down(save_sheets(Log=rows)) == close(2.5)


def test_an_outage_in_the_hour_that_repeats(save):
    log = save("Date,From,To\n2025-10-26,02:45,02:15\n")
    assert hours_down(log, period={"start": "2025-10-25", "end": "2025-10-28"}) == close(0.5)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Start,Duration\n2025-05-13 23:00,2\n", "has no unit"),
        ("Start,End,Downtime (h)\n2025-05-13,2025-05-14,3\n", "adds up to 3 hours"),
        ("Date,From,To\n2025-05-13,06:00,06:00\n2025-05-14,06:00,07:00\n", "the same time"),
    ],
)
def test_a_doubtful_log_is_warned_of(save, content, words):
    assert words in cautions("outages", save(content), **DAYS)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Start,End\n2025-05-13 23:00,2025-05-12 01:30\n", "before its start"),
        ("Start date,Start time,End date,End time\n2025-05-13,23:00,2025-05-14,\n", "no time"),
    ],
)
def test_a_faulty_log_is_refused(save, content, words):
    assert words in refusal(STUDIES["outages"], outages=save(content))


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("DATEPRD", "%d-%b-%y"),
        ("Gasdag", "%Y%m%d"),
        ("", "%Y-%m-%d"),
        ("Stichtag", "%d.%m.%Y"),
        ("Year,Month,Day", "%Y,%m,%d"),
    ],
)
def test_dates_under_any_header_show_their_gaps(save, header, form):
    rows = "".join(f"{datetime(2025, 1, day):{form}},0.5\n" for day in (1, 2, 9, 10))
    assert "6 in all: 2025-01-03" in cautions("series", save(f"{header},Value\n{rows}"))


def test_dates_that_cannot_be_told_are_warned_of(save):
    assert "date_order" in cautions("series", save("When,Value\n01/02/2025,1\n01/03/2025,1\n"))


def test_a_foreign_date_and_time(save):
    file = save(
        "Datum;Uhrzeit;Wert\n13.01.2025;00:00;0,5\n13.01.2025;01:00;0,5\n13.01.2025;03:00;1\n"
    )
    assert "2025-01-13 02:00" in cautions("series", file, time_unit="hour")


def test_wells_in_one_series_are_refused_by_their_column(save):
    rows = "".join(f"2025-01-0{day},{well},0.5\n" for day in (1, 2, 3) for well in "AB")
    assert "each 'Bore'" in refusal(STUDIES["series"], series=save(f"Date,Bore,Value\n{rows}"))


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Chicago", "Australia/Sydney"])
@pytest.mark.parametrize("month", [3, 10])
@pytest.mark.parametrize("way", [1, -1])
def test_local_time_keeps_every_hour_in_its_order(save, zone, month, way):
    hours = range(40 * 24)
    first = datetime(2025, month, 1, tzinfo=UTC)
    local = [(first + timedelta(hours=h)).astimezone(ZoneInfo(zone)) for h in hours]
    rows = [f"{moment:%Y-%m-%d %H:%M},{h}" for h, moment in enumerate(local)][::way]
    file, keys = save("\n".join(["Time,Value", *rows])), {"time_unit": "hour", "full_scale": 999}
    assert column("series", "value", file, **keys) == list(hours)
    assert cautions("series", file, **keys) == ""


def test_an_hour_that_repeats_on_an_ordinary_day_is_refused(save):
    rows = "".join(f"2025-11-04 0{hour}:00,0.5\n" for hour in (0, 1, 1, 2))
    assert "same hour" in refusal(
        STUDIES["series"], series=save(f"Time,Value\n{rows}"), time_unit="hour"
    )


def half_hours(header, form, unit="MW"):
    moments = [datetime(2025, 1, 1) + timedelta(minutes=30 * n) for n in range(96)]
    rows = [f"{m:{form.format(n % 48 + 1)}},90" for n, m in enumerate(moments)]
    return "\n".join([f"{header},Load ({unit})", *rows])


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Timestamp", "%Y-%m-%d %H:%M"),
        ("SETTLEMENTDATE", "%Y/%m/%d %H:%M:%S"),
        ("When", "%d/%m/%Y %H:%M"),
        ("Datum,Uhrzeit", "%d.%m.%Y,%H:%M"),
        ("SETTLEMENT_DATE,SETTLEMENT_PERIOD", "%d-%b-%Y,{}"),
        ("Year,Month,Day,Period", "%Y,%m,%d,{}"),
        ("Time", "%H:%M"),
        ("Period", "{}"),
        ("MTU", "%d.%m.%Y %H:%M - %d.%m.%Y %H:59"),
    ],
)
def test_half_hours_are_not_called_hours(save, header, form):
    file = save(half_hours(header, form))
    assert "30 minutes apart" in (said := cautions("demand", file, period_name="hours"))
    assert "periods = 48" in said
    assert cautions("demand", file, period_name="hours", periods=48) == ""


def test_a_load_curve_with_holes_or_energy_for_power(save):
    assert "MWh in a row" in cautions("demand", save(half_hours("Time", "%Y-%m-%d %H:%M", "MWh")))
    rows = "".join(f"2025-01-{day:02},90\n" for day in (1, 2, 3, 9, 10))
    assert "5 rows are missing" in cautions("demand", save(f"Date,Load\n{rows}"))
    assert "10 rows share 5 dates" in cautions("demand", save(f"Date,Load\n{rows}{rows}"))
