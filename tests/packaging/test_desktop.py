"""The desktop installer, run for real in a temporary home."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TOOLS = ("update-mime-database", "update-desktop-database", "desktop-file-validate", "xdg-mime", "gio")

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not all(map(shutil.which, TOOLS)), reason=f"needs {', '.join(TOOLS)}"
)


def run(home, *command):
    settings = {"HOME": str(home), "PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8"}
    return subprocess.run(command, cwd=home, env=settings, capture_output=True, text=True, timeout=60)


def install(home, *args):
    return run(home, "sh", ROOT / "packaging/linux/install.sh", *args)


def stand_in(folder):
    folder.mkdir()
    program = folder / "hardy"
    program.write_text('#!/bin/sh\nprintf %s "$1" > "$HOME/part" && mv "$HOME/part" "$HOME/opened"\n')
    program.chmod(0o755)
    return program


@pytest.mark.parametrize("folder", ["plain", "my é $HOME \"a\" `b` \\ & 'c'"])
def test_opening_a_project_starts_the_program(tmp_path, folder):
    assert install(tmp_path, stand_in(tmp_path / folder).relative_to(tmp_path)).returncode == 0
    checked = run(tmp_path, "desktop-file-validate", ".local/share/applications/hardy.desktop")
    assert (checked.returncode, checked.stdout) == (0, "")
    project = shutil.copy(ROOT / "resources/examples/02-portal.hardy", tmp_path / "my portal.hardy")
    assert run(tmp_path, "gio", "open", project).returncode == 0
    opened, deadline = tmp_path / "opened", time.monotonic() + 20
    while not opened.exists() and time.monotonic() < deadline:
        time.sleep(0.02)
    assert opened.read_text() == str(project)


def test_removal_leaves_only_what_belongs_to_others(tmp_path):
    choices = tmp_path / ".config/mimeapps.list"
    choices.parent.mkdir()
    choices.write_text("[Default Applications]\ntext/plain=editor.desktop\n")
    install(tmp_path, stand_in(tmp_path / "bin"))
    assert "hardy.desktop" in choices.read_text()
    assert install(tmp_path, "--remove").returncode == 0
    assert choices.read_text().split("\n", 1)[1].strip() == "text/plain=editor.desktop"
    assert not list((tmp_path / ".local").rglob("*hardy*"))


@pytest.mark.parametrize("argument", ["absent", "100%/hardy", "--unknown"])
def test_what_cannot_work_is_refused_before_anything_is_written(tmp_path, argument):
    stand_in(tmp_path / "100%")
    result = install(tmp_path, argument)
    assert (result.returncode, bool(result.stderr)) == (1, True)
    assert not (tmp_path / ".local").exists()
