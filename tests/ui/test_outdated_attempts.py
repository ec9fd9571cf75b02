"""A change of the problem under a student's entries is announced, and loses none of them."""

import json
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

import hardy_gui
from hardy_gui.model import templates
from hardy_gui.model.attempt import Slot
from hardy_gui.model.edits.conversion import convert_units
from hardy_gui.model.edits.naming import rename_joint
from hardy_gui.model.edits.reshaping import change_length
from hardy_gui.model.style import Style
from hardy_gui.model.units import Units
from tests.ui.test_practice import fill_row, notes

BEAM = templates.continuous_beam(Units(), [6, 6], "fixed", "roller", 20)
EDITS = {
    "The structure has": lambda project: change_length(project, "BC", 5),
    "The loads have": lambda project: replace(project, loads=project.loads[:1]),
    "The units have": lambda project: convert_units(project, Units("kip", "ft")),
    "The style has": lambda project: replace(project, style=Style("plain")),
}


@pytest.fixture
def student(user):
    user.open(BEAM)
    user.key("F9")
    fill_row(user, "0", "4/7", "3/7", "1", "-60", "60", "-90", "0")
    assert "No mistake so far" in notes(user)
    return user


def edit(user, change):
    user.document.commit(change(user.project), "Edit")
    user.settle()


def marks(user):
    model = user.window.docks.practice.view.model()
    texts = [
        model.index(r, c).data() or "" for r in range(model.rowCount()) for c in range(model.columnCount())
    ]
    return "".join(text[-1] for text in texts if text.endswith(("✓", "≈", "✗")))


def follow(user, address):
    page = user.window.docks.practice.notes
    spots = (QPoint(x, y) for y in range(0, page.height(), 4) for x in range(0, page.width(), 12))
    user.press(page.viewport(), next(spot for spot in spots if page.anchorAt(spot) == address))


@pytest.mark.parametrize("notice", EDITS)
def test_the_notice_stands_in_for_crosses_until_undo(student, notice):
    typed = student.project.attempt.typed
    edit(student, EDITS[notice])
    assert f"{notice} changed since" in notes(student) and "mistake" not in notes(student)
    assert marks(student) == "" and student.project.attempt.typed == typed
    student.key("Ctrl+Z")
    assert "changed" not in notes(student) and marks(student) == "✓" * 8


def test_changing_back_takes_the_notice_away(student):
    edit(student, EDITS["The units have"])
    edit(student, lambda project: convert_units(project, Units()))
    assert marks(student) == "✓" * 8 and not student.project.attempt.worked_for


def test_the_ways_on(student):
    edit(student, EDITS["The structure has"])
    follow(student, "clear")
    assert student.project.attempt.entries == () and "changed" not in notes(student)
    student.key("Ctrl+Z")
    assert "has changed" in notes(student)
    student.key("F7")
    assert "✗" in marks(student) and "mistake" in notes(student) and "changed" not in notes(student)


def test_the_notice_is_saved_with_the_fields_of_format_1(student, tmp_path):
    student.key("F9")
    edit(student, EDITS["The loads have"])
    hardy_gui.save(student.project, path := tmp_path / "mine.hardy")
    saved = json.loads(path.read_text())
    assert saved["version"] == 1
    assert saved.keys() == {"format", "version", "title", "units", "joints", "members", "loads", "attempt"}
    assert all(cell.keys() == {"stage", "row", "column", "text"} for cell in saved["attempt"])
    student.open(hardy_gui.load(path))
    student.key("F9")
    assert "The loads have changed" in notes(student)


def test_edits_that_change_no_answer_bring_no_notice_even_beside_a_slip(student):
    fill_row(student, "", "5")
    before = marks(student)
    edit(student, lambda project: rename_joint(project, "B", "Q"))
    edit(student, lambda project: replace(project, title="Mine", style=Style(decimals=3)))
    edit(student, lambda p: replace(p, joints=tuple(replace(j, x=j.x + 0.1, y=2) for j in p.joints)))
    assert marks(student) == before and "One mistake" in notes(student)
    assert student.project.attempt.typed[Slot(0, "DF", "QA")] == "4/7"


def test_a_change_that_the_entries_outlive_is_not_blamed_for_a_later_slip(user):
    user.open(BEAM)
    user.key("F9")
    fill_row(user, "0", "4/7", "3/7", "1")
    edit(user, EDITS["The loads have"])
    assert marks(user) == "✓" * 4
    fill_row(user, "-90")
    assert "One mistake" in notes(user)


def test_entries_whose_cells_are_gone_are_kept_and_counted(student):
    edit(student, lambda p: replace(p, joints=p.joints[:2], members=p.members[:1], loads=p.loads[:1]))
    assert "The structure and loads have changed" in notes(student)
    follow(student, "keep")
    assert "4 cells that this table no longer has" in notes(student)
    assert len(student.project.attempt.typed) == 8


def test_switching_to_the_style_of_the_entries_outdates_nothing(user):
    user.open(BEAM)
    user.key("F9")
    fill_row(user, "", "", "", "", "60", "-60", "90", "0", "", "-17.14", "-5")
    follow(user, "style")
    assert "One mistake" in notes(user) and "changed" not in notes(user)
