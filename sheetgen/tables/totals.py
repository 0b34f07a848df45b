"""Finds the totals and statistics among a table's rows. A doubtful one is asked about."""

import math
import re
from itertools import accumulate
from typing import Any

from sheetgen.study import numbers
from sheetgen.tables import cells
from sheetgen.tables.file_table import FileTable
from sheetgen.tables.raw import Line

_SUM = (
    r"(?:grand |sub-? ?)?(?:totals?|totaal|totale|sum|summe|somme|suma|gesamt|gesamtsumme"
    r"|insgesamt|итого|合计|合計|Σ)"
)
_NOUN = r"(?:installed|capacity|load|demand|units?|plant|system|site|all|of|for|year|mw|\(.*\))"
_PLAIN_TOTAL = re.compile(rf"(?:{_NOUN} )*{_SUM}(?: {_NOUN})*\W*", re.IGNORECASE)
_MENTION = re.compile(rf"\b{_SUM}\b", re.IGNORECASE)
_COLLECTIVE = re.compile(
    r"all\b.*|overall|combined|fleet|system|plant|site|station|loop", re.IGNORECASE
)
_AVERAGE = re.compile(r"(?:weighted )?(?:average|avg|mean)\W*", re.IGNORECASE)
_STATISTIC = re.compile(
    r"\b(?:average|avg|mean|median|max|maximum|min|minimum|peak|std|stdev|count)\b", re.IGNORECASE
)
_ROUNDING = 0.005  # a total may have been rounded, or summed from unrounded figures
_ASK = "Say so in the table's keys with totals = true, or keep it with totals = false."


def without_labelled(table: FileTable, lines: list[Line]) -> list[Line]:
    """Totals that the file or the study calls so. They go before `where` picks its rows."""
    if table.spec.totals is False:
        return lines
    named = table.places("name")
    found = {number for number, line in lines if _says_total(table, line, named)}
    if table.spec.totals and len(lines) > 1:
        found.add(lines[-1][0])
    table.left_out(sorted(found), "a total")
    return [line for line in lines if line[0] not in found]


def _says_total(table: FileTable, line: list[Any], named: list[int]) -> bool:
    label = line[0] or next((cell for cell in line if cell != ""), "")
    if str(label)[:1].isdigit() and not named:
        return False  # the common case, quickly
    names = [line[i] for i in named]
    if not any(isinstance(c, str) and _PLAIN_TOTAL.fullmatch(c) for c in (label, *names)):
        return False
    # An outage may be a total one. Its row is complete.
    return (
        bool(table.row.additive)
        or not table.is_complete(line)
        or (str(label).casefold() == "total" and label in names)
    )


def without_sums(table: FileTable, lines: list[Line], mark: numbers.Mark | None) -> list[Line]:
    summed = [table.columns[name][0] for name in table.row.additive if name in table.columns]
    if table.spec.totals is False or len(lines) < 2:
        return lines
    kept: list[Line] = []
    doubtful = {}
    for number, line in lines:
        if not summed:  # no column adds up, so no row is a sum
            kept.append((number, line))
            continue
        label = _label(table, line)
        if label.isdigit() or not _MENTION.search(label):
            kept.append((number, line))
        elif table.spec.totals or _is_sum(table, summed, kept, line, mark, subtotal=True):
            continue
        elif table.places("name") and number == lines[-1][0] and not _numbered(label):
            raise table.refusal(
                f"'{label}' may be a total, though it is not the sum of the rows above. {_ASK}",
                number,
            )
        else:
            kept.append((number, line))
            doubtful[number] = label
    while len(kept) > 1 and _is_footer(table, kept[-1][1], kept[:-1]):
        kept.pop()
    if (
        len(kept) > 2
        and not table.spec.totals
        and _is_sum(table, summed, kept[:-1], kept[-1][1], mark)
    ):
        _settle_last_sum(table, kept)
    remaining = {number for number, _ in kept}
    table.left_out(
        [number for number, _ in lines if number not in remaining], "a total or a statistic"
    )
    for number in sorted(remaining & doubtful.keys()):
        table.caution(f"'{doubtful[number]}' in row {number} was taken for data, not for a total.")
    return kept


def _label(table: FileTable, line: list[Any]) -> str:
    """A row's name, or else its first cell, if that is text. A comment is no label."""
    cell = line[(table.places("name") or [0])[0]] or line[0]
    return cell if isinstance(cell, str) else ""


def _numbered(cell: Any) -> bool:
    return bool(re.search(r"\d", str(cell)))


def _is_like(label: Any, other: Any) -> bool:
    """A date, a count or a numbered name, under another of its kind."""
    return _numbered(label) and numbers.is_number(label) == numbers.is_number(other)


def _is_footer(table: FileTable, line: list[Any], above: list[Line]) -> bool:
    """A unit may be called Max, and a level Peak. Under numbered rows they are statistics."""
    label = _label(table, line)
    if all(line[i] == "" for i in {0, *table.used}):
        return True
    if not (_STATISTIC.search(label) or _MENTION.search(label)):
        return False
    if table.places("name"):
        return bool(_AVERAGE.fullmatch(label)) or not table.is_complete(line)
    return not _numbered(label) and all(
        _numbered(row[0]) for _, row in above[: (len(above) + 1) // 2]
    )


def _is_sum(
    table: FileTable,
    summed: list[int],
    above: list[Line],
    line: list[Any],
    mark: numbers.Mark | None,
    subtotal: bool = False,
) -> bool:
    """Whether a figure is the sum of all those above it, or for a subtotal, of the nearest ones."""

    def figure(row: list[Any], place: int, default: float = math.nan) -> float:
        try:
            return cells.number(row[place], mark)[0]
        except ValueError:
            return default

    for place in summed:
        total = figure(line, place)
        if not (above and total >= figure(above[-1][1], place)):  # spares reading a long column
            continue
        columns = [[figure(row, place) for _, row in reversed(above)]]
        for count in table.places("count"):
            columns.append(
                [
                    f * figure(row, count, 1)
                    for f, (_, row) in zip(columns[0], reversed(above), strict=True)
                ]
            )
        for column in columns:
            if not subtotal and sum(map(bool, column)) < 2:
                continue
            sums = list(accumulate(column)) if subtotal else [math.fsum(column)]
            if any(math.isclose(total, s, rel_tol=_ROUNDING if subtotal else 1e-4) for s in sums):
                return True
    return False


def _settle_last_sum(table: FileTable, kept: list[Line]) -> None:
    """The last row is the sum of the others, under no label that says so. It may be chance."""
    *above, (number, last) = kept
    figures = table.figures
    labels = [i for i in {0, *table.used} - figures if all(row[i] != "" for _, row in above)]
    if (
        any(last[i] == "" for i in labels)
        or not table.is_complete(last)
        or _COLLECTIVE.fullmatch(_label(table, last))
    ):
        kept.pop()
    elif any(_is_like(last[i], above[-1][1][i]) for i in labels):
        return
    elif len(above) > 2 and all(_numbered(row[i]) for i in labels for _, row in above):
        raise table.refusal(f"is the sum of the rows above it, and may be a total. {_ASK}", number)
    else:
        table.caution(
            f"row {number} is the sum of the rows above it, and was kept. If it is a total, set"
            " totals = true."
        )
