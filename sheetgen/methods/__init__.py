"""The methods. Each is a folder with inputs.py, reference.py, builder.py and example.toml."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sheetgen.errors import InputError, nearest

if TYPE_CHECKING:
    from sheetgen.results import Results
    from sheetgen.sheet.layout import Layout
    from sheetgen.study.model import Study


@dataclass(frozen=True)
class Method:
    """Its modules are imported at their first use, so that listing the methods is instant."""

    name: str
    summary: str

    def _module(self, module: str) -> Any:
        return import_module(f"{__name__}.{self.name.replace('-', '_')}.{module}")

    @property
    def example(self) -> Path:
        return Path(__file__).parent / self.name.replace("-", "_") / "example.toml"

    @property
    def inputs(self) -> "type[Study]":
        model: type[Study] = self._module("inputs").Inputs
        return model

    def calculate(self, study: "Study") -> "Results":
        results: Results = self._module("reference").calculate(study)
        return results

    def expected(self, study: "Study") -> "Results":
        """What the workbook must give: `calculate`, unless its layout is an approximation."""
        reference = self._module("reference")
        results: Results = getattr(reference, "expected", reference.calculate)(study)
        return results

    def lay_out(self, study: "Study") -> "Layout":
        layout: Layout = self._module("builder").build(study).finish()
        return layout


METHODS = {
    method.name: method
    for method in (
        Method("copt", "Capacity outage table: the chance and size of a shortfall against demand"),
        Method("pmf", "PMF series: the chance of missing a goal over a period, from history"),
        Method("failure-finding", "How often to test protective devices for hidden failures"),
        Method("poisson", "The chance of one or more events, from a rate and an exposure"),
        Method("fault-tree", "Exact top-event probability of a fault tree, with importances"),
        Method("dual-loop", "Mean time to failure of redundant control loops, against repair time"),
        Method("replacement", "When to replace a wearing part, under an uncertain failure rate"),
        Method("weibull", "Shape, scale and MTBF from the ages of failed and surviving items"),
        Method("safety-function", "PFD and SIL of voted sensors, logic and valves, by IEC 61508-6"),
    )
}


def find(name: object) -> Method:
    if not isinstance(name, str) or name.strip().casefold() not in METHODS:
        raise InputError(f"there is no method '{name}'. {nearest(str(name), METHODS)}")
    return METHODS[name.strip().casefold()]
