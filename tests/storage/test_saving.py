"""Saving never leaves half a file."""

import os
import signal
import stat
import subprocess
import sys
from dataclasses import replace

import pytest

import hardy_gui
from hardy_gui.model.project import Project
from tests.cases import case, path_of
from tests.random_frames import random_doubtful, random_frame
from tests.textbook import textbook

posix = pytest.mark.skipif(os.name != "posix", reason="uses POSIX permissions, links and signals")


@pytest.mark.parametrize(
    "project",
    [Project(), *map(random_frame, range(25)), *map(random_doubtful, range(25)), *map(textbook, range(10))],
    ids=range(61),
)
def test_any_sketch_survives_the_round_trip_byte_for_byte(project, tmp_path):
    first, second = tmp_path / "first.hardy", tmp_path / "second.hardy"
    hardy_gui.save(project, first)
    assert hardy_gui.load(first) == project
    hardy_gui.save(hardy_gui.load(first), second)
    assert first.read_bytes() == second.read_bytes()


@posix
def test_permissions_and_links_are_kept(tmp_path):
    real, link = tmp_path / "real.hardy", tmp_path / "link.hardy"
    hardy_gui.save(case("gable"), real)
    real.chmod(0o640)
    link.symlink_to(real)
    hardy_gui.save(replace(case("gable"), title="New"), link)
    assert link.is_symlink() and stat.S_IMODE(real.stat().st_mode) == 0o640
    assert hardy_gui.load(real).title == "New"


@posix
@pytest.mark.parametrize(
    ("trouble", "status"),
    [
        # A limit on file size fails a write just as a full disk does; with its signal on, it kills.
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))", 3),
        (
            "signal.signal(signal.SIGXFSZ, signal.SIG_DFL); "
            "resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))",
            -25,
        ),
        ("os.chmod('old.hardy', 0o666); os.chmod('.', 0o555); os.geteuid() or os.setuid(65534)", 3),
    ],
    ids=["full disk", "killed in mid-save", "read-only folder"],
)
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, trouble, status):
    hardy_gui.save(case("gable"), tmp_path / "old.hardy")
    script = f"""
import os, resource, signal, sys, hardy_gui
project = hardy_gui.load(sys.argv[1])
os.chdir(sys.argv[2])
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
{trouble}
try:
    hardy_gui.save(project, "old.hardy")
except hardy_gui.HardyError as error:
    sys.exit(3 * error.message.startswith("Cannot write old.hardy"))
"""
    done = subprocess.run([sys.executable, "-c", script, str(path_of("two-storey")), str(tmp_path)])
    tmp_path.chmod(0o700)
    assert done.returncode == (status if status > 0 else -signal.SIGXFSZ)
    assert hardy_gui.load(tmp_path / "old.hardy") == case("gable")
    assert status < 0 or [path.name for path in tmp_path.iterdir()] == ["old.hardy"]
