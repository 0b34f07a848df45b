"""What a spreadsheet shows but its cells do not hold, and the other formats."""

import subprocess
from datetime import datetime, time
from pathlib import Path

import openpyxl
import pytest

from sheetgen.engines import with_libreoffice
from tests.support import close, needs_libreoffice, refusal, repacked
from tests.tables.support import cautions, column, read


@pytest.mark.parametrize(
    "code",
    [
        r"0\ \h",
        r'General\ "h"',
        r'#,##0\ "hours"_)',
        r'#,##0" h";\-#,##0" h"',
        r'[Blue]0.0\ "hrs";[Red]\(0.0\);"-"',
        r'_-* #,##0\ "Std."_-',
        r'[=1]0" hour";0" hours"',
        r'"hours: "0',
        r"0\ [$h-409]",
    ],
)
def test_a_unit_in_a_number_format(save_sheets, code):
    file = save_sheets({"A2": code}, Data=[["MTBF", "Target"], [8760, 0.9]])
    assert column("devices", "mtbf", file) == [1]


@pytest.mark.parametrize(
    ("code", "value", "warned"),
    [
        (r'#,##0,\ "MW"', 150_000, False),
        (r'0.0,,\ "MW"', 150_000_000, False),
        ("#,##0,", 150_000, True),
        (r'0.00,"k"', 150, False),
        ("#,##0.00", 150, False),
        ("0.0E+00", 150, False),
        (r'0\ "net"', 150, False),
        (r"[$-409]#,##0", 150, False),
    ],
)
def test_a_figure_is_read_as_it_is_shown(save_sheets, code, value, warned):
    file = save_sheets({"A2": code}, Data=[["Capacity", "FOR"], [value, 0.1]])
    assert column("units", "capacity", file) == [150]
    assert ("thousands" in cautions("units", file)) == warned


def test_a_percent_sign_that_is_only_text(save_sheets):
    file = save_sheets({"B2": r"0.0\%"}, Data=[["Capacity", "FOR"], [5, 0.5]])
    assert column("units", "forced_outage_rate", file) == [0.005]


ROWS = [["Name", "Count", "Capacity", "FOR"], ["A", 2, 60, 0.1], ["B", None, 50], ["C", 1, 45, 0.2]]


def test_a_merged_cell_speaks_for_all_its_rows(save_sheets):
    study = read("units", save_sheets(merged=["B2:B3", "D2:D3"], Data=ROWS))
    assert [(u.count, u.forced_outage_rate) for u in study.units] == [(2, 0.1), (2, 0.1), (1, 0.2)]
    assert not study.cautions
    assert "merged over rows 2, 3" in cautions(
        "units", save_sheets(merged=["C2:C3", "D2:D3"], Data=ROWS)
    )


def test_hidden_rows_are_named(save_sheets):
    assert "(row 3)" in cautions("demand", save_sheets(hidden=[3], Data=[["Load"], [5], [6], [8]]))


def test_a_header_with_a_carriage_return(save, save_sheets):
    header = ["MTBF_x000D_\n(h)", "Target_x000D_\navailability"]
    assert column("devices", "mtbf", save_sheets(Data=[header, [8760, 0.9]])) == [1]
    assert column("devices", "mtbf", save('"{}","{}"\n8760,0.9\n'.format(*header))) == [1]


def test_strict_open_xml(tmp_path):
    book = openpyxl.Workbook(iso_dates=True)
    book.active.append(["Start", "End"])
    book.active.append([datetime(2025, 5, 1), datetime(2025, 5, 2, 12)])
    book.save(tmp_path / "usual.xlsx")

    def strict(name, text):
        for space in ("spreadsheetml", "officeDocument", "drawingml"):
            usual = f"http://schemas.openxmlformats.org/{space}/2006/"
            text = text.replace(usual, f"http://purl.oclc.org/ooxml/{space}/")
        return text.replace("<workbook ", '<workbook conformance="strict" ')

    file = repacked(tmp_path / "usual.xlsx", tmp_path / "strict.xlsx", strict)
    assert read("outages", file).events[0].ttr == 1.5


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_formats_lose_nothing(save_sheets, tmp_path, kind):
    log = [["Date", "From", "To", "Planned"], [datetime(2025, 5, 13), time(23), time(5), False]]
    rows = [
        ["Name", "Count", "Capacity", "Availability (%)", "MTTF", "MTTR (h)"],
        [101, 2, 150_000, 0.95],
        ["Süd  2", None, 1_200.5, None, 900, 100],
    ]
    formats = {"C2": r'#,##0,\ "MW"', "C3": r'#,##0.0\ "MW"', "D2": "0%", "E3": r"0\ \h"}
    file = save_sheets(formats, ["B2:B3"], [3], Log=log, Units=rows)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [with_libreoffice.find(), profile, "--headless", "--convert-to", kind, file]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=200)
    other = Path(file).with_suffix(f".{kind}")
    study = read("units", other)
    assert study.units == read("units", file).units and "(row 3)" in study.cautions[0]
    assert [unit.capacity for unit in study.units] == [150, 1_200.5]
    assert read("outages", other, time_unit="hour").events[0].ttr == close(6)
    other.write_bytes(other.read_bytes()[:1_500])
    assert "damaged" in refusal("copt", units=other)


@pytest.mark.parametrize(
    "content",
    [
        "Hour,Load,Note\n1,950,\n2,1,200,\n",
        "Hour,Load,Note\n1,950\n2,1,200\n",
        "Hour,Load,Flag\n1,950\n2,1,200\n",
        "Hour,Load,Comment\n1,1,150,\n2,1,200,\n",
        "Load,\n950,\n1,200\n",
    ],
)
def test_a_number_cut_at_its_comma_is_refused(save, content):
    assert "cut in two" in refusal("copt", demand=save(content))


def test_numbers_side_by_side_are_not_one(save):
    assert column("demand", "level", save("Hour,Load,Note\n1,950,\n2,900,peak\n")) == [950, 900]
    assert column("demand", "level", save("Load,Price\n95,120,\n90,110,\n")) == [95, 90]


def test_a_web_page_is_told_from_a_workbook(save):
    assert "web page" in refusal("copt", units=save("<html><table></table></html>", "a.xls"))
