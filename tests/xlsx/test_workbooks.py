"""What every template and sample must be, as a file."""

import re
import zipfile
from contextlib import closing

import openpyxl
import pandas
import pytest
from openxml_audit import OpenXmlValidator

import sheetgen
from sheetgen.audit import workbook
from sheetgen.results import agrees
from sheetgen.sheet.block import Show
from sheetgen.xlsx import formats
from sheetgen.xlsx.reader import Package
from tests.support import FAST, METHODS, ROOT, SAMPLES, close, template

# The long samples are shortened. The full sizes are built by the benchmark and the RTS-79 test.
SHORTER = {
    "plant-failures": {"rows": 4000},
    "compressor-log": {"rows": 2000},
    "ten-units": {"rows": 300},
    "weekly-sales": {"permutations": 20},
    "weekly-injuries": {"permutations": 5},
    "cooling-water": {"trials": 100},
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


@pytest.mark.parametrize("method", METHODS)
def test_a_template_is_not_stale(method):
    """Mend with: python run.py build copt pmf ... -o templates (see docs/architecture.md)."""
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


@pytest.mark.parametrize("method", METHODS)
def test_a_template_is_valid_and_finished(method):
    assert [str(error) for error in OpenXmlValidator().validate(template(method)).errors] == []
    book = openpyxl.load_workbook(template(method))
    assert book.sheetnames[:4] == ["Summary", "Inputs", "Contents", "Method"]
    assert book.sheetnames[-3:] == ["Checks", "Equations", "About"]
    assert {sheet.sheet_state for sheet in book} == {"visible"}
    summary = book["Summary"]
    assert (
        summary.page_setup.fitToHeight,
        summary.page_setup.fitToWidth,
        len(summary._charts),
    ) == (1, 1, 1)
    with workbook.opened(template(method)) as audited:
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
        axes = len(re.findall("<(?:val|cat)Ax>", xml)) - xml.count("<lineChart>")
        assert len(re.findall('<delete val="0"', xml)) == axes == xml.count("<title>") - 1
        assert len(re.findall('<overlay val="0"', xml)) == xml.count("<title>") + xml.count(
            "<legend>"
        )
        assert 'smooth val="1"' not in xml
        assert ("<scatterChart>" in xml) == ("<scatterStyle" in xml)


@pytest.mark.parametrize("study", sorted(SAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_a_sample_builds_and_verifies(build, study):
    built = build(study, **SHORTER.get(study.stem, {}))
    report = sheetgen.verify(built, engine=FAST)
    assert report.ok, report
    assert report.results_compared == len(built.results)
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


@pytest.mark.parametrize("show", [Show.NUMBER, Show.PROBABILITY, Show.PERCENT, Show.PLAIN])
def test_a_tiny_value_never_shows_as_zero(show):
    assert re.search(r'E\+00$|"<0.01%"', formats.choose(show, None, [0.5, 1e-18]).code)
