import pytest

from sheetgen import EngineError, engines
from sheetgen.sheet.address import Area, ErrorValue
from sheetgen.xlsx import bare
from sheetgen.xlsx.pattern import Pattern
from sheetgen.xlsx.rows import SheetCells, Strip
from tests.support import ENGINES, close


@pytest.mark.parametrize("engine", ENGINES)
def test_an_engine_ignores_stored_values_and_keeps_tiny_constants(engine, capfd):
    formulas = ["=A1*2", "=tiny*1E+16", "=A3", "=1/0", "=A1>1"]
    strips = [Strip(1, 1, [21.0, 4e-16, "=1+1"])]
    strips += [
        Strip(row, 2, [999.0], Pattern(text, row, 2)) for row, text in enumerate(formulas, 1)
    ]
    strips.append(Strip(1, 3, [999.0] * 70, Pattern("=A$1+ROWS(A$1:A1)", 1, 3)))  # a shared formula
    package = bare.of_cells({"It is": SheetCells(strips)}, {"tiny": "'It is'!$A$2"})
    single, shared = engines.load(engine).recalculate(
        package, [Area("It is", 1, 2, 5), Area("It is", 70, 3)]
    )
    assert single == [42, close(4), "=1+1", "#DIV/0!", True]
    assert isinstance(single[3], ErrorValue)
    assert shared == [91]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("engine", ["formulas", "formualizer"])
def test_a_failure_is_our_own_error(engine):
    with pytest.raises(EngineError):
        engines.load(engine).recalculate(b"not a workbook", [])


@pytest.mark.parametrize("engine", ENGINES)
def test_a_compressed_package_with_markup_in_its_names_is_read(engine, monkeypatch):
    monkeypatch.setattr(bare, "_COMPRESSED_FROM_CELLS", 2)
    sheets = {
        "Pumps & <fans>": SheetCells([Strip(1, 1, [4.0, "a & b"])]),
        "Sums": SheetCells([Strip(1, 1, [None], Pattern("=pumps*LEN(words)", 1, 1))]),
    }
    names = {"pumps": "'Pumps & <fans>'!$A$1", "words": "'Pumps & <fans>'!$A$2"}
    package = bare.of_cells(sheets, names)
    assert b"sheetData" not in package
    assert engines.load(engine).recalculate(package, [Area("Sums", 1, 1)]) == [[20]]
