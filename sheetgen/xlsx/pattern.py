"""A formula as a pattern that can be filled into other cells, compared and re-addressed."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from sheetgen.sheet.address import Area, column_number, letters, sheet_prefix
from sheetgen.xlsx.tokenizer import Token, Tokenizer, TokenizerError

_FORMULAS_KEPT = 4_096
_CORNER = re.compile(r"(\$?)([A-Z]{1,3})(\$?)(\d+)")


@dataclass(frozen=True)
class Corner:
    row: int
    column: int
    row_locked: bool
    column_locked: bool

    def moved(self, down: int, across: int) -> "Corner":
        row = self.row if self.row_locked else self.row + down
        column = self.column if self.column_locked else self.column + across
        return replace(self, row=row, column=column)

    def text(self, down: int, across: int) -> str:
        row = f"${self.row}" if self.row_locked else str(self.row + down)
        if self.column_locked:
            return f"${letters(self.column)}{row}"
        return letters(max(1, self.column + across)) + row


@dataclass(frozen=True)
class Reference:
    sheet: str  # empty for the formula's own
    corners: tuple[Corner, ...]

    def area(self, own_sheet: str, down: int = 0, across: int = 0) -> Area:
        ends = [corner.moved(down, across) for corner in self.corners]
        cells = [Area(self.sheet or own_sheet, end.row, end.column) for end in ends]
        return cells[0].joined(cells[-1])

    def text(self, down: int, across: int) -> str:
        prefix = sheet_prefix(self.sheet) if self.sheet else ""
        return prefix + ":".join(corner.text(down, across) for corner in self.corners)


# A build or an audit comes back to each distinct formula several times, and parsing is slow.
@lru_cache(_FORMULAS_KEPT)
def tokens(formula: str) -> tuple[Token, ...]:
    """A formula's tokens. Text that cannot be parsed is one token."""
    try:
        return tuple(Tokenizer(formula).items)
    except (TokenizerError, IndexError):
        return (Token(formula.removeprefix("="), Token.LITERAL),)


@lru_cache(_FORMULAS_KEPT)
def _parts(formula: str) -> tuple[Token | Reference, ...]:
    return tuple(_reference(token) or token for token in tokens(formula))


def _reference(token: Token) -> Reference | None:
    if token.subtype != Token.RANGE or not (area := Area.parse(token.value)):
        return None
    corners = _CORNER.findall(token.value.rpartition("!")[2])
    return Reference(
        area.sheet,
        tuple(Corner(int(r), column_number(c), bool(rl), bool(cl)) for cl, c, rl, r in corners),
    )


@dataclass(eq=False)
class Pattern:
    """A formula, with its leading equals sign, as it stands in one cell."""

    formula: str
    row: int
    column: int
    shared: bool = False  # stored once in the file, for several cells

    @cached_property
    def parts(self) -> tuple[Token | Reference, ...]:
        return _parts(self.formula)

    def at(self, row: int, column: int) -> str:
        """The formula when it is filled into another cell."""
        down, across = row - self.row, column - self.column
        if not (down or across):
            return self.formula
        return "=" + "".join(
            part.text(down, across) if isinstance(part, Reference) else part.value
            for part in self.parts
        )

    def down(self, rows: range, column: int) -> list[str]:
        """The formula in each of these rows, quicker than by `at`."""
        if len(rows) == 1:
            return [self.at(rows[0], column)]
        template, offsets = "=", []
        for part in self.parts:
            if not isinstance(part, Reference):
                template += part.value.replace("%", "%%")
                continue
            cells = _CORNER.findall(part.text(0, column - self.column).rpartition("!")[2])
            template += sheet_prefix(part.sheet).replace("%", "%%") if part.sheet else ""
            template += ":".join(
                f"{a}{b}{lock}{row if lock else '%d'}" for a, b, lock, row in cells
            )
            offsets += [corner.row - self.row for corner in part.corners if not corner.row_locked]
        return [template % tuple([row + offset for offset in offsets]) for row in rows]

    def readdressed(self, move: Callable[[Reference], Reference], to: Area) -> "Pattern":
        words = (move(p).text(0, 0) if isinstance(p, Reference) else p.value for p in self.parts)
        return Pattern("=" + "".join(words), to.row, to.column)

    def found_in(
        self, formulas: Mapping[tuple[int, int], "Pattern"], strip: Area
    ) -> list[tuple[int, int]]:
        """The cells of one column that have this formula, however it is spelled."""
        sheet, places = strip.sheet, strip.positions()
        found, fill = list(map(formulas.get, places)), self.fill(sheet)
        distinct = set(found)
        alike = {one for one in distinct if one and one.shared and one.fill(sheet) == fill}
        if alike == distinct:
            return places
        # Tokenizing every cell is slow, so the first that has its own text gives the spelling.
        first = next((one for one in found if one and not one.shared), None)
        texts = []
        if first:
            spelling = first if first.fill(sheet) == fill else self
            texts = spelling.down(range(strip.row, strip.last_row + 1), strip.column)
        return [
            at
            for i, (at, one) in enumerate(zip(places, found, strict=True))
            if one in alike
            or (one and not one.shared and one.formula == texts[i])
            or (one and one.meaning(sheet, *at) == self.meaning(sheet, *at))
        ]

    def meaning(self, sheet: str, row: int, column: int) -> list[object]:
        """What the formula says in one cell, less the spelling that programs rewrite on saving."""
        return self._plain(lambda ref: ref.area(sheet, row - self.row, column - self.column))

    def fill(self, sheet: str) -> list[object]:
        """What it says in any cell. Two patterns with the same fill agree everywhere."""
        return self._plain(
            lambda ref: (
                ref.sheet or sheet,
                {c.moved(-self.row, -self.column) for c in ref.corners},
            )
        )

    def _plain(self, of_reference: Callable[[Reference], object]) -> list[object]:
        found: list[object] = []
        for part in self.parts:
            if isinstance(part, Reference):
                found.append(of_reference(part))
            elif part.subtype == Token.NUMBER:
                found.append(float(part.value))
            elif part.subtype == Token.TEXT:
                found.append(part.value)
            elif part.value == ")" and found and found[-1] in ("TRUE(", "FALSE("):
                found[-1] = str(found[-1]).rstrip("(")
            elif part.type != Token.WSPACE:
                found.append(part.value.upper())
        return found

    @property
    def is_sound(self) -> bool:
        """Whether it parses, as far as a tokenizer can tell."""
        types = [(part.type, part.subtype) for part in self.parts if isinstance(part, Token)]
        opens, closes = (sum(s == side for _, s in types) for side in (Token.OPEN, Token.CLOSE))
        return (
            bool(self.parts)
            and opens == closes
            and not any(t in (Token.LITERAL, Token.ARRAY) for t, _ in types)
        )

    @property
    def references(self) -> list[Reference]:
        return [part for part in self.parts if isinstance(part, Reference)]

    @property
    def operands(self) -> list[Reference | str]:
        """Its references and its words, in the order that it reads them."""
        ranges = (p for p in self.parts if isinstance(p, Reference) or p.subtype == Token.RANGE)
        return [part if isinstance(part, Reference) else part.value for part in ranges]

    @property
    def functions(self) -> set[str]:
        opens = (p for p in self.parts if isinstance(p, Token) and p.subtype == Token.OPEN)
        return {token.value[:-1].upper() for token in opens if token.type == Token.FUNC}

    @property
    def words(self) -> list[str]:
        """The operands that are not plain addresses: defined names, mostly."""
        return [operand for operand in self.operands if isinstance(operand, str)]
