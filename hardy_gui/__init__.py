"""Moment distribution for beams and plane frames. Only the names exported here are public."""

from hardy_gui.analysis.solution import analyse
from hardy_gui.model.errors import HardyError
from hardy_gui.storage.files import load, save

__version__ = "0.1.0"
__all__ = ["HardyError", "__version__", "analyse", "load", "save"]
