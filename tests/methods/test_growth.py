"""Reliability growth against NIST's example and closed forms, and under a client's edits."""

from math import e, log

import numpy as np
import pytest

import sheetgen
from sheetgen.audit.extraction.study_file import extract
from sheetgen.methods.growth import inputs
from tests.sheet.live import Live
from tests.support import FAST, SAMPLES, close, edited, refusal, template

NIST = [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478]
GAPS = np.diff([0, *NIST]).tolist()
STUDY = {"method": "growth", "time_unit": "hour"}


def calculate(ages, **keys):
    return sheetgen.calculate(STUDY | {"failures": ages} | keys)


@pytest.fixture(scope="module")
def form():
    return Live("growth", room={"failures": 40})


def typed(form, ages, end=None, horizon=None):
    """Types a record in. The workbook must say what the reference does, if its checks pass."""
    rest = [None] * (40 - len(ages))
    form.type({"failures_time": [*ages, *rest], "end": end, "horizon": horizon})
    if form["checks_ok"]:
        given = {name: value for name, value in (("end", end), ("horizon", horizon)) if value}
        expected = calculate([age for age in ages if age], **given)
        assert [d for name in expected for d in expected.differences(name, [form[name]])] == []
        assert [words for words in form["check_warning"] if words] == expected.warnings
    return [words for words in form["check_warning"] if words]


def test_nists_example(form):
    assert typed(form, NIST, 1500, 500) == []
    assert form["unbiased_shape"] == close(0.483506, 1e-6)  # as NIST publishes it
    # Tables give chi-squared on 20 degrees as 10.851 at 5%, and 31.410 at 95%.
    assert form["shape_lower"] == close(0.483506 / 18 * 10.851, 1e-4)
    assert form["shape_upper"] == close(0.483506 / 18 * 31.410, 1e-4)
    assert "improving" in form["answer"]


def test_closed_forms(form):
    typed(form, [1, e, e**2], horizon=e**3 - e**2)  # the log ratios add up to 3
    assert (form["shape"], form["unbiased_shape"]) == close((1, 1 / 3))
    assert form["current_mtbf"] == close(e**2 / 3)
    assert form["expected_failures"] == close(3 * (e - 1))
    typed(form, [1, e, e**2], horizon=1e-12)
    assert form["expected_failures"] == close(3e-12 / e**2)
    # With m = 1 the quantiles are those of an exponential.
    assert typed(form, [100], 100 * e) == [inputs.TOO_FEW]
    assert (form["shape_lower"], form["shape_upper"]) == close((-log(0.95), -log(0.05)))


@pytest.mark.parametrize(
    ("shape", "trend", "words"),
    [(0.5, "improving", "improving"), (1.2, "neither", "poisson"), (2, "worsening", "weibull")],
)
def test_a_verdict_needs_more_than_chance(form, shape, trend, words):
    ages = [1000 * ((i + 0.5) / 20) ** (1 / shape) for i in range(20)]
    assert typed(form, ages, 1000) == []
    assert form["trend"] == trend
    assert words in form["answer"]


def test_order_gaps_and_ties_do_not_matter(form):
    for ages in (NIST[::-1], [*NIST[:4], None, None, *NIST[4:]], NIST[5:] + NIST[:5]):
        assert typed(form, ages, 1500) == []
        assert form["unbiased_shape"] == close(0.483506, 1e-6)
        assert inputs.UNORDERED not in form["answer"]
    assert typed(form, [NIST[i] for i in (3, 9, 0, 6, 2, 8, 1, 7, 4, 5)], 1500) == []
    assert inputs.UNORDERED in form["answer"]
    typed(form, [100, 100, 400, 400])
    assert form["shape"] == close(2 / log(4))


@pytest.mark.parametrize(
    ("ages", "end", "warning"),
    [
        ([30, 70], None, inputs.TOO_FEW),
        (GAPS, 1500, inputs.GAPS),
        (sorted(GAPS), 1500, inputs.GAPS),
        (GAPS, None, inputs.GAPS),
        (NIST, 1500 * 24, inputs.MISFIT),  # the end was given in days
        ([38_000, 41_500, 45_300], None, inputs.LATE),  # dates
        ([90_000 + age for age in NIST], None, inputs.LATE),  # a meter that did not start at 0
        ([1, 2, 3, *range(900, 1000, 5)], 1000, inputs.MISFIT),
    ],
)
def test_a_doubtful_record_gets_no_verdict(form, ages, end, warning):
    assert typed(form, ages, end, horizon=10) == [warning]
    assert form["trend"] == "unknown"
    assert "no verdict" in form["answer"]


def test_a_far_horizon_is_warned_of(form):
    assert typed(form, NIST, 1500, 3000) == []
    assert typed(form, NIST, 1500, 3001) == [inputs.FAR]


@pytest.mark.parametrize(
    ("ages", "keys", "words"),
    [
        (NIST, {"end": 1400}, "the failure at 1,478 hours|is after End"),
        ([700], {}, "before the end of the record|before the end of the record"),
        ([700, 700], {"end": 700}, "before the end of the record|before the end of the record"),
        ([45_000, 45_001, 45_003], {"horizon": 9000}, "not dates|not dates"),
        ([0, 5], {}, "above 0|above 0"),
    ],
)
def test_what_cannot_be_fitted_is_refused_and_stops_the_workbook(form, ages, keys, words):
    refused, stopped = words.split("|")
    assert refused in refusal(STUDY | {"failures": ages} | keys)
    typed(form, ages, **keys)
    assert not form["checks_ok"]
    assert stopped in form.status


def test_an_end_in_another_unit_may_equal_the_last_failure(build):
    results = build(STUDY, failures=["0.1 days", "0.4 days", "0.7 days"], end="16.8 hours").results
    assert results.shape == close(3 / log(7 * 7 / 4))


@pytest.mark.exhaustive
def test_the_largest_record_keeps_its_digits(build):
    ages = 1e5 * np.sort(np.random.default_rng(3).random(inputs.MOST_FAILURES))
    assert build(STUDY, failures=ages.tolist(), confidence=0.5, horizon=1e4).warnings == []


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("Event,Hours\n" + "".join(f"F,{age}\n" for age in NIST) + "End,1500\n", {}),
        ("Time between failures (h)\n" + "".join(f"{gap}\n" for gap in GAPS), {"end": 1500}),
        (
            "Date,Hours\n"
            + "".join(f"{np.datetime64('2020-01-01') + age},{9 - age % 7}\n" for age in NIST),
            {"start": "2020-01-01", "as_of": str(np.datetime64("2020-01-01") + 1500)},
        ),
    ],
    ids=["a row for the end", "gaps", "dates"],
)
def test_records_as_plants_keep_them(tmp_path, text, keys):
    (tmp_path / "log.csv").write_text(text)
    results = calculate(tmp_path / "log.csv", **keys)
    assert (results.unbiased_shape, results.warnings) == (close(0.483506, 1e-6), [])


@pytest.mark.parametrize(
    ("header", "keys", "known"),
    [
        ("Date", {"start": "2020-01-01"}, True),
        ("Date,Hours", {}, True),
        ("Cumulative hours", {}, True),
        ("Hour meter (h)", {}, True),
        ("Hours", {}, False),
    ],
)
def test_unordered_rows_that_can_only_be_ages_get_a_verdict(tmp_path, header, keys, known):
    lines, ages = [header], [620, 35, 1478, 150, 310, 80, 890, 240, 460, 20]
    for age in ages:
        cells = {"Date": np.datetime64("2020-01-01") + age}
        lines.append(",".join(str(cells.get(column, age)) for column in header.split(",")))
    (tmp_path / "log.csv").write_text("\n".join(lines))
    results = calculate(tmp_path / "log.csv", **keys)
    assert results.shape == close(10 / sum(log(1478 / age) for age in ages))
    assert results.warnings == ([] if known else [inputs.GAPS])
    assert inputs.UNORDERED not in results.notes


def test_one_date_in_every_row_does_not_vouch_for_ages(tmp_path):
    rows = [f"2024-03-01,{gap}" for gap in (620, 35, 1478, 150, 310, 80, 890, 240, 460, 20)]
    (tmp_path / "log.csv").write_text("\n".join(["Date,Hours", *rows]))
    assert calculate(tmp_path / "log.csv").warnings == [inputs.GAPS]


def test_downtimes_beside_dates_are_not_taken_for_ages(tmp_path):
    (tmp_path / "log.csv").write_text("Date,Hours\n2024-02-01,3\n2024-05-01,9\n2024-09-01,2\n")
    assert "row 4" in refusal(STUDY | {"failures": tmp_path / "log.csv"})


def test_a_missing_age_beside_dates_is_named_by_its_row(tmp_path):
    (tmp_path / "log.csv").write_text("Date,Hours\n2024-02-01,3\n2024-05-01,\n2024-09-01,20\n")
    assert "row 3: has no time" in refusal(STUDY | {"failures": tmp_path / "log.csv"})


def test_a_fleet_is_warned_of_and_can_be_split(tmp_path):
    rows = [f"{name},F,{age * k}\n" for name, k in (("K-1", 1), ("K-2", 2)) for age in NIST]
    text = "".join(["Machine,Event,Hours\n", *rows])
    (tmp_path / "log.csv").write_text(text)
    assert "--split" in " ".join(calculate(tmp_path / "log.csv").warnings)
    (tmp_path / "log.csv").write_text(text + "K-1,E,1500\nK-2,E,3000\n")
    second = calculate({"file": tmp_path / "log.csv", "where": {"Machine": ["K-2"]}})
    assert (second.unbiased_shape, second.cumulative_mtbf) == close((0.483506, 300), 1e-6)


def test_an_edited_workbook_comes_back(tmp_path):
    changes = {"failures_time[10]": 10, "failures_time_unit[10]": "week", "end": None}
    path = edited(template("growth"), tmp_path / "edited.xlsx", changes)
    assert sheetgen.verify(path, engine=FAST).ok
    shape = 11 / sum(log(1680 / age) for age in NIST)
    assert sheetgen.calculate(extract(path, tmp_path)).shape == close(shape)


def test_the_sample_is_quiet_and_holds_the_shape_that_it_was_drawn_with():
    results = sheetgen.calculate(SAMPLES / "ageing-compressor.toml")
    assert results.warnings == []
    assert 1 < results.shape_lower < 1.6 < results.shape_upper


def simulated(shape, failures, timed, trials):
    """The share of records in which each range holds the truth, and in which each event occurs."""
    rng, seen = np.random.default_rng(failures), []
    while len(seen) < trials:
        # A Poisson process of rate 1, bent into a power law.
        arrivals = rng.exponential(size=4 * failures + 20).cumsum()
        so_far = failures if timed else arrivals[failures - 1]
        ages, end = arrivals[arrivals <= so_far] ** (1 / shape), so_far ** (1 / shape)
        if len(ages) < inputs.LEAST_FAILURES:
            continue
        found = calculate(ages.tolist(), horizon=end / 2, **({"end": end} if timed else {}))
        coming = rng.poisson(so_far * (1.5**shape - 1))
        seen.append(
            {
                "shape": found.shape_lower <= shape <= found.shape_upper,
                "mtbf": found.current_mtbf_lower
                <= end / so_far / shape
                <= found.current_mtbf_upper,
                "forecast": found.forecast_lower <= coming <= found.forecast_upper,
                "verdict": found.trend in ("improving", "worsening"),
                "misfit": inputs.MISFIT in found.warnings,
                "warned": bool(found.warnings),
            }
        )
    return {name: np.mean([one[name] for one in seen]) for name in seen[0]}


@pytest.mark.parametrize(
    ("shape", "failures", "timed", "trials"),
    [
        (1, 10, True, 300),
        *(
            pytest.param(*case, 1_000, marks=pytest.mark.exhaustive)
            for case in (
                (1, 5, False),
                (0.3, 10, True),
                (0.5, 10, True),
                (1, 40, True),
                (2.5, 20, False),
            )
        ),
    ],
)
def test_the_ranges_hold_and_sound_records_are_seldom_warned_of(shape, failures, timed, trials):
    shares = simulated(shape, failures, timed, trials)
    chance = 3 * (0.1 * 0.9 / trials) ** 0.5  # three standard errors
    assert shares["shape"] == pytest.approx(0.9, abs=chance)
    assert shares["mtbf"] == pytest.approx(0.91, abs=0.01 + chance)
    assert shares["forecast"] > 0.9 - chance
    assert shares["misfit"] <= shares["warned"] < 0.01 + chance / 2
    if shape == 1:
        assert shares["verdict"] < 0.1 + chance


def warned_of_gaps(kind, failures, ended, trials=1_000):
    """The share of records with that warning: gaps at a steady rate, or sound ages in no order."""
    rng, warned = np.random.default_rng(failures), 0
    for _ in range(trials):
        if kind == "gaps":
            figures = rng.exponential(size=failures)
            end = figures.sum() + rng.exponential()
        else:
            figures, end = rng.random(failures) ** 2, 1  # a shape of 0.5, which is most like gaps
        found = calculate(figures.tolist(), **({"end": end} if ended else {}))
        warned += inputs.GAPS in found.warnings
    return warned / trials


@pytest.mark.exhaustive
@pytest.mark.parametrize("failures", [10, 40])
def test_gaps_are_told_from_ages(failures):
    assert warned_of_gaps("gaps", failures, ended=True) > 0.95
    assert warned_of_gaps("gaps", failures, ended=False) > 0.65
    assert warned_of_gaps("ages", failures, ended=True) < 0.05


def found_out(warp, trials=1_000):
    """The share of records of 40 failures that get no verdict. `warp` bends even ages."""
    rng = np.random.default_rng(40)
    records = (np.sort(warp(rng.random(40))).tolist() for _ in range(trials))
    return np.mean([calculate(ages, end=1).trend == "unknown" for ages in records])


def bathtub(even):
    """Half of the failures come in the first twentieth of the record, and half in the last."""
    return np.where(even < 0.5, even / 10, 1 - (1 - even) / 10)


@pytest.mark.exhaustive
def test_a_bathtub_and_a_late_record_are_found_out():
    assert found_out(bathtub, 200) > 0.95
    assert found_out(lambda even: 0.7 + 0.3 * even, 200) > 0.95
