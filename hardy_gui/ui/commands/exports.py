"""Exporting from the window."""

from PySide6.QtWidgets import QWidget

from hardy_gui.model.errors import HardyError
from hardy_gui.ui.commands.files import folder_of, stem_of
from hardy_gui.ui.dialogs.files import ask_path
from hardy_gui.ui.document import Document
from hardy_gui.ui.widgets import message_box
from hardy_gui.working.quantities import Kind


def export_picture(window: QWidget, document: Document, kind: Kind | None) -> None:
    """The structure itself where `kind` is None."""
    from hardy_gui.drawing.figures import diagram_figure, structure_figure
    from hardy_gui.export.pictures import save_picture

    try:
        outcome = document.outcome
        if kind is None:
            figure = structure_figure(document.project, (760, 520))
        elif outcome.solution is None:
            raise HardyError(outcome.excuse)
        else:
            figure = diagram_figure(outcome.solution, kind, (760, 520))
        start = folder_of(document) / f"{stem_of(document)}-{kind or 'structure'}"
        if path := ask_path(window, "Export", start, {"png": "PNG image", "svg": "SVG drawing"}, saving=True):
            save_picture(figure, path)
            document.announced.emit(f"Exported {path.name}.")
    except HardyError as error:
        message_box(window, "Cannot export", error.message).exec()
