"""What every template and sample must be, as a file."""

import re
import subprocess
import sys
import tomllib
import zipfile
from contextlib import closing

import openpyxl
import pandas
import pytest
from openxml_audit import OpenXmlValidator

import sheetgen
from sheetgen import pipeline
from sheetgen.readback.opening import opened
from sheetgen.results import agrees
from sheetgen.sheet.block import Role
from sheetgen.sheet.sheet import Tab
from sheetgen.xlsx import lint
from sheetgen.xlsx.reader import Package
from sheetgen.xlsx.theme import TABS
from tests.support import FAST, FORMS, METHODS, ROOT, SAMPLES, close, template

# The long samples are shortened. The full sizes are built by the benchmark and the RTS-79 test.
SHORTER = {
    "plant-failures": {"rows": 4000},
    "feed-pump": {"rows": 2000},
    "compressor-log": {"rows": 2000},
    "ten-units": {"rows": 300},
    "weekly-sales": {"permutations": 20},
    "weekly-injuries": {"permutations": 5},
    "daily-production": {"horizon": 10},
    "cooling-water": {"trials": 100},
    "utility-adequacy": {
        "demand": [{"level": 1300, "supply": 90}, {"level": 1400, "supply": 20}, {"level": 900}],
        "maintenance": [{"unit": "Coal 1", "first": 1, "last": 1}],
        "grid_rows": 100,
    },
    "rts79": {
        "demand": [2850, 2400],
        "units": [{"capacity": 400, "forced_outage_rate": 0.12, "count": 13}],
    },
}


def contents(path):
    with closing(Package(path)) as package:
        sheets = {name: package.sheet(name) for name in package.sheet_names}
        formulas = {
            (name, at): f.at(*at) for name, s in sheets.items() for at, f in s.formulas.items()
        }
        values = {(name, at): v for name, s in sheets.items() for at, v in s.values.items()}
        return package.names, formulas, values


def assert_finished(path):
    """What holds for every workbook, whatever its study."""
    with zipfile.ZipFile(path) as package:
        sheets = [package.read(n) for n in package.namelist() if n.startswith("xl/worksheets/s")]
    for xml in sheets:
        # Excel misreads a shared formula that names a sheet, and LibreOffice one without a number.
        for text in re.findall(rb'<f t="shared" ref[^>]*>([^<]+)', xml):
            assert b"!" not in re.sub(rb'"[^"]*"', b"", text)
        assert not re.search(rb' t="\w+"><f t="shared"', xml)
    with opened(path) as book:
        formulas = [one.entry for one in book.ranges if one.role is Role.FORMULA]
        assert [e.label for e in formulas if lint.length(e.content) > lint.READABLE_LENGTH] == []
        summary, steps, contents = map(book.package.sheet, ("Summary", "Method", "Contents"))
        assert max(row for row, _ in steps.values) <= 60
        words = [str(value) for value in summary.values.values()]
        assert [text for text in words if re.search(r"^n/a$|[Pp]aper's|E-\d+%", text)] == []
        lines = {contents.values.get((row, 1)) for row, column in contents.values if column == 3}
        assert lines >= set(book.package.sheet_names) - {"Contents"}


@pytest.mark.exhaustive(after=1)
@pytest.mark.parametrize("study", FORMS, ids=lambda path: path.stem)
def test_a_form_is_small_protected_and_not_stale(study):
    kept = study.with_suffix(".xlsx")
    assert kept.stat().st_size < 3_000_000
    assert {"room", "protect"} <= tomllib.loads(study.read_text()).keys()
    assert_finished(kept)
    method, inputs = pipeline.load(study, {})
    fresh = {(piece.area, piece.formula) for piece in method.lay_out(inputs).pieces}
    with opened(kept) as book:
        assert {(r.built, r.entry.content) for r in book.ranges if r.role is Role.FORMULA} == fresh


@pytest.mark.parametrize("method", METHODS)
def test_a_template_is_not_stale(method):
    """Mend with: python run.py templates"""
    (*fresh, fresh_values), (*kept, kept_values) = (
        contents(template(method)),
        contents(ROOT / "templates" / f"{method}.xlsx"),
    )
    assert fresh == kept
    assert fresh_values.keys() == kept_values.keys()
    assert [
        at for at, value in fresh_values.items() if not agrees(value, kept_values[at], 1e-9, 1e-12)
    ] == []
    assert fresh[1].keys() <= fresh_values.keys()  # every formula has its value stored


@pytest.mark.exhaustive(after=1)
@pytest.mark.parametrize("method", METHODS)
def test_a_template_is_valid_and_finished(method):
    assert [str(error) for error in OpenXmlValidator().validate(template(method)).errors] == []
    assert_finished(template(method))
    book = openpyxl.load_workbook(template(method))
    inputs = [s.title for s in book if s.sheet_properties.tabColor.rgb[2:] == TABS[Tab.INPUT]]
    assert inputs[0] == "Inputs"
    assert book.sheetnames[: len(inputs) + 3] == ["Summary", *inputs, "Contents", "Method"]
    assert book.sheetnames[-3:] == ["Checks", "Equations", "About"]
    assert {sheet.sheet_state for sheet in book} == {"visible"}
    summary = book["Summary"]
    assert (
        summary.page_setup.fitToHeight,
        summary.page_setup.fitToWidth,
        len(summary._charts),
    ) == (1, 1, 1)
    with opened(template(method)) as audited:
        entries = [one.entry for one in audited.ranges]
    for entry in entries:
        assert entry.meaning, f"{entry.label} has no meaning"
        if entry.kind == "input" and entry.content != "text":
            rules = book[entry.sheet].data_validations.dataValidation
            assert entry.range in {str(rule.sqref) for rule in rules}, entry.label
    with zipfile.ZipFile(template(method)) as package:
        charts = [
            package.read(name).decode() for name in package.namelist() if "charts/chart" in name
        ]
    for xml in charts:  # faults that LibreOffice hides and Excel shows
        # A line over columns has a second category axis, which is not shown.
        axes = len(re.findall("<(?:val|cat)Ax>", xml)) - (
            "<lineChart>" in xml and "<barChart>" in xml
        )
        assert len(re.findall('<delete val="0"', xml)) == axes == xml.count("<title>") - 1
        assert len(re.findall('<overlay val="0"', xml)) == xml.count("<title>") + xml.count(
            "<legend>"
        )
        assert 'smooth val="1"' not in xml
        assert ("<scatterChart>" in xml) == ("<scatterStyle" in xml)


@pytest.mark.exhaustive(after=1)
@pytest.mark.parametrize("study", sorted(SAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_a_sample_builds_and_verifies(build, study):
    built = build(study, **SHORTER.get(study.stem, {}))
    report = sheetgen.verify(built, engine=FAST)
    assert report.ok, report
    assert report.results_compared == len(built.results)
    assert_finished(built.path)
    if built.formulas < 15_000:  # the validator is slow, and longer columns hold nothing new
        assert [str(error) for error in OpenXmlValidator().validate(built.path).errors] == []
    assert "Made-up" in study.read_text() or study.stem == "rts79"


def test_the_same_study_gives_the_same_bytes(tmp_path):
    one, other = (
        sheetgen.build("pmf", tmp_path / name, permutations=9).path for name in ("a.xlsx", "b.xlsx")
    )
    assert one.read_bytes() == other.read_bytes()


def test_pandas_sees_the_numbers():
    assert pandas.read_excel(template("copt"), "Table 2", header=None, engine="openpyxl").iloc[
        11, 2
    ] == close(0.21375)


def test_users_text_stays_text(build):
    names = ["=1+1", '-2 "Kühler" & <B> 泵', "#N/A", "007", "a\nb"]
    built = build(
        "poisson",
        title="@SUM(A1)",
        events=[{"name": name, "rate": 1, "exposure": 1} for name in names],
    )
    book = openpyxl.load_workbook(built)
    texts = {
        cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "s"
    }
    assert {*names, "@SUM(A1)"} <= texts
    assert sheetgen.verify(built, engine=FAST).ok


def test_the_engine_can_start_before_openpyxl_is_imported():
    """A build's speed rests on importing it while the engine works."""
    code = """
import sys
from sheetgen import pipeline
from sheetgen.xlsx import bare, lint, output
method, study = pipeline.load("copt", {})
layout = method.lay_out(study)
assert lint.lint(layout) == [] and bare.of_layout(layout)
print(*sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "sheetgen.xlsx.pattern" in done.stdout.split()
    assert "openpyxl" not in done.stdout.split()
