"""Finds a table's header, and which column holds what."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sheetgen.errors import nearest
from sheetgen.study.model import Key, Row, keys
from sheetgen.study.numbers import tidy
from sheetgen.study.quantities import Rate, rate_unit, time_unit

_BRACKETS = re.compile(r"(.*?)\s*[(\[]\s*(?:in )?(.*?)\s*[)\]]\W*", re.DOTALL)
_WORDY = re.compile(r"[^\W\d_]")
MEASURES = re.compile(
    r"[kMGT]?(?:W|VA)(?:h|e|th)?|(?:k|kg|k?lbs?|t|m3|Nm3|MMBtu)(?:/|p)(?:h|hr|d|day|s)|p\.?u\.?",
    re.IGNORECASE,
)


def plain(text: object) -> str:
    """A header without its case, spacing and punctuation."""
    if isinstance(text, float) and text.is_integer():
        text = int(text)
    return re.sub(r"[\W_]+", "", tidy(str(text)).casefold())


def is_unit(text: str, key: Key) -> bool:
    """Whether a text is a unit that this key's values can be in."""
    if key.is_quantity:
        with suppress(ValueError):
            return bool(rate_unit(text) if issubclass(key.kind, Rate) else time_unit(text))
        return False
    if key.share:
        return text.casefold() in ("%", "pct", "percent")
    return key.kind is float and bool(MEASURES.fullmatch(text))


def split_unit(header: str, key: Key) -> tuple[str, str]:
    """ "MTBF (h)", "MTBF in hours" and "mtbf_h" each give the name and the unit."""
    header = " ".join(tidy(header).split())
    if found := _BRACKETS.fullmatch(header):
        return found[1], found[2]
    for gap in re.finditer(r"[ _,]+(?:in[ _])?|(?=[/%])|/ ?|(?<=[a-z])(?=[A-Z])", header):
        unit = header[gap.end() :].replace("_", " ")
        if gap.start() and is_unit(unit, key):
            return header[: gap.start()], unit
    if is_unit(header, key):
        return header, header
    # Elsewhere in the header: "Hours run", "MTBF (h) est", "MTBF-h", "% of time".
    bracketed = re.findall(r"[(\[]\s*(.*?)\s*[)\]]", header)
    words = [word for word in re.split(r"[ _-]+", header) if len(word) > 1 or word in "hd%"]
    for unit in (unit for unit in (*bracketed, *words) if is_unit(unit, key)):
        if unit in bracketed or key.kind is not float or key.share:
            return header.replace(unit, "", 1) if len(unit) > 1 else re.sub(
                rf"(?<![a-z]){unit}(?![a-z])", "", header
            ), unit
    return header, ""


@dataclass
class Match:
    """What one row of a file would mean as the header."""

    headers: list[Any]
    columns: dict[str, list[int]] = field(default_factory=dict)  # several are summed
    problems: list[str] = field(default_factory=list)


def match(headers: list[Any], row: type[Row], chosen: Mapping[str, list[str]]) -> Match:
    found = Match(headers)
    for name, wanted in chosen.items():
        places = [find(headers, header, f"`columns` ({name})", found) for header in wanted]
        if None not in places:
            found.columns[name] = [place for place in places if place is not None]
    # A way that `columns` names is the only way: the file may hold the others too.
    settled = any(column in chosen for way in row.one_of for column in way)
    unwanted = {c for way in row.one_of if settled and not set(way) & set(chosen) for c in way}
    # Exact names are matched first, so that no other key takes them as a synonym.
    for exact in (True, False):
        for key in keys(row).values():
            if key.name not in {*chosen, *unwanted, *found.columns}:
                _match_key(found, key, [key.name] if exact else key.also)
    for key in keys(row).values():
        if key.required and key.is_numeric and key.name not in {*chosen, *found.columns}:
            _match_last_word(found, key)
    for key in (key for key in keys(row).values() if key.kind is list and key.name not in chosen):
        _match_spread(found, key)
    for way in row.one_of:  # half of a way, such as an MTTR alone, is just another column
        whole = [w for w in row.one_of if set(w) <= set(found.columns)]
        if whole and way not in whole:
            for column in set(way).difference(chosen, *whole):
                found.columns.pop(column, None)

    missing = [
        k.name for k in keys(row).values() if k.required and k.name not in {*found.columns, *chosen}
    ]
    for ways in (row.one_of, row.enough):
        if ways and not any(set(way) <= {*found.columns, *chosen} for way in ways):
            missing.append(" or ".join(" with ".join(way) for way in ways))
    shown = ", ".join(f"'{header}'" for header in headers[:40] if header != "")
    found.problems += [
        f"has no column for {name}; its headers are {shown or 'missing'}. Rename one, or name it "
        f'in the study: columns = {{ {name.split()[0]} = "its header" }}.'
        for name in missing
    ]
    return found


def find(headers: Sequence[Any], wanted: str, asked_by: str, found: Match) -> int | None:
    """The column that a study names."""
    places = [i for i, header in enumerate(headers) if header == wanted]
    places = places or [i for i, h in enumerate(headers) if h != "" and plain(h) == plain(wanted)]
    if len(places) == 1:
        return places[0]
    found.problems.append(
        f"has {len(places)} columns headed '{wanted}', which {asked_by} names. Rename all but one."
        if places
        else f"has no column '{wanted}', which {asked_by} names. "
        + nearest(wanted, [str(header) for header in headers if header != ""])
    )
    return None


def _match_key(found: Match, key: Key, words: Sequence[str]) -> None:
    taken = {place for places in found.columns.values() for place in places}
    if not any(isinstance(header, str) and _WORDY.search(header) for header in found.headers):
        return
    ranks = {plain(word): rank for rank, word in reversed(list(enumerate(words)))}
    hits = sorted(
        (ranks[name], i)
        for i, header in enumerate(found.headers)
        if i not in taken
        and isinstance(header, str)
        and len(header) < 100
        and _WORDY.search(header)
        if (name := plain(split_unit(header, key)[0])) in ranks or (name := plain(header)) in ranks
    )
    if not hits:
        return
    found.columns[key.name] = [hits[0][1]]
    if key.kind is datetime and (pair := _date_and_time(found, [i for _, i in hits])):
        found.columns[key.name] = pair
        return
    # A name is only a label, so the best synonym will do. A figure must be the only candidate.
    if len(hits) > 1 and key.name != "name":
        rivals = " and ".join(f"'{found.headers[i]}'" for _, i in hits)
        found.problems.append(
            f"has several columns that could be {key.name}: {rivals}. Rename one, or choose in "
            f'the study: columns = {{ {key.name} = "{found.headers[hits[0][1]]}" }}.'
        )


def _match_spread(found: Match, key: Key) -> None:
    """A list may run on under empty headers, or stand under Input 1, Input 2 and so on."""
    stems = {plain(word) for word in (key.name, *key.also)}
    places = [i for i, h in enumerate(found.headers) if plain(h).rstrip("0123456789") in stems]
    while places and found.headers[places[-1] + 1 : places[-1] + 2] == [""]:
        places.append(places[-1] + 1)
    if places:
        found.columns[key.name] = places


def _date_and_time(found: Match, hits: list[int]) -> list[int]:
    """Two columns that make one moment: Start date with Start time, or Start with Time after it."""
    first, *others = sorted(hits, key=lambda i: plain(found.headers[i]).endswith("time"))
    after = [plain(header) for header in found.headers[first + 1 : first + 2]]
    second = (
        others[0] if len(others) == 1 else first + 1 if not others and after == ["time"] else first
    )
    names = [plain(found.headers[i]) for i in (first, second)]
    return [first, second] if names[1].endswith("time") and not names[0].endswith("time") else []


def _match_last_word(found: Match, key: Key) -> None:
    """ "Steam demand" is a demand, if nothing else is. "Load factor" is not a load."""
    taken = {place for places in found.columns.values() for place in places}
    words = {plain(word) for word in (key.name, *key.also) if len(word) > 4 or word == "load"}
    hits = [
        i
        for i, header in enumerate(found.headers)
        if i not in taken and isinstance(header, str) and 0 < len(header) < 40
        if not re.match("total|min|max|derated|reserve", header, re.IGNORECASE)
        if plain(re.split(r"[ _]", split_unit(header, key)[0])[-1]) in words
    ]
    if len(hits) == 1:
        found.columns[key.name] = hits
