"""Sets up a private environment in .venv, and then runs sheetgen or its tests.

python run.py build copt     any sheetgen command
python run.py test           ruff, mypy, import-linter and pytest; further words go to pytest
python run.py templates      builds the templates and forms again
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
SCRIPTS = HOME / ("Scripts" if os.name == "nt" else "bin")
CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])


def call(program: str, *words: str, folder: Path | None = None) -> None:
    if code := subprocess.call([str(SCRIPTS / program), *words], cwd=folder):
        sys.exit(code)


def set_up(extras: str) -> None:
    """Installs the package, unless it is there and pyproject.toml has not changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = HOME / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing sheetgen into {HOME} ...", file=sys.stderr)
    if not any(SCRIPTS.glob("pip*")):
        venv.create(HOME, with_pip=True)
    install = ["install", "--quiet", "--disable-pip-version-check", "--editable"]
    call("python", "-m", "pip", *install, f".{extras}", folder=ROOT)
    stamp.write_text(wanted)


def main(words: list[str]) -> None:
    if words == ["templates"]:
        methods = [path.parent.name for path in ROOT.glob("sheetgen/methods/*/example.toml")]
        main(["build", *(name.replace("_", "-") for name in methods), "-o", f"{ROOT}/templates/"])
        main(["build", *map(str, ROOT.glob("templates/forms/*.toml"))])
        return
    if words[:1] != ["test"]:
        set_up("")
        call("python", "-m", "sheetgen", *words)
        return
    set_up("[dev]")
    call("python", "-m", "compileall", "-q", "sheetgen", folder=ROOT)  # many tests start it anew
    for check in CHECKS:
        call(*check, folder=ROOT)
    call(
        "python", "-m", "pytest", "--numprocesses=auto", "--dist=worksteal", *words[1:], folder=ROOT
    )


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036  # this script is what an older Python runs first
        sys.exit("sheetgen needs Python 3.11 or later.")
    main(sys.argv[1:])
