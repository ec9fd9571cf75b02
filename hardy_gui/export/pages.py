"""A report on pages, for PDF and for the printer."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter

from hardy_gui.drawing.flow import Band, flow, paint_bands
from hardy_gui.drawing.scene import Face, font, text_width
from hardy_gui.drawing.theme import LIGHT, Theme
from hardy_gui.export.pictures import PIXELS_TO_MM, Drawable, contents, open_buffer, pdf_writer
from hardy_gui.model.project import Project
from hardy_gui.working.report import Block
from hardy_gui.working.table import Table

PAGE_SIZES = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
_MARGIN = 64  # pixels at 96 to the inch


@dataclass(frozen=True)
class Page:
    title: str
    bands: list[Band]
    number: int
    width: float
    height: float

    def paint(self, painter: QPainter, theme: Theme = LIGHT, *, opaque: bool = True) -> None:
        painter.setFont(font(Face(10)))
        painter.setPen(theme.colour("quiet"))
        painter.drawText(
            QPointF((self.width - text_width(str(self.number), Face(10))) / 2, self.height - _MARGIN / 2),
            str(self.number),
        )
        painter.translate(_MARGIN, _MARGIN)
        paint_bands(painter, theme, self.bands)


def pages(blocks: Iterable[Block], project: Project, table: Table | None, size: QPageSize) -> Iterator[Page]:
    millimetres = size.size(QPageSize.Unit.Millimeter)
    width, height = millimetres.width() / PIXELS_TO_MM, millimetres.height() / PIXELS_TO_MM
    bands = flow(blocks, project, table, width - 2 * _MARGIN)
    for number, filled in enumerate(paginated(bands, height - 2 * _MARGIN), 1):
        yield Page(project.title, filled, number, width, height)


def paginated(bands: Iterable[Band], room: float) -> Iterator[list[Band]]:
    """A heading stays with what follows it, and a table that runs on gets its header again."""
    page: list[Band] = []
    for band in bands:
        if page and _height([*page, band]) > room:
            cut = len(page)
            while cut > 0 and page[cut - 1].keeps_next:
                cut -= 1
            if not cut or _height([*page[cut:], band]) > 0.9 * room:
                cut = len(page)
            yield page[:cut]
            page = page[cut:]
            if (header := (page[0] if page else band).header) is not None:
                page.insert(0, header)
        page.append(band)
    yield page


def _height(bands: list[Band]) -> float:
    return sum(band.space_above + band.height for band in bands) - bands[0].space_above


def paint_pages(device: QPagedPaintDevice, sheets: Iterable[Drawable]) -> None:
    """Each at its natural size, or smaller if the paper needs it."""
    with QPainter(device) as painter:
        for number, sheet in enumerate(sheets):
            if number:
                device.newPage()
            zoom = min(
                device.logicalDpiX() / 96, device.width() / sheet.width, device.height() / sheet.height
            )
            painter.save()
            painter.translate((device.width() - zoom * sheet.width) / 2, 0)
            painter.scale(zoom, zoom)
            sheet.paint(painter)
            painter.restore()


def pdf_bytes(blocks: Iterable[Block], project: Project, table: Table | None, paper: str) -> bytes:
    buffer, size = open_buffer(), QPageSize(PAGE_SIZES[paper])
    paint_pages(pdf_writer(buffer, size, project.title), pages(blocks, project, table, size))
    return contents(buffer)
