"""Steps 2 to 7, the repair-slot model, with the Markov and beta-factor models beside it."""

from collections.abc import Callable
from typing import NamedTuple

from sheetgen.methods.form import Form
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.parts import ATANH_NOTE, TANH_NOTE, minus_log_complement, one_minus_exp
from sheetgen.study.quantities import HOURS_PER_YEAR

MTTF, MARKOV_MTTF = "MTTF, repair-slot model", "MTTF, Markov model"


class Figures(NamedTuple):
    mttr: Block
    yearly: Block
    slots: Block
    markov: Block
    beta: Block


class Model(NamedTuple):
    p_loop: Block
    total_rate: Block
    loops: Block
    common: Block
    year: Block

    def markov(self, mttr: Block) -> str:
        rate = self.total_rate
        return f"(3*{rate}+{self.year}/{mttr})/(2*{rate}^2)/{self.loops}/(1+{self.common})"

    def yearly(self, mttr: Block, add: Callable[..., Block]) -> tuple[Block, Block, Block]:
        """Steps 2 to 6, of which it returns 3, 4 and 6. `add` makes a cell or a column of each."""

        def step(number: int, name: str, label: str, formula: str, meaning: str) -> Block:
            source = f"Step {number}"
            meaning = f"{source}. {meaning}"
            return add(label, formula, meaning, name=name, source=source, show=Show.SMALL)

        slot = step(
            2,
            "p_slot",
            "P(loop fails in one slot)",
            f"{self.p_loop}*{mttr}/{self.year}",
            "The yearly probability, shared among slots of one MTTR.",
        )
        both = step(
            3,
            "p_both",
            "P(both fail in one slot)",
            f"{slot}^2",
            "The same as 1 less the three other outcomes.",
        )
        hazard = step(
            4,
            "",
            "Dual failures a year",
            f"{self.year}/{mttr}*{minus_log_complement(f'{both}')}",
            f"-LN of the chance that no slot has one. {ATANH_NOTE}",
        )
        dual = step(
            4,
            "p_dual",
            "P(a dual loop fails in a year)",
            one_minus_exp(f"{hazard}"),
            f"1-(1-P)^(slots a year). {TANH_NOTE}",
        )
        system = step(
            5,
            "p_system",
            "P(any dual loop fails in a year)",
            one_minus_exp(f"{self.loops}*{hazard}"),
            f"1-(1-P)^N. {TANH_NOTE}",
        )
        common = step(
            6,
            "p_system_common",
            "P(system fails in a year)",
            f"{system}*(1+{self.common})",
            "With an allowance for failures that are not independent.",
        )
        return both, dual, common


def write(form: Form, rates: Block, so_far: Block) -> tuple[Model, Figures]:
    book = form.book
    sheet = book.sheet("Steps", "The seven steps", "The repair-slot model, and two sounder ones.")
    mttr = form.quantity("mttr", sheet)
    total = sheet.scalar(
        "Loop failure rate",
        f"SUM({rates:all})",
        "The sum of the components' rates.",
        unit="per year",
    )
    sheet.heading("The repair-slot model")
    p_loop = sheet.scalar(
        "P(loop fails in a year)",
        f"{so_far:last}",
        "Step 1. The chance that any of its components fails.",
        name="p_loop",
        source="Step 1",
        decimals=9,
    )
    year = book.constant("hours_per_year", "Hours in a year", HOURS_PER_YEAR, "A year is 365 days.")
    model = Model(p_loop, total, form.scalar("loops"), form.scalar("common_mode"), year)
    both, dual, yearly = model.yearly(mttr, sheet.scalar)

    def mttf(label: str, formula: str, meaning: str, name: str, source: str = "") -> Block:
        return sheet.scalar(
            label, formula, meaning, name=name, source=source, unit="years", decimals=1
        )

    slots = mttf(MTTF, f"1/{yearly}", "Step 7. One over the yearly probability.", "mttf", "Step 7")
    sheet.heading("Sounder models")
    markov = mttf(
        MARKOV_MTTF, model.markov(mttr), "Counts every overlap of two outages.", "markov_mttf"
    )
    beta = mttf(
        "MTTF, beta-factor model",
        f"1/({model.loops}*({model.common}*{total}+2*((1-{model.common})*{total})^2*{mttr}/{year}))",
        "Takes the common mode figure for the share of failures that take both loops.",
        "beta_factor_mttf",
    )
    book.checks.none(
        "Some component can fail",
        f"({total}<=0)*1",
        "In Components, give at least one a rate above 0.",
    )
    book.checks.equal(
        "Step 4 agrees with its plain form",
        f"1-{dual}",
        f"(1-{both})^({year}/{mttr})",
        tolerance=1e-6,
    )
    return model, Figures(mttr, yearly, slots, markov, beta)
