"""A verification as one self-contained HTML page, for the audit file."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from html import escape
from pathlib import Path

from sheetgen.audit.findings import Report, shown
from sheetgen.errors import InputError
from sheetgen.version import __version__
from sheetgen.xlsx import output, theme

_STYLE = f"""
body {{ font: 15px/1.45 Calibri, Carlito, sans-serif;
  max-width: 70em; margin: 2em auto; padding: 0 1em }}
h1, h2, h3 {{ color: #{theme.NAVY} }}
table {{ border-collapse: collapse; margin: 0.5em 0 }}
th {{ background: #{theme.NAVY}; color: white }}
th, td {{ text-align: left; vertical-align: top; padding: 0.3em 0.7em;
  border-bottom: 1px solid #{theme.RULE} }}
td {{ overflow-wrap: anywhere; min-width: 6em }}
.good, .bad {{ font-weight: bold; padding: 0.6em 0.8em }}
.good {{ color: #{theme.GOOD}; background: #{"EEF3F8"} }}
.bad {{ color: #{theme.BAD}; background: #{theme.BAD_FILL} }}
small {{ color: #{theme.GREY}; overflow-wrap: anywhere }}
"""


def check_path(path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--report {path}: the page's name must end in .html.")


def write(reports: Sequence[Report], path: Path) -> None:
    page = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>Workbook audit</title>'
        f"<style>{_STYLE}</style></head><body><h1>Workbook audit</h1>"
        f"<p><small>sheetgen {__version__}, {datetime.now(UTC):%Y-%m-%d %H:%M} UTC</small></p>\n"
        + "\n".join(map(_section, reports))
        + "</body></html>\n"
    )
    with output.atomic(path) as file:
        file.write(page.encode(errors="replace"))


def _section(report: Report) -> str:
    findings = [
        (f.kind, f.place, f"{f.cells:,}", f.label, f.expected, f.found) for f in report.findings
    ]
    method, look = report.method or "unknown", "good" if report.ok else "bad"
    facts = f"Method {method}, format {report.format_version}. SHA-256 {report.sha256}"
    results = [(name, shown(value)) for name, value in report.results.items()]
    return "".join(
        [
            f"<h2>{escape(report.path)}</h2>",
            f'<p class="{look}">{escape(report.verdict.capitalize())}.</p>',
            f"<p>{escape(report.scope)}</p><p><small>{escape(facts)}</small></p>",
            _table("Findings", ("Kind", "Cell", "Cells", "Label", "Expected", "Found"), findings),
            _table("Results, as recalculated", ("Name", "Value"), results),
            *(f"<p>Warning: {escape(warning)}</p>" for warning in report.warnings),
            *(f"<p>Note: {escape(note)}</p>" for note in report.notes),
        ]
    )


def _table(title: str, headers: Iterable[str], rows: Sequence[Sequence[str]]) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    body = "".join(line("td", row) for row in rows)
    return f"<h3>{title}</h3><table>{line('th', headers)}{body}</table>" if rows else ""
