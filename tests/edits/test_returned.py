"""A workbook that LibreOffice has edited and saved serves as a study."""

import io

import pytest
from PIL import Image

import sheetgen
from sheetgen import pipeline
from tests.support import ROOT, refusal

FORMAT_1 = ROOT / "tests/fixtures/format_1/copt.xlsx"  # its units are in A12:C14


def typed(row, *values):
    cells = zip("ABC", values, strict=True)
    return [["type", "Inputs", f"{column}{row}", value] for column, value in cells]


@pytest.fixture
def saved(office, tmp_path):
    def edit(book, edits):
        office(book, [edits], save=str(tmp_path / "saved.xlsx"))
        return tmp_path / "saved.xlsx"

    return edit


def test_rows_inserted_at_the_edges_of_a_format_1_table(saved):
    edits = [["insert", "Inputs", "A15"], *typed(15, "Last", 2, 0.9)]
    edits += [["insert", "Inputs", "A12"], *typed(12, "First", 1, 0.9)]
    study = pipeline.load(saved(FORMAT_1, edits), {})[1]
    assert [unit.capacity for unit in study.units] == [1, 10, 18, 7, 2]


def test_a_format_1_table_that_was_cut_aside(saved):
    message = refusal(saved(FORMAT_1, [["cut", "Inputs", "B12:B14", "K12"]]))
    assert "Inputs!K11: should be the header 'Capacity'" in message


def test_the_brand_and_the_stored_keys_survive_a_save(saved, tmp_path):
    Image.new("RGB", (40, 20), "red").save(tmp_path / "logo.jpg")
    keys = {"notes": "One.\n\nTwo.", "period_name": "007", "room": {"demand": 9}}
    brand = {"firm": "Firm", "logo": tmp_path / "logo.jpg"}
    book = sheetgen.build("copt", tmp_path / "a.xlsx", brand=brand, **keys)
    study = pipeline.load(sheetgen.extract(saved(book.path, []), tmp_path), {})[1]
    assert {name: getattr(study, name) for name in keys} == keys
    assert (study.brand.firm, Image.open(io.BytesIO(study.brand.logo)).size) == ("Firm", (40, 20))
