"""LibreOffice Calc, run headless: the third opinion, and a real spreadsheet program."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import openpyxl
from openpyxl.utils.escape import unescape

from sheetgen.errors import EngineError
from sheetgen.sheet.address import Area, ErrorValue, Value

TIMEOUT_SECONDS = 1_800
# Without this LibreOffice keeps the stored values. Links are never updated (mode 1).
_PROFILE = """<?xml version="1.0"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
<item oor:path="/org.openoffice.Office.Calc/Content/Update">
<prop oor:name="Link" oor:op="fuse"><value>1</value></prop></item>
</oor:items>"""


def find() -> str | None:
    usual = [
        str(Path(os.environ.get("PROGRAMFILES", "C:/Program Files"), "LibreOffice/program")),
        "/Applications/LibreOffice.app/Contents/MacOS",
    ]
    return shutil.which("soffice") or shutil.which("soffice", path=os.pathsep.join(usual))


def version() -> str:
    words = _run("--version").split()
    return words[1] if len(words) > 1 else "of unknown version"


def resave(package: bytes, folder: Path) -> Path:
    """Opens, recalculates and saves a workbook in an empty folder, as a client would."""
    settings = folder / "profile/user/registrymodifications.xcu"
    settings.parent.mkdir(parents=True)
    settings.write_text(_PROFILE, encoding="utf-8")
    source, saved = folder / "book.xlsx", folder / "saved/book.xlsx"
    source.write_bytes(package)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    _run(profile, "--convert-to", "xlsx", "--outdir", str(saved.parent), str(source))
    if not saved.exists():
        raise EngineError("LibreOffice could not open the workbook. Try another engine.")
    return saved


def recalculate(package: bytes, areas: Sequence[Area]) -> list[list[Value]]:
    with tempfile.TemporaryDirectory() as folder:
        book = openpyxl.load_workbook(resave(package, Path(folder)), data_only=True)
    found = []
    for area in areas:
        sheet = book[area.sheet]
        cells = [sheet.cell(row, column) for row, column in area.positions()]
        found.append([_value(cell.value, cell.data_type) for cell in cells])
    return found


def _value(value: object, kind: str) -> Value:
    if value is None or isinstance(value, int | float):
        return value
    return ErrorValue(value) if kind == "e" else unescape(str(value))


def _run(*arguments: str) -> str:
    if not (program := find()):
        raise EngineError("LibreOffice was not found. Install it, or choose another engine.")
    command = [program, "--headless", *arguments]
    # With threads, a hard recalculation can report a circle where there is none.
    unthreaded = os.environ | {"SC_NO_THREADED_CALCULATION": "1"}
    try:
        done = subprocess.run(
            command, capture_output=True, timeout=TIMEOUT_SECONDS, check=False, env=unthreaded
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise EngineError(f"LibreOffice did not finish: {error}") from error
    return done.stdout.decode(errors="replace")
