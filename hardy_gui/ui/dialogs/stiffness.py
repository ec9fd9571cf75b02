"""Asking for a real EI, as E and I in their customary units or as their product."""

from PySide6.QtWidgets import QWidget

from hardy_gui.model.errors import HardyError
from hardy_gui.model.quantities import parse_quantity
from hardy_gui.model.text import short, tidy
from hardy_gui.model.units import RIGIDITY, SECOND_MOMENT, STRESS, Dimension, Units
from hardy_gui.ui.dialogs.form import FormDialog
from hardy_gui.ui.widgets import Words


class StiffnessDialog(FormDialog):
    def __init__(self, parent: QWidget, units: Units, reason: str) -> None:
        super().__init__(parent, "Bending stiffness")
        self.rigidity, self._units, imperial = 0.0, units, units.length in ("in", "ft")
        self.form.addRow(Words(reason))
        self.modulus = self.add_entry("E", "29000" if imperial else "200")
        self.modulus_unit = self.add_choice(
            "Unit of E", ["GPa", "MPa", "ksi", "psi"], "ksi" if imperial else "GPa"
        )
        self.second_moment = self.add_entry("I", placeholder="such as 500" if imperial else "such as 80x10^6")
        self.second_moment_unit = self.add_choice(
            "Unit of I", ["mm⁴", "cm⁴", "m⁴", "in⁴"], "in⁴" if imperial else "mm⁴"
        )
        self.product = self.add_entry(f"or EI, {units.label(RIGIDITY)}")
        self.second_moment.setFocus()
        self.setMinimumWidth(380)

    def read(self) -> None:
        if self.product.text().strip() and (self.product.hasFocus() or not self.second_moment.text().strip()):
            self.second_moment.clear()
            self.rigidity = parse_quantity(self.product.text(), RIGIDITY, self._units)
        else:
            self.product.clear()
            modulus = self._quantity(self.modulus.text(), self.modulus_unit.currentText(), STRESS)
            section = self._quantity(
                self.second_moment.text(), self.second_moment_unit.currentText(), SECOND_MOMENT
            )
            self.rigidity = tidy(modulus * section) if modulus > 0 else 0.0
            self.product.setPlaceholderText(short(self.rigidity, 6))
        if self.rigidity <= 0:
            raise HardyError("The stiffness must be greater than zero.")

    def _quantity(self, text: str, unit: str, dimension: Dimension) -> float:
        return parse_quantity(
            text, dimension, self._units, bare=parse_quantity(f"1 {unit}", dimension, self._units)
        )


def ask_stiffness(parent: QWidget, units: Units, reason: str) -> float | None:
    dialog = StiffnessDialog(parent, units, reason)
    return dialog.rigidity if dialog.run() else None
