"""Reads the coherent fault trees of the Open-PSA Model Exchange Format."""

import math
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from sheetgen import limits
from sheetgen.errors import InputError
from sheetgen.tables import files

_CONTAINERS = ("opsa-mef", "open-psa", "define-fault-tree", "model-data", "define-component")
_REMARKS = ("label", "attributes")
_EVENTS = ("event", "gate", "basic-event", "house-event")
_RATES = {"hours-1": "per hour", "years-1": "per year", "fit": "FIT"}
_DEEPEST = 100

Rows = list[dict[str, Any]]


def read(path: Path) -> tuple[Rows, Rows]:
    """The events and the gates, as a study would give them."""
    try:
        root = fromstring(files.read_bytes(path, limits.STUDY_BYTES))
    except DefusedXmlException:
        raise InputError(
            f"{path}: declares XML entities, which are not read. Remove its DOCTYPE."
        ) from None
    except (ParseError, ValueError, LookupError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path}: is not valid XML: {error}. Mend it there.") from None
    model = _Model(path, root)
    if not model.gates:
        raise InputError(f"{path}: defines no gate. Is it an Open-PSA fault tree?")
    return model.events, model.gates


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _name(element: Element) -> str:
    """A name without its path. Two things of one name are refused, so the path tells nothing."""
    return element.get("name", "").rpartition(".")[2]


class _Model:
    def __init__(self, path: Path, root: Element) -> None:
        self.path = path
        self.events: Rows = []
        self.gates: Rows = []
        self.parameters: dict[str, Element] = {}
        for element in (e for e in root.iter() if _tag(e) == "define-parameter"):
            if self.parameters.setdefault(_name(element), element) is not element:
                raise InputError(
                    f"{path}: the parameter '{_name(element)}' is defined twice. Private scopes are"
                    " not supported; rename one."
                )
        pending = [root]
        while pending:
            element = pending.pop()
            tag, name = _tag(element), _name(element)
            if tag in _CONTAINERS:
                pending += reversed(element)
            elif tag == "define-gate":
                self._gate(name, self._content(element), 0)
            elif tag in ("define-basic-event", "define-house-event"):
                self.events.append({"name": name} | self._likelihood(self._content(element), name))
            elif tag not in (*_REMARKS, "define-parameter"):
                raise self._unsupported(element, name or "the model")

    def _unsupported(self, element: Element, owner: str) -> InputError:
        return InputError(
            f"{self.path}: <{_tag(element)}> in '{owner}' is not supported. Use and, or and atleast"
            " gates, with float, exponential or constant events."
        )

    def _content(self, definition: Element) -> Element:
        content = [child for child in definition if _tag(child) not in _REMARKS]
        if len(content) != 1:
            raise InputError(
                f"{self.path}: '{definition.get('name')}' must hold one formula or value, and holds"
                f" {len(content)}."
            )
        return content[0]

    def _gate(self, name: str, formula: Element, depth: int) -> None:
        tag = _tag(formula)
        if tag not in ("and", "or", "atleast", *_EVENTS):
            raise self._unsupported(formula, name)
        if depth > _DEEPEST:
            raise InputError(
                f"{self.path}: '{name[:40]}' nests over {_DEEPEST} formulas. Give the inner ones"
                " gates of their own."
            )
        inputs = []
        for number, child in enumerate([formula] if tag in _EVENTS else formula, 1):
            inputs.append(_name(child) if _tag(child) in _EVENTS else f"{name}.{number}")
            if _tag(child) not in _EVENTS:
                self._gate(inputs[-1], child, depth + 1)
        k = {"k": formula.get("min", "missing")} if tag == "atleast" else {}
        self.gates.append(
            {"name": name, "type": "or" if tag in _EVENTS else tag, "inputs": inputs} | k
        )

    def _resolved(self, expression: Element, owner: str) -> tuple[Element, str]:
        """The expression behind any parameters, and the unit that they state."""
        unit = ""
        for _ in range(_DEEPEST):
            if _tag(expression) != "parameter":
                return expression, unit
            if (definition := self.parameters.get(_name(expression))) is None:
                break
            unit = unit or expression.get("unit") or definition.get("unit", "")
            expression = self._content(definition)
        raise InputError(
            f"{self.path}: the parameter '{expression.get('name')}' of '{owner}' has no value."
            " Define it."
        )

    def _number(self, expression: Element, owner: str) -> tuple[float, str]:
        expression, unit = self._resolved(expression, owner)
        if _tag(expression) not in ("float", "int"):
            raise self._unsupported(expression, owner)
        try:
            number = float(expression.get("value", ""))
        except ValueError:
            raise InputError(
                f"{self.path}: '{expression.get('value')}' in '{owner}' is not a number."
                " Correct it."
            ) from None
        if not 0 <= number < math.inf:
            raise InputError(
                f"{self.path}: {number:g} in '{owner}' must be a finite number, at least 0."
            )
        return number, unit

    def _likelihood(self, expression: Element, owner: str) -> dict[str, Any]:
        expression = self._resolved(expression, owner)[0]
        if _tag(expression) in ("constant", "bool") and expression.get("value") in (
            "true",
            "false",
        ):
            return {"probability": int(expression.get("value") == "true")}
        if _tag(expression) != "exponential" or len(expression) != 2:
            if (probability := self._number(expression, owner)[0]) > 1:
                raise InputError(
                    f"{self.path}: the probability {probability:g} of '{owner}' is above 1."
                    " Correct it."
                )
            return {"probability": probability}
        rate, rate_unit = self._number(expression[0], owner)
        if _tag(self._resolved(expression[1], owner)[0]) in ("system-mission-time", "mission-time"):
            # The format's own unit of time is the hour.
            unit = rate_unit or expression[1].get("unit", "hours") + "-1"
            return {"rate": f"{rate!r} {_RATES.get(unit, unit)}"}
        time, time_unit = self._number(expression[1], owner)
        hours = {"": 1, "hours": 1, "years": 8_760, "hours-1": 1, "years-1": 1 / 8_760, "fit": 1e-9}
        if unknown := {rate_unit, time_unit} - hours.keys():
            raise InputError(
                f"{self.path}: '{owner}' has the unit '{unknown.pop()}', which is no rate or time."
                " Correct it."
            )
        return {"probability": -math.expm1(-rate * hours[rate_unit] * time * hours[time_unit])}
