"""Method, Contents and the roles on Equations are derived from the declarations."""

import random
from itertools import product

import pytest

from sheetgen.sheet.block import THIS, Block
from sheetgen.sheet.book import BaseBook
from sheetgen.sheet.layout import About, Cover, Purpose
from sheetgen.sheet.parts import minus_log_complement, one_minus_exp, repeat, unless_empty
from sheetgen.sheet.phrasing import in_labels

A, B = Block("Rate", ""), Block("Time (h)", "")


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        (f"{A}*{B}", "Rate × Time (h)"),
        (unless_empty(A, f"N({A})-{THIS:above}"), "Rate − previous Risk"),
        (f"2*{unless_empty(A, f'{A}+1')}", "2 × (Rate + 1)"),
        (one_minus_exp(f"{A}*{B}"), "1 − EXP(−Rate × Time (h))"),
        (minus_log_complement(f"{A}"), "−LN(1 − Rate)"),
        (f"ROUND({A}/({B}*2),9)", "Rate / (Time (h) × 2)"),
        (f"ROUND({A},0)", "ROUND(Rate, 0)"),
        (f"IF({A}>=1,0,{A}^2)", "0 if Rate ≥ 1, else Rate^2"),
        (f"SUM({A:all})/SUMPRODUCT({A:all},{B:all})", "(sum of Rate) / sum of (Rate × Time (h))"),
        (f"INDEX({A:all},{B})*10", "Rate[Time (h)] × 10"),
        (f"AND({A}>1,OR({B}=0,{B}>2))", "Rate > 1 and (Time (h) = 0 or Time (h) > 2)"),
        (f"MAX(IF({A}>1,2,3),4)", "MAX((2 if Rate > 1, else 3), 4)"),
    ],
)
def test_a_formula_is_written_in_labels(formula, words):
    assert in_labels(formula, Block("Risk", ""), {A.serial: A, B.serial: B}) == words


FLAGS = [Block(letter, "") for letter in "abcd"]


def made_up_logic(draw, depth):
    """A formula, and the same in Python with every bracket."""
    if depth == 0 or draw.random() < 0.2:
        flag = draw.choice(FLAGS)
        return f"{flag}", flag.label
    name = draw.choice(["AND", "OR", "IF"])
    parts = [made_up_logic(draw, depth - 1) for _ in range(3 if name == "IF" else 2)]
    formulas, codes = zip(*parts, strict=True)
    code = "{1} if {0} else {2}".format(*codes) if name == "IF" else f" {name.lower()} ".join(codes)
    return f"{name}({','.join(formulas)})", f"({code})"


def test_nested_conditions_are_true_as_printed():
    """The printed words are read by the usual rules of precedence, which are Python's."""
    draw = random.Random(1)
    for _ in range(200):
        formula, code = made_up_logic(draw, 3)
        words = in_labels(formula, A, {flag.serial: flag for flag in FLAGS})
        for truths in product([False, True], repeat=4):
            flags = dict(zip("abcd", truths, strict=True))
            assert eval(words.replace(", else", " else"), flags) == eval(code, flags), words


def test_a_term_that_is_no_step_is_explained_once():
    book = BaseBook(Cover("test", "Test"), About("", "", (), ()))
    table = book.sheet("Work").table(3)
    share = table.column("Share", f"1/{table.index()}", "Of the whole.", routine=True)
    spare = table.column("Spare Double", f"{share}+2", "Kept back.", routine=True)
    double = table.column("Double", f"2*{share}", "Twice as much.")
    rest = table.column("Rest", f"{double}-{share}-{spare}", "What is left.")
    table.total("Total", rest, "Of all rows.", name="total")
    book.checks.equal("Sum", f"SUM({double:all})", f"2*SUM({share:all})")
    book.answer("Done")
    sheet = next(sheet for sheet in book.finish().sheets if sheet.name == "Method")
    assert next(block.values for block in sheet.blocks if block.label == "Meaning") == [
        "Twice as much.\nShare: Of the whole.",
        "What is left.",
        "Of all rows.",
    ]


def test_only_the_method_is_on_method_and_in_order():
    book = BaseBook(Cover("test", "Test"), About("", "", (), ()))
    table = book.sheet("Work").table(3)
    square = table.column("Square", "", "", source="Equation 2")
    double = table.column("Double", f"2*{table.index()}", "")
    copy = repeat(table, double)
    square.define(f"{copy}^2")
    total = table.total("Total", square, "", name="total")
    again = table.column("Again", f"{double}*{double}", "")
    book.checks.equal("Twice", f"SUM({again:all})", f"{total}")
    with book.presenting():
        points = table.column("Points", f"{square}/2", "", name="points")
        book.answer("Done")
    layout = book.finish()
    assert [layout.purposes[block] for block in (square, copy, again, points)] == [
        Purpose.METHOD,
        Purpose.LOOKUP,
        Purpose.CHECK,
        Purpose.PRESENTATION,
    ]
    sheet = next(sheet for sheet in layout.sheets if sheet.name == "Method")
    columns = {block.label: block for block in sheet.blocks}
    assert columns["Step"].values == [
        "Double = 2 × No.",
        "Square = Double^2",
        "Total = sum of Square",
    ]
    assert columns["Source"].values == ["", "Equation 2", ""]
    assert columns["Cell"].links == ["Work!C2", "Work!A2", "Work!A5"]
    assert [piece.formula for piece in layout.pieces if piece.block is columns["Example"]] == [
        "=Work!$C$2",
        "=Work!$A$2",
        "=Work!$A$5",
    ]
