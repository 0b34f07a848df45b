"""Sentences as formulas, and figures as they are said in them."""

import re
from collections.abc import Iterator, Sequence

from sheetgen.sheet.block import PLACEHOLDER, Block, Show, quoted
from sheetgen.sheet.sheet import Sheet

# A stand-in for one cell, and the column and row that hold it.
StandIns = dict[Block, tuple[Block, int]]
_CLAUSE = 210  # characters, by an estimate that takes each address for a long one


class Formula(str):
    """Marks a part of a sentence as a formula, not as words."""


def sentence(*parts: str | Block) -> str:
    """A formula that joins words and cells."""
    return "&".join(f"{p}" if isinstance(p, Block | Formula) else quoted(p) for p in parts)


def when(condition: str, *parts: str | Block, otherwise: str | Block = "") -> Formula:
    """A part of a sentence that is there only while a condition holds."""
    return Formula(f"IF({condition},{sentence(*parts)},{sentence(otherwise)})")


def runs(terms: Sequence[str]) -> Iterator[list[str]]:
    """Terms in runs that are short enough for one formula."""
    run: list[str] = []
    for term in terms:
        words = re.sub(r'"[^"]*"', '""', "&".join([*run, term]))
        if run and len(PLACEHOLDER.sub("x" * 20, words)) > _CLAUSE:
            yield run
            run = []
        run.append(term)
    yield run


class Wording:
    def __init__(self) -> None:
        self._figures: dict[Block, str] = {}
        self._phrases: dict[Block, str] = {}

    def figure(self, label: str, formula: str) -> Block:
        self._figures[stand_in := Block(label, "", show=Show.FLAG)] = formula
        return stand_in

    def phrase(self, label: str, formula: str) -> Block:
        self._phrases[stand_in := Block(label, "", show=Show.TEXT)] = formula
        return stand_in

    def share(self, label: str, formula: str, rare: str) -> Block:
        value = f"({formula})"
        least = f"MAX({value},1E-9)"
        odds = self.figure(f"{label}, one in", f"ROUND(1/{least},3+INT(LOG10({least})))")
        return self.phrase(
            label,
            when(
                f"AND({value}>0,{value}<1E-4)",
                when(f"{value}<1E-9", "less than "),
                rare.partition("{}")[0],
                odds,
                rare.partition("{}")[2],
                otherwise=Formula(self._percent(label, value)),
            ),
        )

    def _percent(self, label: str, value: str) -> str:
        figure = self.figure(f"{label} (%)", f"100*{value}")
        nearly = when(
            f"AND({value}>=0.9995,{value}<1)", "over ", Formula("FIXED(99.9,1)"), otherwise=figure
        )
        return f"{self.phrase(f'{label}, as a percentage', sentence(nearly, '%'))}"

    def joined(self, label: str, parts: Sequence[str | Block]) -> str:
        """A formula for a sentence. A long one is put together from clauses."""
        clauses = ["&".join(run) for run in runs([sentence(part) for part in parts])]
        if len(clauses) == 1:
            return clauses[0]
        return sentence(*(self.phrase(f"{label}, part {i}", c) for i, c in enumerate(clauses, 1)))

    def write(self, sheet: Sheet) -> StandIns:
        stand_ins = self._write_figures(sheet) if self._figures else {}
        if self._phrases:
            sheet.heading("Parts of the Summary's sentences")
        for block, formula in self._phrases.items():
            stand_ins[block] = sheet.scalar(block.label, formula, "Words.", show=Show.TEXT), 0
        return stand_ins

    def _write_figures(self, sheet: Sheet) -> StandIns:
        labels = [block.label for block in self._figures]
        table = sheet.table(len(labels), "Figures as the Summary words them")
        table.constants("Figure", labels, "Which figure is worded.")
        formulas = list(self._figures.values())
        value = table.column(
            "Value", "", "The figure in full.", first=formulas, labels=labels, show=Show.PLAIN
        )
        power = table.column(
            "Power of ten",
            f"IF(N({value})=0,0,INT(ROUND(LOG10(ABS({value})),9)))",
            "The place of the first significant digit.",
            show=Show.PLAIN,
        )
        zeros = "-".join(f"(ROUND({value},2-{power})=ROUND({value},{n}-{power}))" for n in (1, 0))
        places = table.column(
            "Decimals",
            f"IF(OR(N({value})=0,ABS({power})>11),0,MAX(0,2-{power}-{zeros}))",
            "Enough for three significant digits, less any zeros at the end.",
            show=Show.PLAIN,
        )
        text = table.column(
            "As text",
            f'IF(N({value})=0,{value}&"",IF(OR({power}<-7,{power}>11),'
            f'FIXED({value}/10^{power},2)&"E"&{power},'
            f"FIXED(IF({power}>5,ROUND({value},2-{power}),{value}),{places})))",
            "FIXED works in every language, which TEXT does not.",
            show=Show.FLAG,
        )
        return {block: (text, i) for i, block in enumerate(self._figures)}
