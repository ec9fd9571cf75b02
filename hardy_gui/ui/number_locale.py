"""How the person at this machine writes numbers."""

from PySide6.QtCore import QLocale


def uses_decimal_comma() -> bool:
    return QLocale().decimalPoint() == ","
