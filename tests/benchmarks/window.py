"""Measurements in a real window. Each runs in a process of its own, and prints one line of JSON."""

import gc
import json
import math
import os
import resource
import sys
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from hardy_gui.model.edits.basics import move_joints
from hardy_gui.ui.application import start
from tests.benchmarks.frames import grid

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def opened(storeys, bays):
    _, window = start()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 768)
    window.docks.reset()
    QTest.qWaitForWindowExposed(window)
    window.document.open(grid(storeys, bays))
    wait_for_results(window)
    return window


def wait_for_results(window):
    while window.document.outcome.pending:
        QApplication.processEvents()
        time.sleep(0.002)
    QApplication.processEvents()


def until_painted(act):
    """Milliseconds from an event until every repaint that it asked for is done."""
    began = time.perf_counter()
    act()
    QApplication.processEvents()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - began)


def drag(storeys, bays, moves=150):
    window = opened(storeys, bays)
    canvas, document, handle = window.canvas, window.document, window.windowHandle()
    canvas.toggle_snap()
    pixel = canvas.view.pixel((6.0 * (bays // 2), 3.5 * (storeys // 2 + 1)))
    home = canvas.mapTo(window, QPoint(round(pixel.real), round(pixel.imag)))
    QTest.mousePress(handle, LEFT, PLAIN, home)
    times = []
    while len(times) < moves:
        turn, before = time.perf_counter() * 977, document.shown
        place = home + QPoint(round(24 * math.cos(turn)), round(14 * math.sin(turn)))
        took = until_painted(lambda place=place: QTest.mouseMove(handle, place))
        assert storeys > 10 or not document.outcome.pending, "the results must keep up at this size"
        if document.shown is not before:  # a move that changes nothing would flatter the figure
            times.append(took)
    began = time.perf_counter()
    QTest.mouseRelease(handle, LEFT, PLAIN, place)
    wait_for_results(window)
    followed = 1000 * (time.perf_counter() - began)
    bar = window.docks.working.view.horizontalScrollBar()
    scrolls = [until_painted(lambda k=k: bar.setValue(bar.maximum() * k // 100)) for k in range(1, 101)]
    return {
        "median": np.median(times),
        "p95": np.percentile(times, 95),
        "followed": followed,
        "scroll": np.percentile(scrolls, 95),
        "peak": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def edits(storeys, bays):
    """Megabytes in use after 200 edits and after 1,000 more, with the undo history cleared."""
    window, sizes = opened(storeys, bays), []
    document = window.document
    for count in (200, 1000):
        for k in range(count):
            joint = document.project.joints[-1]
            document.commit(
                move_joints(document.project, {joint.id: (6.0 * bays + 0.001 * (k + 1), joint.y)}), "Move"
            )
            QApplication.processEvents()
            if k % 100 == 99:
                document.history.clear()
        gc.collect()
        sizes.append(int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2**20)
    return sizes


if __name__ == "__main__":
    print(json.dumps({"drag": drag, "edits": edits}[sys.argv[1]](*map(int, sys.argv[2:]))), flush=True)
    os._exit(0)  # with no question about unsaved changes
