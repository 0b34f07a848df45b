"""Keeps formulas and names to the subset on which Excel and the three engines agree.

docs/architecture.md gives the reason for each rule.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from sheetgen import limits
from sheetgen.sheet.address import Area
from sheetgen.sheet.layout import Layout
from sheetgen.sheet.sheet import Sheet
from sheetgen.xlsx.pattern import tokens
from sheetgen.xlsx.tokenizer import Token

SCALAR_FUNCTIONS = {
    "ABS", "ATANH", "BINOMDIST", "CHIINV", "EXP", "FIXED", "GAMMADIST", "GAMMALN", "GCD", "IF",
    "IFERROR", "INT", "ISERROR", "ISLOGICAL", "ISNUMBER", "LEN", "LN", "LOG10", "MOD", "N", "NA",
    "NORMSINV", "NOT", "POISSON", "ROUND", "ROUNDUP", "SQRT", "SUBSTITUTE", "TANH", "TRIM",
}  # fmt: skip
RANGE_FUNCTIONS = {
    "AND", "AVERAGE", "CHOOSE", "COUNT", "COUNTA", "COUNTIF", "COUNTIFS", "INDEX", "LARGE",
    "MATCH", "MAX", "MIN", "OR", "PERCENTILE", "PRODUCT", "ROW", "ROWS", "SMALL", "STDEV",
    "SUM", "SLOPE", "SUMIF", "SUMPRODUCT",
}  # fmt: skip
# Searched for in a formula whose text literals have been blanked.
_SPELLINGS = {
    r"--": "double minus gives 0 in formulas; multiply by 1",
    r"(?<![\w$.])\d+\.?\d*E\d": "write an exponent with its sign, as in 1E+6",
    r"(?:^=|[(,*/^<>=&+-])-(?:[\w$.!']+|\([^()]*\))\^": "put brackets round a negated power",
    r"(?<![\w$.])1-EXP\(": "1-EXP(-x) cancels; use the TANH form",
    r"\bLN\(1[+-]": "LN(1+x) cancels; use the ATANH form",
    r":INDEX\(|\):": "a computed range end fails in formulas",
    r"[{\[@#]": "arrays, table references and external links are not portable",
}
_INDEX_SLICE = re.compile(r"INDEX\([^(),]+,(?:0,|[^(),]+,0\))")
# `formulas` cannot finish a workbook beyond this size, so a fault of its own no longer counts.
BEYOND_FORMULAS = 20_000
READABLE_LENGTH = 250
_CELL_LIKE = re.compile(r"[A-Z]{1,3}\d+|[RC]|R\d*C\d*|TRUE|FALSE", re.IGNORECASE)


def takes_a_slice(formula: str) -> bool:
    """INDEX with a row or column of 0, for which `formulas` silently gives one cell."""
    return bool(_INDEX_SLICE.search(formula))


def length(formula: str) -> int:
    """Its characters, its quoted words apart."""
    return len(re.sub(r'"(?:[^"]|"")*"', '""', formula))


def lint_formula(formula: str, names: dict[str, Area]) -> Iterator[str]:
    if len(formula) > 8_192:
        yield "is longer than 8,192 characters"
    if formula[1:].lstrip().startswith("="):
        yield "starts with a second ="
        return
    parts = tokens(formula)
    blanked = "=" + "".join('""' if t.subtype == Token.TEXT else t.value for t in parts)
    yield from (why for spelling, why in _SPELLINGS.items() if re.search(spelling, blanked))
    calls: list[str] = []  # the functions that are open
    for token in parts:
        if token.type == Token.FUNC and token.subtype == Token.OPEN:
            calls.append(token.value[:-1])
            if calls[-1] not in SCALAR_FUNCTIONS | RANGE_FUNCTIONS:
                yield f"{calls[-1]} is not among the functions tested in all three engines"
            if len(calls) > 64:
                yield "nests more than 64 functions"
        elif token.type == Token.FUNC:
            calls.pop()
        elif token.subtype == Token.TEXT and len(token.value) > 257:
            yield "has a text literal of more than 255 characters"
        elif token.subtype == Token.RANGE:
            area = names.get(token.value) or Area.parse(token.value)
            if area is None:
                yield f"{token.value} is neither a bounded range nor a workbook name"
            elif area.size > 1 and not (calls and calls[-1] in RANGE_FUNCTIONS):
                yield f"{token.value} is a range where one value belongs; use a helper column"


def lint_name(name: str) -> Iterator[str]:
    if _CELL_LIKE.fullmatch(name) or not re.fullmatch(r"[A-Za-z_]\w{0,254}", name):
        yield f"'{name}' cannot be a defined name"


def lint_sheet_name(name: str) -> Iterator[str]:
    if not 0 < len(name) <= 31 or re.search(r"['\[\]:*?/\\]", name):
        yield f"'{name}' cannot be a sheet's name"


def lint(layout: Layout) -> list[str]:
    faults = [fault for name in layout.names for fault in lint_name(name)]
    faults += [fault for sheet in layout.sheets for fault in lint_sheet_name(sheet.name)]
    small = sum(piece.area.size for piece in layout.pieces) <= BEYOND_FORMULAS
    for piece in layout.pieces:
        found = list(lint_formula(piece.formula, layout.names))
        if small and takes_a_slice(piece.formula):
            found.append("INDEX with a row or column of 0 gives one cell in formulas")
        place = f"{piece.block.declared_at}: '{piece.label}', in {piece.area}"
        faults += [f"{place}: {fault}" for fault in found]
    for block in layout.blocks:
        if block.area.last_row > limits.SHEET_ROWS or block.area.last_column > limits.SHEET_COLUMNS:
            faults.append(f"{block.label} does not fit on its sheet")
    return faults + [fault for sheet in layout.sheets for fault in _overlaps(sheet)]


def _overlaps(sheet: Sheet) -> Iterator[str]:
    """Only rows of parameters and their labels can collide. Everything else is stacked."""
    rows = defaultdict(list)
    for area in [text.area for text in sheet.texts] + [block.area for block in sheet.filled]:
        rows[area.row].append(area)
    for areas in rows.values():
        for left, right in pairwise(sorted(areas, key=lambda area: area.column)):
            if left.overlaps(right):
                yield f"{left} and {right} overlap"
