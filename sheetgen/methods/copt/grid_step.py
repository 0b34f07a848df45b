"""The step of the rounded grid: one that divides every outage if that fits, or else the finest."""

from typing import NamedTuple

from sheetgen.author import THIS, Block, Book, Sheet, Show
from sheetgen.methods.copt.load import Load
from sheetgen.methods.copt.precision import (
    DIVISOR_DIGITS,
    SIGMAS_PAST_MEAN,
    SIGMAS_PAST_RESERVE,
    UNITS_PAST_RESERVE,
)
from sheetgen.methods.shared.capacity.outage_table import Fleet
from sheetgen.methods.shared.capacity.steps import DECIMALS

_Loss = tuple[str, Block, Block]  # a state's name, the capacity that it loses, and its probability


class OutageInSteps(NamedTuple):
    """A state of each unit in which some capacity is out."""

    state: str
    chance: Block
    steps: Block
    rest: Block  # the part of a step that is left over


class RoundedGrid(NamedTuple):
    sheet: Sheet
    rows: int
    installed: Block
    step: Block
    divisor: Block
    rounded: Block  # 1 or 0
    outages: list[OutageInSteps]
    mean: Block  # outage
    reserve: Block  # the smallest


def choose(book: Book, fleet: Fleet, installed: Block, load: Load, rows: int) -> RoundedGrid:
    assert fleet.down
    note = "The grid's step follows the inputs. So does the estimate of what rounding costs."
    sheet, table, unit = book.sheet("Rounding", "Rounding", note), fleet.table, installed.unit
    losses = [("down", fleet.capacity, fleet.down)]
    if fleet.derating:
        part, partly = fleet.derating
        lost = table.column(
            "Lost when derated",
            f"{fleet.capacity}-{part}",
            "The capacity that is out in the derated state.",
            routine=True,
            unit=unit,
            show=Show.PLAIN,
        )
        losses.append(("derated", lost, partly))
    largest = sheet.scalar(
        "Largest unit", f"MAX({fleet.capacity:all})", "Its capacity.", **fleet.capacity.copied()
    )
    mean, spread = _moments(sheet, fleet, losses)
    reserve = sheet.scalar(
        "Smallest reserve",
        f"{installed}-MAX(0,{load.net:all})",
        "Installed capacity less the highest demand.",
        unit=unit,
        routine=True,
    )
    reach = sheet.scalar(
        "Reach",
        f"MAX({mean}+{SIGMAS_PAST_MEAN}*{spread}+{largest},"
        f"MAX({mean},{reserve})+{SIGMAS_PAST_RESERVE}*{spread}+{UNITS_PAST_RESERVE}*{largest})",
        "The largest outage that the grid must hold.",
        unit=unit,
    )
    divisor = _divisor(sheet, fleet, losses, largest)
    singles = f'COUNTIF({fleet.capacity:all},">0")'
    step = sheet.scalar(
        "Grid step",
        f"IF(ROUND({divisor}*{rows - 2}/MIN({reach},{installed}),{DECIMALS})>=1,{divisor},"
        f"MIN({reach}/{rows - 2},{installed}/({rows - 2}-{singles})))",
        "The common divisor if its grid is long enough. Otherwise the finest step that is, where"
        " each unit may round up by one.",
        unit=unit,
    )
    outages = [_in_steps(fleet, loss, step) for loss in losses]
    rounded = sheet.scalar(
        "Rounded",
        f"({'+'.join(f'SUM({outage.rest:all})' for outage in outages)}>0)*1",
        "0 if the step divides every outage. Nothing is then interpolated.",
        name="Rounded",
        show=Show.PLAIN,
    )
    return RoundedGrid(sheet, rows, installed, step, divisor, rounded, outages, mean, reserve)


def _moments(sheet: Sheet, fleet: Fleet, losses: list[_Loss]) -> tuple[Block, Block]:
    unit = fleet.capacity.unit
    own = fleet.table.column(
        "Unit's mean outage",
        "+".join(f"{lost}*{chance}" for _, lost, chance in losses),
        "The capacity that is out on average.",
        unit=unit,
        routine=True,
    )
    variance = fleet.table.column(
        "Unit's variance",
        f"{fleet.up}*{own}^2+" + "+".join(f"{p}*({lost}-{own})^2" for _, lost, p in losses),
        "The variance of the capacity that is out.",
        routine=True,
    )
    mean = sheet.scalar("Mean outage", f"SUM({own:all})", "Summed over the units.", unit=unit)
    spread = sheet.scalar(
        "Standard deviation",
        f"SQRT(SUM({variance:all}))",
        "Of the system's outage. The units' variances add.",
        unit=unit,
    )
    return mean, spread


def _divisor(sheet: Sheet, fleet: Fleet, losses: list[_Loss], largest: Block) -> Block:
    last_digit = sheet.scalar(
        "Last digit",
        f"10^(INT(LOG10({largest}))-{DIVISOR_DIGITS - 1})",
        f"The common divisor is sought to {DIVISOR_DIGITS} digits of the largest unit.",
        show=Show.PLAIN,
        routine=True,
    )
    wholes = [f"ROUND(({p}>0)*{lost}/{last_digit},0)" for _, lost, p in losses]
    own = f"GCD({','.join(wholes)})" if fleet.derating else wholes[0]  # formualizer takes just two
    so_far = fleet.table.column(
        "Divisor so far",
        f"GCD({THIS:above},{own})",
        "The greatest common divisor of the outages down to this unit, in last digits.",
        first=[own],
        show=Show.PLAIN,
        routine=True,
    )
    total = sheet.scalar(
        "Sum of the outages",
        "+".join(f"SUMPRODUCT(({p:all}>0)*{lost:all})" for _, lost, p in losses),
        "Of those that can happen.",
        **largest.copied(),
    )
    trial = sheet.scalar(
        "Trial divisor",
        f"IF({so_far:last}=0,{largest},{total}/ROUND({total}/{so_far:last}/{last_digit},0))",
        "The outages' greatest common divisor, found from their leading digits.",
        **largest.copied(),
    )
    misfit = fleet.table.column(
        "Not divided",
        "+".join(
            f"({p}>0)*(ROUND({lost}/{trial},{DECIMALS})<>ROUND({lost}/{trial},0))"
            for _, lost, p in losses
        ),
        "1 if the trial divisor leaves a remainder of this unit's outage.",
        show=Show.PLAIN,
        routine=True,
    )
    return sheet.scalar(
        "Common divisor",
        f"IF(SUM({misfit:all})=0,{trial},0)",
        "The largest step that divides every outage that can happen, or 0 if none was found.",
        **largest.copied({"routine": False}),
    )


def _in_steps(fleet: Fleet, loss: _Loss, step: Block) -> OutageInSteps:
    state, lost, chance = loss
    exact = f"ROUND({lost}/{step},{DECIMALS})"
    steps = fleet.table.column(
        f"Steps {state}",
        f"INT({exact})",
        "The outage in whole steps.",
        show=Show.PLAIN,
        routine=state == "derated",
    )
    rest = fleet.table.column(
        f"Remainder {state}",
        f"IF(OR({chance}=0,{exact}={steps}),0,{lost}/{step}-{steps})",
        "The part of a step that is left over.",
        decimals=3,
        routine=state == "derated",
    )
    return OutageInSteps(state, chance, steps, rest)
