"""Applies an option to its study, and says in words what it changes."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sheetgen import author
from sheetgen.errors import InputError, nearest, some
from sheetgen.loading import sources
from sheetgen.study import kept_keys
from sheetgen.study.model import Group, Key, Option, Row, Study, is_blank, keys, roles
from sheetgen.tables import reader
from sheetgen.what_if.change_words import from_to, name_of, row_in_words
from sheetgen.what_if.variants import cells, is_figure, row_names, scaled, varied

_LONGEST = 30_000  # characters: an option is kept in one cell of About
_ROWS_SAID = 4


class MisfitError(InputError):
    """An option that is well formed, but does not fit this study's data."""


@dataclass(frozen=True)
class Applied:
    study: Study
    changes: str  # in sentences
    warnings: list[str]  # where it could not be done just as it was written


def apply(study: Study, option: Option) -> Applied:
    """Every fault is reported with the option's name."""
    try:
        return _Edit(study).applied(option)
    except InputError as error:
        raise type(error)(*(f"option '{option.name}': {p}" for p in error.problems)) from None


def find(study: Study, name: str) -> Option:
    for option in study.options:
        if matched(option.name) == matched(name):
            return option
    names = [option.name for option in study.options]
    hint = nearest(name, names) if names else "The study has no options. Add them as [[options]]."
    raise InputError(f"there is no option '{name}'. {hint}")


def matched(name: object) -> str:
    """Names match as they do between a study's tables, and ß matches SS as well."""
    return author.matched(str(name)).casefold()


class _Edit:
    def __init__(self, study: Study) -> None:
        self._study, self._keys = study, keys(type(study))
        self._changes: dict[str, Any] = {}
        self._said: list[str] = []
        self._warnings: list[str] = []

    def applied(self, option: Option) -> Applied:
        _check_storable(option)
        for name, value in option.set.items():
            self._set(self._key("set", name), value)
        for name, value in option.remove.items():
            self._remove(self._table("remove", name), value)
        for name, value in option.add.items():
            self._add(self._table("add", name), value)
        for name, value in option.change.items():
            self._change(self._table("change", name), value)
        for name, value in option.scale.items():
            self._scale(self._key("scale", name), value)
        try:
            variant = varied(self._study, self._changes)
        except InputError as error:
            raise MisfitError(*error.problems) from None
        return Applied(variant, " ".join(self._said) or "Nothing.", self._warnings)

    def _key(self, verb: str, name: str) -> Key:
        study = self._study
        fixed = {*keys(Study), *study.importers, *study.used_up, *study.derived, "seed"}
        if name in fixed:
            raise InputError(
                f"{verb}: {name} is the same for every option. Set it in the study itself."
            )
        if name not in self._keys:
            free = self._keys.keys() - fixed
            raise InputError(f"{verb}: there is no key '{name}'. {nearest(name, sorted(free))}")
        if name in study.reworked:
            held = [n for n, key in self._keys.items() if key.row and getattr(study, n)]
            raise InputError(
                f"{verb}: {name} was used to prepare the data, and the workbook does not hold it as"
                f" it was given. Change what it does hold: {some(held)}."
            )
        return self._keys[name]

    def _table(self, verb: str, name: str) -> Key:
        if not (key := self._key(verb, name)).row:
            raise InputError(f"{verb}: {name} is not a table. Give it a new value with `set`.")
        return key

    def _rows(self, table: Key) -> list[Any]:
        """As the option has left them so far."""
        if table.name not in self._changes:
            self._changes[table.name] = list(getattr(self._study, table.name) or ())
        rows: list[Any] = self._changes[table.name]
        return rows

    def _set(self, key: Key, value: Any) -> None:
        for replaced in self._study.replaces.get(key.name, ()):
            self._changes.setdefault(replaced, None)
        if key.row:
            rows = self._changes[key.name] = _given_rows("set", key, value)
            listed = some((row_in_words(key, row) for row in rows), _ROWS_SAID, "; ")
            self._said.append(f"{key.label} becomes: {listed}.")
            return
        now = getattr(self._study, key.name)
        if isinstance(now, Group) and isinstance(value, dict):
            self._changes[key.name] = dict(now) | value
        else:
            self._changes[key.name] = None if is_blank(value) else value
        self._said.append(f"{from_to(key, now, value)}.")

    def _remove(self, table: Key, given: Any) -> None:
        rows = self._rows(table)
        wanted = given if isinstance(given, list) else [given]
        places = dict(self._place("remove", table, one) for one in wanted)
        rows[:] = [row for i, row in enumerate(rows) if i not in places]
        self._said.append(f"Removes {some(places.values())} from {table.label}.")

    def _add(self, table: Key, given: Any) -> None:
        added, rows = _given_rows("add", table, given), self._rows(table)
        taken = set(map(matched, self._names(table)))
        for row in added:
            if (name := name_of(table, row)) and matched(name) in taken:
                raise MisfitError(
                    f"add: {table.name} has '{name}' already. Give the new row another name, or use"
                    " `change`."
                )
        rows += added
        listed = some((row_in_words(table, row) for row in added), _ROWS_SAID, "; ")
        self._said.append(f"Adds to {table.label}: {listed}.")

    def _change(self, table: Key, given: Any) -> None:
        assert table.row
        rows, columns, said = self._rows(table), keys(table.row), []
        name_column = roles(table.row).get("name", "name")
        for entry in given if isinstance(given, list) else [given]:
            if not (isinstance(entry, dict) and entry.keys() & {name_column, "row"}):
                raise InputError(
                    f"change: {table.name}: does not say which row. Write it like"
                    f' [{{ {name_column} = "...", ... }}], or give its number as `row`.'
                )
            new = dict(entry)
            if "row" in new and "row" not in columns:
                place, called = self._numbered("change", table, new.pop("row"))
            else:
                place, called = self._place("change", table, str(new.pop(name_column)))
            _check_columns("change", table, new)
            old = cells(rows[place])
            kept = {c: v for c, v in old.items() if c not in _displaced(table.row, new)}
            rows[place] = {c: v for c, v in (kept | new).items() if not is_blank(v)}
            moves = [from_to(columns[c], old.get(c), value) for c, value in new.items()]
            said.append(f"{called}: {', '.join(moves) or 'no change'}")
        self._said.append(f"{some(said, _ROWS_SAID, '; ')}.")

    def _scale(self, key: Key, given: Any) -> None:
        if key.row:
            self._scale_columns(key, given)
            return
        factor = _factor(key, key.name, given)
        now = self._changes.get(key.name, getattr(self._study, key.name))
        if not is_figure(now):
            raise MisfitError(f"scale: {key.name} has no figure to scale. Give it one with `set`.")
        self._changes[key.name], held = scaled(key, now, factor)
        self._said.append(f"{key.label} × {factor:g}.")
        if held:
            self._warnings.append(f"{key.label} {held}.")

    def _scale_columns(self, table: Key, given: Any) -> None:
        assert table.row
        if not isinstance(given, dict):
            if not table.row.main:
                raise InputError(
                    f"scale: {table.name}: names no column. Write it like {{ COLUMN = 0.8 }}."
                )
            given = {table.row.main: given}
        _check_columns("scale", table, given)
        # Rows that the option added or changed are still as they were typed.
        rows = self._changes[table.name] = [cells(row) for row in self._validated(table)]
        names = [name or f"row {i}" for i, name in enumerate(self._names(table), 1)]
        for name, value in given.items():
            column = keys(table.row)[name]
            factor = _factor(column, f"{table.name}.{name}", value)
            empty, held, why = [], [], ""
            for row, called in zip(rows, names, strict=True):
                if not is_figure(row.get(name)):
                    empty.append(called)
                    continue
                row[name], words = scaled(column, row[name], factor)
                if words:
                    held.append(called)
                    why = words
            if len(empty) == len(rows):
                filled = {c: None for row in rows for c, v in row.items() if is_figure(v)}
                raise MisfitError(
                    f"scale: no row of {table.name} has a figure for {name}. {nearest('', filled)}"
                )
            self._said.append(f"{column.label} × {factor:g} throughout {table.label}.")
            if held:
                self._warnings.append(f"{column.label} of {some(held)} {why}.")
            if empty and _is_left_out(table.row, name, given):
                self._warnings.append(
                    f"{column.label} is empty for {some(empty)}, so nothing was scaled there."
                )

    def _validated(self, table: Key) -> list[Any]:
        rows = self._rows(table)
        if all(isinstance(row, Row) for row in rows):
            return rows
        try:
            return list(getattr(varied(self._study, self._changes), table.name))
        except InputError as error:
            raise MisfitError(*error.problems) from None

    def _names(self, table: Key) -> list[str]:
        return [
            row_names(table, [row])[0] if isinstance(row, Row) else name_of(table, row)
            for row in self._rows(table)
        ]

    def _place(self, verb: str, table: Key, wanted: Any) -> tuple[int, str]:
        """A row's index and what to call it. A whole number that is no name counts rows from 1."""
        names = self._names(table)
        if isinstance(wanted, dict):
            wanted = name_of(table, wanted)
        found = [i for i, name in enumerate(names) if name and matched(name) == matched(wanted)]
        if len(found) == 1:
            return found[0], names[found[0]]
        if found:
            raise MisfitError(
                f"{verb}: {len(found)} rows of {table.name} are called '{wanted}'. Give each a name"
                " of its own."
            )
        if not any(names):
            return self._numbered(verb, table, wanted)
        raise MisfitError(
            f"{verb}: {table.name} has no row '{wanted}'. {nearest(str(wanted), names)}"
        )

    def _numbered(self, verb: str, table: Key, number: Any) -> tuple[int, str]:
        count = len(self._rows(table))
        if type(number) is not int or not 1 <= number <= count:
            raise MisfitError(
                f"{verb}: {table.name} has no row {number!r}. Give a row's number, from 1 to"
                f" {count:,}."
            )
        return number - 1, self._names(table)[number - 1] or f"row {number}"


def _check_storable(option: Option) -> None:
    try:
        text = json.dumps(kept_keys.plain(option), ensure_ascii=False, allow_nan=False)
    except (TypeError, ValueError):
        raise InputError(
            "holds something that a study file could not. Give finite numbers, texts and lists."
        ) from None
    if len(text) > _LONGEST:
        raise InputError("is too long to keep in the workbook. Make it a study of its own.")


def _given_rows(verb: str, table: Key, given: Any) -> list[dict[str, Any]]:
    """An option comes back with its workbook, and a workbook never names a file to read."""
    assert table.row
    if any(map(sources.names_file, given if isinstance(given, list) else [given])):
        raise InputError(
            f"{verb}: {table.name}: an option cannot read a file. Write its rows in the option, or"
            " make it a study of its own."
        )
    rows = reader.inline(given, table.row, table.name).rows
    for row in rows:
        if not isinstance(row, dict):
            raise InputError(
                f"{verb}: {table.name}: {row!r} is not a row. Write it like {{ COLUMN = ... }}."
            )
        _check_columns(verb, table, row)
    return list(rows)


def _check_columns(verb: str, table: Key, given: Mapping[str, Any]) -> None:
    assert table.row
    for name in given:
        if name not in keys(table.row):
            raise InputError(
                f"{verb}: {table.name} has no column '{name}'. {nearest(name, keys(table.row))}"
            )


def _factor(key: Key, place: str, given: Any) -> float:
    if not key.is_numeric:
        raise InputError(f"scale: {place} is not a figure. Give it a new value instead.")
    if not (is_figure(given) and 0 <= given < 1e100):
        raise InputError(f"scale: {place}: {given!r} is not a factor. Write it like 0.8.")
    return float(given)


def _displaced(row: type[Row], new: Mapping[str, Any]) -> set[str]:
    """The columns that state in another way what the new cells state, and must give way."""
    chosen = {c for way in row.one_of if not is_blank(new.get(way[0])) for c in way}
    if not chosen:
        return set()
    others = {column for way in row.one_of for column in way} - chosen
    return others | {column for column, needed in row.needs.items() if others & set(needed)}


def _is_left_out(row: type[Row], column: str, scaled_too: Mapping[str, Any]) -> bool:
    """Whether a row without this column states the same figure in a way that is not scaled."""
    ways = [way for way in row.one_of if column not in way]
    if len(ways) == len(row.one_of):
        return False
    return not any(other in scaled_too for way in ways for other in way)
