import pytest

import hardy_gui
from hardy_gui.cli import main
from tests.cases import case


@pytest.fixture
def export(qapp, tmp_path):
    def run(source, name, *options, status=0):
        path = tmp_path / "project.hardy"
        hardy_gui.save(case(source) if isinstance(source, str) else source, path)
        assert main(["export", str(path), *options, "-o", str(tmp_path / name)]) == status
        return tmp_path / name

    return run
