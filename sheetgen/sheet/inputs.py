"""The Inputs sheet, and the checks that guard what is typed into it."""

from sheetgen.sheet.address import Area
from sheetgen.sheet.block import Block, Role, Show, Style
from sheetgen.sheet.checks import REBUILD, Checks, Stage
from sheetgen.sheet.entries import Reading
from sheetgen.sheet.rule import literal
from sheetgen.sheet.sheet import Sheet, Tab, titled

LONG_TABLE = 45  # rows: a longer table gets a sheet of its own, where its header can be frozen
_WATCHED_ROWS = 20_000  # for stale results, which is done each time the Summary is drawn
_HOW = (
    "Type in the boxed cells; empty boxed rows are spare. Keep calculation on Automatic (Formulas,"
    " Calculation Options), or the figures and checks stay as they were until you press F9."
)
_COPY = "A copy, taken by position so that rows may be inserted, cut or sorted. Do not type here."
_FORM = (
    "Type or paste your own figures over the example rows, and clear any that are left. Leave a"
    " column empty if it does not apply. Then read the Summary."
)


class Inputs:
    def __init__(self, checks: Checks) -> None:
        self._checks = checks
        self._scalars: list[Block] = []
        self._minor: list[Block] = []
        self._settings: list[Block] = []
        self._readings: list[Reading] = []
        self._roomy: list[Reading] = []
        self.guide: list[str] = []  # how to fill in this method's form
        self.staleness: list[str] = []  # conditions that hold while results await recalculation

    def scalar(self, block: Block, required: bool, minor: bool = False) -> Block:
        """A minor input is listed after the others."""
        (self._minor if minor else self._scalars).append(block)
        if block.rule:
            fault = f"1-({block.rule.test(f'{block}')})"
            self._checks.none(
                f"Input: {block.label}",
                fault if required else f'IF({block}="",0,{fault})',
                f"On Inputs, {block.label} must be {block.rule}{'' if required else ', or empty'}.",
                Stage.SINGLE_INPUTS,
            )
        return block

    def setting(self, block: Block) -> Block:
        """A choice that shaped the workbook, so that typing over it cannot take effect."""
        self._settings.append(block)
        value = block.values[0]
        assert value is not None
        self._checks.none(
            f"Setting: {block.label}",
            f"({block}<>{literal(value)})*1",
            f"{block.label} is fixed at {value}. Put that back, or {REBUILD}.",
            Stage.SINGLE_INPUTS,
        )
        return block

    def table(self, title: str, note: str, rows: int, roomy: bool = False) -> Reading:
        """The top of Inputs says how much is left of a roomy table."""
        reading = Reading(title, note, rows, self._checks)
        self._readings.append(reading)
        self._roomy += [reading] * roomy
        return reading

    @property
    def is_form(self) -> bool:
        return bool(self._roomy)

    def typed(self, copy: Block) -> Block:
        return next(r.typed[copy] for r in self._readings if copy in r.typed)

    def is_copy(self, block: Block) -> bool:
        return any(block in reading.typed for reading in self._readings)

    def write(self, lookups: Sheet) -> tuple[list[Sheet], list[Sheet]]:
        """Returns the sheets to type in, and those that hold the copies of long tables."""
        self._main = main = Sheet(
            "Inputs", "Everything that is yours to change.", Tab.INPUT, print_whole=True
        ).title("Inputs", _HOW)
        for words in [_FORM, *self.guide] if self.is_form else self.guide:
            main.write(words)
        for reading in self._roomy:
            label, meaning = f"Room in {reading.title}", "How many rows are left."
            main.scalar(label, reading.room_left(), meaning, style=Style.ROOM, show=Show.TEXT)
        main.parts += self._scalars + self._minor
        if self._settings:
            main.heading("Fixed when the workbook was built")
        main.parts += self._settings
        self._guard_places(lookups)
        sheets, copies = [main], []
        for reading in sorted(self._readings, key=lambda one: one.table.rows > LONG_TABLE):
            title, home, copy = reading.title, main, lookups
            main.heading(title)
            if reading.table.rows > LONG_TABLE:
                main.link(f"Go to the sheet '{title}'.", title)
                about = f"The table {title}, to type or paste into."
                sheets.append(home := Sheet(title, about, Tab.INPUT, print_whole=True).title(title))
                copies.append(copy := titled(f"{title[:23]} as read", _COPY))
            else:
                lookups.heading(f"{title} as read")
                lookups.note(_COPY)
            home.note(reading.note)
            home.parts.append(reading.table)
            copy.parts.append(reading.copy)
            lookups.heading(f"The shape of {title}")
            lookups.parts.append(reading.shape)
            self._watch(reading)
        return sheets, copies

    def place_frames(self) -> None:
        """Once the sheet is placed: the frames run between the empty rows round the inputs."""
        rows = [block.area.row for block in self._singles]
        for column, frame in enumerate(self._main.frames, 1):
            frame.place(Area(self._main.name, min(rows) - 1, column, max(rows) - min(rows) + 3))

    @property
    def _singles(self) -> list[Block]:
        return self._scalars + self._minor + self._settings

    def _guard_places(self, lookups: Sheet) -> None:
        """A cell that is cut takes its name along, so each is held against what its label has."""
        if not (singles := self._singles):
            return
        if len({block.label.casefold() for block in singles}) < len(singles):
            raise ValueError("two inputs have the same label")
        meaning = "A column of the single inputs, with a cell at each end."
        labels, values, units = self._main.frames = [
            Block(f"Frame of the {what}", meaning, down=True, role=Role.FRAME, name=name)
            for what, name in (
                ("labels", "InputLabels"),
                ("values", "InputValues"),
                ("units", "InputUnits"),
            )
        ]
        cells = [(block, block, values) for block in singles]
        cells += [(block, block.beside, units) for block in singles if block.beside]
        table = lookups.table(len(cells), "Single inputs, each beside its label")
        label = table.constants("Input", [block.label for block, _, _ in cells], "Its label.")
        used = table.column(
            "In use",
            "",
            "The cell that the formulas read.",
            first=[f'IF({cell}="","",{cell})' for _, cell, _ in cells],
            labels=[cell.label for _, cell, _ in cells],
            name="InputsInUse",
            show=Show.FLAG,
        )
        moved = table.column(
            "Moved",
            "",
            "1 unless that is what stands beside the label.",
            first=[
                f"({_text(f'INDEX({frame:all},MATCH({label},{labels:all},0))')}<>{_text(f'{used}')})*1"
                for _, _, frame in cells
            ],
            show=Show.PLAIN,
        )
        self._checks.none(
            "Each input is beside its label",
            f"SUM({moved:all})",
            "On Inputs, a figure was cut and pasted elsewhere, or its label was changed. Undo that,"
            " or cut the figure and paste it back. Then type over it.",
            Stage.PLACES,
        )
        self.staleness += [
            f'{cell.name}&""<>INDEX({used.name},{i})&""' for i, (_, cell, _) in enumerate(cells, 1)
        ]

    def _watch(self, reading: Reading) -> None:
        """A conditional format is worked out even when formulas are not, so it sees an old copy."""
        for copy, typed in reading.typed.items():
            frame = reading.table.frames[typed].name
            rows = f"MIN({min(copy.rows, _WATCHED_ROWS)},ROWS({frame})-2)"
            now, read = f"OFFSET({frame},1,0,{rows})", f"OFFSET({copy.name},0,0,{rows})"
            self.staleness.append(f'SUMPRODUCT(({now}&""<>{read}&"")*1)>0')


def _text(cell: str) -> str:
    """An error value that was typed in is no move, and has its own check."""
    return f'IFERROR({cell}&"","error")'
