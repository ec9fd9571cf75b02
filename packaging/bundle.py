"""Build a copy of Hardy that needs no Python, in dist/, for the system that this runs on."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import launch

DIST = launch.ROOT / "dist"
PROGRAMS = {"win32": "Hardy/hardy-cli.exe", "darwin": "Hardy.app/Contents/MacOS/Hardy"}


def build() -> Path:
    launch.prepare_system_for_bundle()
    launch.prepare_environment(["bundle"])
    options: list[str | Path] = ["--noconfirm", "--clean", "--log-level", "WARN", "--distpath", DIST]
    options += ["--workpath", launch.ROOT / "build", launch.ROOT / "packaging" / "hardy.spec"]
    launch.say("Building the bundle. This takes a minute or two.")
    if not launch.run([launch.venv_python(), "-I", "-m", "PyInstaller", *options]):
        raise launch.SetupError("Could not build the bundle; PyInstaller says why above.")
    return DIST / PROGRAMS.get(sys.platform, "Hardy/hardy")


def check(program: Path) -> None:
    """Trimming can take too much, and only running the result shows it."""
    with tempfile.TemporaryDirectory() as folder:
        settings = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), folder)
        if sys.platform == "linux":
            settings["QT_QPA_PLATFORM"] = "offscreen"
        if status := subprocess.call([program, "--self-test"], cwd=folder, env=os.environ | settings):
            raise launch.SetupError(f"{program} was built, but its self-test ended with status {status}.")


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    try:
        program = build()
        check(program)
    except (launch.SetupError, OSError) as error:
        launch.say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130
    launch.say(f"Built {program}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
