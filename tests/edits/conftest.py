import json
import shutil
import subprocess
from pathlib import Path

import pytest

from sheetgen.engines import with_libreoffice


def python_with_uno(soffice):
    beside = Path(soffice).resolve().parent
    for python in (beside / "python", beside / "python.exe", "/usr/bin/python3"):
        trial = [python, "-c", "import uno"]
        if shutil.which(python) and not subprocess.run(trial, capture_output=True).returncode:
            return python
    return None


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """A function that has LibreOffice make each list of edits, and returns what then shows."""
    soffice = with_libreoffice.find()
    if not (python := soffice and python_with_uno(soffice)):
        pytest.skip("needs LibreOffice and its Python bridge")
    script, profile = Path(__file__).with_name("office.py"), tmp_path_factory.mktemp("office")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([python, script, soffice, profile], **pipes) as driver:

        def edit(book, trials, names=(), **options):
            request = {"book": str(book), "trials": trials, "names": list(names), **options}
            print(json.dumps(request), file=driver.stdin, flush=True)
            return json.loads(driver.stdout.readline())

        yield edit
