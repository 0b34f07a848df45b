"""Native charts, bound to the cells."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series as Drawn
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
)

from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.chart import Chart, Kind, Series
from sheetgen.sheet.sheet import CHART_ROWS
from sheetgen.xlsx import theme
from sheetgen.xlsx.theme import Theme

Values = Mapping[Block, Sequence[Value]]


def draw(chart: Chart, values: Values, top: int, edge: int, colours: Theme) -> Any:
    """The chart, anchored to the empty rows that the sheet left for it."""
    lines = chart.kind is Kind.LINES
    drawn: Any = ScatterChart(scatterStyle="lineMarker") if lines else BarChart(gapWidth=40)
    for series in chart.series:
        for one in _each(series, chart, values, len(drawn.series), colours, as_line=lines):
            drawn.series.append(one)
    drawn.varyColors = drawn.roundedCorners = False
    drawn.title = _title(chart.title, 12, colours.ink)
    _axis(drawn.x_axis, chart.x_title or chart.x.heading, "b", _code(chart.x, values, lines))
    _axis(drawn.y_axis, chart.y_title, "l", _code(chart.series[0].values, values, True))
    drawn.y_axis.majorGridlines = ChartLines(_outline(theme.RULE))
    drawn.y_axis.scaling.min, drawn.y_axis.scaling.max = chart.y_range
    _stop_at_one(drawn.y_axis, [series.values for series in chart.series], values)
    if lines:
        _stop_at_one(drawn.x_axis, [chart.x], values)
    if chart.kind is Kind.BARS:
        drawn.type, drawn.x_axis.scaling.orientation = "bar", "maxMin"
        drawn.x_axis.axPos, drawn.y_axis.axPos, drawn.y_axis.crosses = "l", "b", "max"
    if chart.second:
        line: Any = LineChart(varyColors=False)
        line.series = list(
            _each(chart.second, chart, values, len(drawn.series), colours, as_line=True)
        )
        _axis(line.y_axis, chart.second.values.label, "r", "0%")
        line.y_axis.axId, line.y_axis.crossAx, line.y_axis.crosses = 200, 300, "max"
        line.x_axis.axId, line.x_axis.crossAx, line.x_axis.delete = 300, 200, True
        line.y_axis.scaling.min, line.y_axis.scaling.max = 0, 1
        drawn += line
    if len(drawn.series) > 1 or chart.second:
        drawn.legend.position, drawn.legend.overlay, drawn.legend.txPr = "b", False, _font(9)
    else:
        drawn.legend = None
    drawn.graphical_properties = _outline(theme.RULE)
    corners = AnchorMarker(col=0, row=top - 1), AnchorMarker(col=edge, row=top - 1 + CHART_ROWS)
    drawn.anchor = TwoCellAnchor("twoCell", *corners)
    return drawn


def _stop_at_one(axis: Any, blocks: list[Block], values: Values) -> None:
    """Left to itself, an axis of probabilities runs on to 120%."""
    top = max((v for block in blocks for v in values[block] if isinstance(v, float)), default=0)
    if top > 1 + 1e-9 or any(b.show not in (Show.PERCENT, Show.PROBABILITY) for b in blocks):
        return
    if top > 0.8 and axis.scaling.max is None:
        axis.scaling.max = 1


def _each(
    series: Series, chart: Chart, values: Values, start: int, colours: Theme, as_line: bool
) -> Iterator[Any]:
    """One drawn series for each column of the block."""
    block, area, along = series.values, series.values.area, series.x or chart.x
    for i in range(block.columns):
        column = Area(area.sheet, area.row, area.column + i, area.rows)
        y = NumDataSource(_numbers(column, values[block][i * area.rows : (i + 1) * area.rows]))
        if along.show is Show.TEXT:
            x = AxDataSource(strRef=_words(along.area, values[along]))
        else:
            x = AxDataSource(numRef=_numbers(along.area, values[along]))
        one: Any = XYSeries(xVal=x, yVal=y) if chart.kind is Kind.LINES else Drawn(cat=x, val=y)
        one.idx = one.order = start + i
        if isinstance(series.label, Block):
            label = _words(series.label.area.cell(i), values[series.label][i : i + 1])
            one.tx = SeriesLabel(strRef=label)
        else:
            one.tx = SeriesLabel(v=series.label or block.label)
        colour = colours.series[(start + i) % len(colours.series)]
        if as_line:
            dash: Any = "dash" if series.dashed else "solid"
            pen = LineProperties(
                w=15_875 if series.dashed else 22_225, solidFill=colour, prstDash=dash
            )
            one.spPr, one.marker, one.smooth = GraphicalProperties(ln=pen), Marker("none"), False
        else:
            one.spPr, one.invertIfNegative = GraphicalProperties(solidFill=colour), False
        yield one


# A chart keeps a copy of its points, which is what a preview draws.
def _numbers(area: Area, values: Sequence[Value]) -> NumRef:
    points = [NumVal(i, v=repr(v)) for i, v in enumerate(values) if isinstance(v, int | float)]
    return NumRef(area.absolute, NumData(ptCount=len(values), pt=points))


def _words(area: Area, values: Sequence[Value]) -> StrRef:
    points = [StrVal(i, str(value or "")) for i, value in enumerate(values)]
    return StrRef(area.absolute, StrData(len(values), points))


def _code(block: Block, values: Values, round_ticks: bool) -> str:
    """Ticks fall on round numbers. Categories need the digits that tell them apart."""
    numbers = [abs(value) for value in values[block] if isinstance(value, int | float)]
    top, spread = max(numbers, default=0), max(numbers, default=0) - min(numbers, default=0)
    percent = block.show is Show.PERCENT
    if 0 < top < 1e-4:
        return "0.0E+00"
    if round_ticks and not percent:
        return "#,##0" if top >= 1_000 else "General"
    if block.show is Show.PLAIN or not spread:
        return "0%" if percent else "General"
    step = spread * (100 if percent else 1) / (10 if round_ticks else len(numbers) * 2)
    decimals = min(6, max(0, -math.floor(math.log10(step))))
    return "#,##0" + ("." + "0" * decimals) * bool(decimals) + "%" * percent


def _outline(colour: str) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(w=9_525, solidFill=colour))


def _font(size: int) -> RichText:
    font = CharacterProperties(sz=size * 100, solidFill=theme.GREY)
    return RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=font), r=[])])


def _title(text: str, size: int, colour: str) -> Title:
    font = CharacterProperties(sz=size * 100, b=colour != theme.GREY, solidFill=colour)
    line = Paragraph(pPr=ParagraphProperties(defRPr=font), r=[RegularTextRun(font, text)])
    return Title(Text(rich=RichText(p=[line])), overlay=False)


def _axis(axis: Any, title: str, side: str, code: str) -> None:
    axis.title, axis.delete, axis.axPos = _title(title, 10, theme.GREY), False, side
    axis.number_format, axis.majorGridlines, axis.tickLblPos = code, None, "nextTo"
    axis.txPr, axis.spPr = _font(9), _outline(theme.INPUT_BOX)
    axis.majorTickMark, axis.minorTickMark = "out", "none"
