"""A firm's logo, at the top right of the Summary."""

import io

from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.worksheet.worksheet import Worksheet

from sheetgen.xlsx.fit import Fit

HEIGHT, WIDTH = 56, 190  # pixels, at most
_PIXEL = 9_525  # in a drawing's own unit
_PIXELS_A_CHARACTER, _POINTS_A_PIXEL = 7, 0.75


def add(page: Worksheet, picture: bytes, fit: Fit) -> None:
    """The title's row grows by the logo's height, so that the title is set under it."""
    image = Image(io.BytesIO(picture))
    scale = min(HEIGHT / image.height, WIDTH / image.width)
    width, height = (max(1, round(side * scale)) for side in (image.width, image.height))
    column, room = fit.edge + 1, 0.0
    while room < width + 6 and column > 1:
        column -= 1
        room += fit.widths[column] * _PIXELS_A_CHARACTER
    corner = AnchorMarker(column - 1, max(0, int(room) - width - 6) * _PIXEL, 0, 2 * _PIXEL)
    image.anchor = OneCellAnchor(corner, XDRPositiveSize2D(width * _PIXEL, height * _PIXEL))
    page.add_image(image)
    fit.headroom[1] = (height + 4) * _POINTS_A_PIXEL
