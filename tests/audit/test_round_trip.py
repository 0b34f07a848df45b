"""A study, its workbook, and the study extracted from that, all give the same results."""

import tempfile
from pathlib import Path
from unittest import mock

import numpy
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import sheetgen
from sheetgen import pipeline
from sheetgen.results import agrees
from sheetgen.sheet import equations
from sheetgen.study import kept_keys
from sheetgen.xlsx import strips, writer
from tests.methods.sweeps import costly, first_few
from tests.support import METHODS, ROOT, SAMPLES, template

STUDIES = sorted([*SAMPLES.glob("*.toml"), *ROOT.glob("templates/forms/*.toml")])
KEPT = sorted(ROOT.glob("tests/fixtures/format_*/*.xlsx"))
QUICK = ("fault-tree", "pmf-series", "replacement")  # methods with a hook of their own
WORDS = ("title", "client", "author", "notes", "capacity_unit", "currency", "room", "protect")


def assert_same(found, expected):
    found, expected = found.to_json(), expected.to_json()
    assert found.keys() == expected.keys()
    for name, value in expected.items():
        pairs = (
            zip(found[name], value, strict=True) if type(value) is list else [(found[name], value)]
        )
        assert all(agrees(one, other, 1e-12, 0) for one, other in pairs), name


def hollow(method, study, path):
    """A workbook with its inputs, constants and words. Its many formulas would take too long."""

    def without_formulas(sheet, layout, write=equations.write):
        layout.pieces = [piece for piece in layout.pieces if piece.block.name == "answer"]
        return write(sheet, layout)

    with mock.patch.object(equations, "write", without_formulas):
        layout = method.lay_out(study)
    values = {
        block: strips.given_values(block) for sheet in layout.sheets for block in sheet.filled
    }
    with path.open("wb") as file:
        writer.write(layout, values, file)
    return path


def assert_comes_back(source, folder):
    method, study = pipeline.load(source, {})
    extracted = sheetgen.extract(hollow(method, study, folder / "book.xlsx"), folder)
    again = pipeline.load(extracted, {})[1]
    assert_same(method.calculate(again), method.calculate(study))
    given_words = {name: words for name in WORDS if (words := getattr(study, name))}
    assert {name: getattr(again, name) for name in given_words} == given_words
    assert sorted(again.cautions) == sorted(study.cautions)
    return study, again


@pytest.mark.parametrize("method", first_few(METHODS, 1))
def test_a_template_is_built_again_as_it_was(method, tmp_path):
    extracted = sheetgen.extract(template(method), tmp_path)
    assert "not carried over:" not in extracted.read_text("utf-8")  # no sheet, and no formula
    again = sheetgen.build(extracted, tmp_path / "again.xlsx")
    expected = sheetgen.calculate(method)
    cells = {name: numpy.ravel(again.results.to_json()[name]).tolist() for name in expected}
    assert [d for name in expected for d in expected.differences(name, cells[name])] == []
    assert again.warnings == expected.warnings


@pytest.mark.parametrize(
    "path",
    [p if p.stem == "poisson" else costly(p) for p in STUDIES],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_every_sample_and_form_comes_back(path, tmp_path):
    assert_comes_back(path, tmp_path)


@pytest.mark.parametrize(
    "book",
    [p if p.stem in QUICK else costly(p) for p in KEPT],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_a_workbook_of_any_format_gives_its_study(book, tmp_path):
    extracted, original = sheetgen.extract(book, tmp_path), book.with_suffix(".toml")
    assert_same(sheetgen.calculate(extracted), sheetgen.calculate(original))
    again, study = (pipeline.load(path, {})[1] for path in (extracted, original))
    assert (again.notes, again.currency) == (study.notes, study.currency)
    assert study.title in ("", again.title)


AWKWARD = ["007", "=1+1", "1-2", "a, b", 'say "so"', "two\nlines", "Total", "# 1", "1e5", "泵", "-"]
texts = st.sampled_from(AWKWARD) | st.text("ab ,;'\\=é\x7f", min_size=1, max_size=5).map(
    "x{}y".format
)
shares, sizes = st.floats(0.5, 0.999), st.floats(1e-3, 1e4)


def times(numbers=sizes):
    return numbers | st.builds("{!r} {}".format, numbers, st.sampled_from(["h", "days", "month"]))


def table(most=4, optional=None, **columns):
    """Short, for the TOML file, or repeated until it is long enough for a CSV."""
    rows = st.lists(st.fixed_dictionaries(columns, optional=optional), min_size=1, max_size=4)
    return st.builds(lambda few, long: (few * most)[:most] if long else few, rows, st.booleans())


def method(name, optional=None, **keys):
    words = dict.fromkeys(("title", "client", "author", "notes", "currency"), texts)
    usual = words | {"protect": st.booleans(), "hours_per_month": st.floats(672, 744)}
    return st.fixed_dictionaries(
        {"method": st.just(name), **keys}, optional=usual | (optional or {})
    )


seeds = st.integers(0, 10**12)
rates = st.builds("{!r} {}".format, sizes, st.sampled_from(["FIT", "per 1e8 h"]))
pmf = {"windows": st.just([1, 3]), "goal": shares, "seed": seeds, "rows": st.integers(50, 300)}
NAMES = st.permutations(AWKWARD).map(lambda names: names[:5])


@st.composite
def trees(draw):
    *events, gate, top = draw(NAMES)
    kind = draw(st.sampled_from(["and", "or", "xor"]))
    keys = {
        "events": [{"name": name, "mtbf": draw(times())} for name in events],
        "gates": [
            {"name": top, "type": "atleast", "k": 2, "inputs": [gate, *events[1:]]},
            {"name": gate, "type": kind, "inputs": events[:2]},
        ],
    }
    sizing = st.sampled_from([{}, {"trials": 5}, {"room": {"events": 4, "gates": 3}}])
    return draw(method("fault-tree", {"seed": seeds})) | keys | draw(sizing)


studies = st.one_of(
    trees(),
    method(
        "weibull",
        {"life_unit": texts},
        lives=table(50, {"name": texts}, time=sizes, failed=st.booleans()),
        known_shape=st.floats(0.5, 4),
    ),
    method(
        "safety-function",
        groups=table(
            name=texts,
            voting=st.sampled_from(["1oo1", "2oo3"]),
            rate=rates,
            beta=st.floats(0.01, 0.2),
            test_interval=st.floats(0.1, 2),
            mttr=st.floats(1, 99),
        ),
    ),
    method(
        "copt",
        {"layout": st.sampled_from(["states", "convolution"]), "period_name": texts},
        units=table(name=texts, capacity=st.integers(1, 40), availability=shares),
        demand=table(50, level=sizes),
    ),
    method(
        "poisson",
        {"room": st.just({"events": 55}), "time_unit": st.sampled_from(["hour", "week"])},
        events=table(50, {"count": st.integers(0, 9)}, name=texts, rate=rates, exposure=times()),
    ),
    method(
        "failure-finding",
        devices=table(
            50, {"current_interval": times()}, name=texts, mtbf=times(), target_availability=shares
        ),
    ),
    method("dual-loop", components=table(50, name=texts, rate=rates), mttr=st.floats(1, 99)),
    method("pmf", events=table(50, tbf=st.floats(3, 9), ttr=times(st.floats(0.01, 0.1))), **pmf),
    method(
        "pmf",
        {"confidential": st.booleans(), "permutations": st.integers(2, 4)},
        series=table(50, value=sizes),
        full_scale=st.just("max") | sizes,
        **pmf,
    ),
    method(
        "replacement",
        {"draws": st.integers(0, 5), "seed": seeds},
        **dict.fromkeys(("rate_mean", "rate_sd", "preventive_cost", "corrective_cost"), shares),
        shape=st.floats(1.5, 4),
        times=st.just({"first": 1, "step": "200 days", "last": 4}),
    ),
)


@pytest.mark.exhaustive
@settings(max_examples=25, phases=[Phase.generate])  # shrinking would take minutes
@given(studies)
def test_a_random_study_comes_back_with_its_texts_and_digits(source):
    with tempfile.TemporaryDirectory() as folder:
        study, again = assert_comes_back(source, Path(folder))
    for name in source.keys() - {"title"}:
        assert kept_keys.plain(getattr(again, name)) == kept_keys.plain(getattr(study, name)), name
