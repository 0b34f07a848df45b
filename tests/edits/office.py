"""Makes a client's edits in a running LibreOffice. Run by a Python that has `uno`.

Each line of input is a request in JSON, and is answered by a line: see `answer`.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.table import TableSortField

CONTENTS = 23  # values, dates, text and formulas


def options(**given):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in given.items())


def start(program, folder):
    pipe = f"pipe,name=sheetgen{os.getpid()};urp;"
    profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
    words = [program, profile, "--headless", "--norestore", f"--accept={pipe}"]
    process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(600):
        try:
            context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
            return process, context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.2)
    process.terminate()
    sys.exit("LibreOffice did not start")


def apply(document, action, sheet_name, address, detail=None):
    sheet = document.Sheets.getByName(sheet_name)
    cells = sheet.getCellRangeByName(address)
    if action == "type":
        cell = cells.getCellByPosition(0, 0)
        cell.setString(detail) if isinstance(detail, str) else cell.setValue(float(detail))
    elif action == "clear":
        cells.clearContents(CONTENTS)
    elif action == "insert":
        sheet.Rows.insertByIndex(cells.RangeAddress.StartRow, 1)
    elif action == "delete":
        sheet.Rows.removeByIndex(cells.RangeAddress.StartRow, cells.Rows.Count)
    elif action == "cut":
        sheet.moveRange(sheet.getCellRangeByName(detail).CellAddress, cells.RangeAddress)
    elif action == "sort":  # largest first
        fields = uno.Any("[]com.sun.star.table.TableSortField", (TableSortField(Field=detail),))
        cells.sort(options(SortFields=fields, ContainsHeader=False))
    else:
        raise ValueError(action)


def shown(document, names):
    found = {}
    for name in names:
        cells = document.NamedRanges.getByName(name).ReferredCells
        found[name] = [value for column in zip(*cells.DataArray, strict=True) for value in column]
    cursor = document.Sheets.getByName("Summary").createCursor()
    cursor.gotoEndOfUsedArea(True)
    return {"names": found, "summary": [value for row in cursor.DataArray for value in row]}


def load(desktop, request):
    url = Path(request["book"]).as_uri()
    document = desktop.loadComponentFromURL(url, "_blank", 0, options(Hidden=True))
    for sheet in document.Sheets:
        sheet.unprotect("")
    document.enableAutomaticCalculation(not request.get("manual"))
    document.UndoManager.clear()
    return document


def answer(desktop, request):
    """For each list of edits, what then shows, and what a full recalculation would show."""
    document, outcomes = None, []
    for edits in request["trials"]:
        document = document or load(desktop, request)
        for edit in edits:
            apply(document, *edit)
        outcome = shown(document, request["names"])
        if saved := request.get("save"):
            kind = "calc_pdf_Export" if saved.endswith(".pdf") else "Calc MS Excel 2007 XML"
            document.storeToURL(Path(saved).as_uri(), options(FilterName=kind))
        document.calculateAll()
        outcomes.append(outcome | {"fresh": shown(document, [])["summary"]})
        # Undoing is quicker than loading again. Undoing a cut does not put names back.
        if edits and edits[0][0] == "cut" and ":" not in edits[0][2]:
            _, sheet, source, target = edits[0]
            apply(document, "cut", sheet, target, source)
            document.UndoManager.clear()
        while document.UndoManager.isUndoPossible():
            document.UndoManager.undo()
        if shown(document, ["checks_ok"])["names"]["checks_ok"] != [1]:
            document = document.close(True)
    if document:
        document.close(True)
    return outcomes


if __name__ == "__main__":
    process, desktop = start(*sys.argv[1:])
    try:
        for line in sys.stdin:
            print(json.dumps(answer(desktop, json.loads(line))), flush=True)
    finally:
        desktop.terminate()
        process.wait(60)
