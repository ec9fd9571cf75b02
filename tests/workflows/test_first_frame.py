"""The main job, from an empty canvas, by mouse and keys alone."""

import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PySide6.QtGui import QImage

import hardy_gui
from tests.cases import case, expected


def assert_solves_as(project, name):
    exact = [member["end_moments"] for member in expected(name)["members"].values()]
    np.testing.assert_allclose(hardy_gui.analyse(project).end_moments, exact, atol=1e-8 * np.abs(exact).max())


def test_draw_read_save_reopen_and_export(user, tmp_path):
    for corner in ((0, 0), (0, 5), (5, 5), (5, 0)):
        user.click(corner)
    user.key("Esc")
    assert "add a support" in user.window.status.verdict.text()
    user.key("S")
    user.click((0, 0))
    user.click((5, 0))
    user.key("P")
    user.click((1, 5))
    user.type("16")
    wanted = case("portal-off-centre-load")
    assert (user.project.joints, user.project.members, user.project.loads) == (
        wanted.joints,
        wanted.members,
        wanted.loads,
    )
    assert user.table()["FEM"]["BC"] == "−10.24"
    user.tab("Final moments")
    assert user.table()["Final"]["AB"] == "1.58"
    assert user.window.status.verdict.text().startswith("3 times indeterminate · 1 sway · equilibrium ✓")
    assert user.window.isWindowModified()

    user.answering(lambda: user.key("Ctrl+S"), user.naming(tmp_path / "portal"))
    assert user.window.windowTitle().startswith("portal.hardy")
    assert not user.window.isWindowModified()
    user.key("Ctrl+N")
    assert user.table() == {}
    user.answering(lambda: user.key("Ctrl+O"), user.naming(tmp_path / "portal.hardy"))
    user.tab("Final moments")
    assert user.table()["Final"]["AB"] == "1.58"

    for name in ("moment.png", "moment.svg"):
        user.answering(
            lambda: user.menu("File", "Export", "Bending moment"),
            lambda dialog: user.key("Return"),
            user.naming(tmp_path / name),
        )
    assert QImage(str(tmp_path / "moment.png")).width() > 1000
    assert {"1.58", "4.82", "8.20"} <= set(ET.parse(tmp_path / "moment.svg").getroot().itertext())


def test_a_loaded_portal_with_exact_dimensions_takes_at_most_15_actions(user):
    user.click((0, 0))
    for towards in ((0.1, 2), (3, 5.1), (4.9, 2)):
        user.move(towards)
        user.type("5")
    user.key("S")
    user.click((0, 0))
    user.click((5, 0))
    user.key("P")
    user.click((2, 5))
    user.type("16 @ 1")
    assert user.actions == 10
    assert_solves_as(user.project, "portal-off-centre-load")


def test_a_loaded_three_span_beam_takes_at_most_15_actions(user):
    user.click((0, 0))
    user.type("12", "12", "8")
    user.key("S")
    user.click((0, 0))
    user.click((32, 0))
    user.click((12, 0))
    user.click((24, 0))
    user.key("D")
    user.click((18, 0))
    user.type("20")
    user.key("P")
    user.click((28, 0))
    user.type("250")
    assert user.actions == 15
    assert_solves_as(user.project, "beam-three-span-fixed")


def test_three_spans_all_loaded_take_at_most_15_actions(user):
    user.click((0, 0))
    user.type("3", "3", "3")
    user.key("Ctrl+A", "S", "S", "S", "Return", "D", "Return")
    user.type("20")
    assert user.actions == 12
    assert hardy_gui.analyse(user.project).end_moments[0, 1] == pytest.approx(20 * 3**2 / 10)


def test_a_whole_frame_by_keyboard(user):
    user.type("0,0", "5<90")
    user.key("Right")
    user.type("5", "0;-5")
    user.key("Esc", "S", "N", "Return", "N", "N", "N", "Return", "P", "N", "N", "Return")
    user.type("16 @ 1")
    assert_solves_as(user.project, "portal-off-centre-load")
