"""Reading numbers as people type them: 2,5  22/12  200x10^6  12 mm  10'6". Nothing is ever evaluated."""

import math
import re
import unicodedata
from typing import NoReturn

from hardy_gui.model.errors import HardyError
from hardy_gui.model.text import tidy
from hardy_gui.model.units import (
    FORCE,
    INTENSITY,
    LENGTH,
    METRES,
    NEWTONS,
    NUMBER,
    STRESS,
    Dimension,
    Units,
)

# Products of several inputs must stay within the range of a float.
LARGEST, SMALLEST = 1e30, 1e-30
_LONGEST = 100

FORCE_SYNONYMS = {
    "newton": "N", "newtons": "N", "kilonewton": "kN", "kilonewtons": "kN", "meganewton": "MN",
    "meganewtons": "MN", "lbs": "lb", "lbf": "lb", "pound": "lb", "pounds": "lb", "kips": "kip", "k": "kip",
    "kg": "kgf", "t": "tf", "tonf": "tf", "tonne": "tf", "tonnes": "tf", "kp": "kgf",
}  # fmt: skip
LENGTH_SYNONYMS = {
    "metre": "m", "metres": "m", "meter": "m", "meters": "m", "millimetre": "mm", "millimetres": "mm",
    "millimeter": "mm", "millimeters": "mm", "centimetre": "cm", "centimetres": "cm", "centimeter": "cm",
    "centimeters": "cm", "inch": "in", "inches": "in", "foot": "ft", "feet": "ft",
}  # fmt: skip


def _unit_table() -> dict[str, tuple[float, Dimension]]:
    forces = {name.lower(): size for name, size in NEWTONS.items()}
    forces |= {word: NEWTONS[name] for word, name in FORCE_SYNONYMS.items()}
    lengths = METRES | {word: METRES[name] for word, name in LENGTH_SYNONYMS.items()}
    psi, plf = NEWTONS["lb"] / METRES["in"] ** 2, NEWTONS["lb"] / METRES["ft"]
    stresses = {"pa": 1.0, "kpa": 1e3, "mpa": 1e6, "gpa": 1e9, "psi": psi, "ksi": 1e3 * psi}
    groups = (
        (forces, FORCE),
        (lengths, LENGTH),
        (stresses, STRESS),
        ({"plf": plf, "klf": 1e3 * plf}, INTENSITY),
    )
    return {name: (size, dimension) for sizes, dimension in groups for name, size in sizes.items()}


_UNITS = _unit_table()
_RUN_TOGETHER = re.compile(r"(?<![a-z])(kn|mn|n|kips?|k|kgf?|tf?|lb[fs]?)(mm|cm|m|in|ft)(?![a-z])")
_SIGNS = str.maketrans({"−": "-", "–": "-", "‒": "-", "×": "*", "·": "*", "⋅": "*", "⁄": "/", "÷": "/",
    "′": "'", "’": "'", "″": '"', "”": '"', "“": '"', "‘": "'", "—": "-", "‐": "-", "∙": "*", "∕": "/",
    "٫": "."})  # fmt: skip
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_DIGITS = r"(?:[1-9]\d{0,2}(?: \d{3})+(?![\d/])(?:[.,]\d+)?|[\d.,]*\d\.?)"
_NUMBER = re.compile(rf"\s*([-+]?)\s*({_DIGITS})(?: (\d+)/(\d+)|e([-+]?\d+)|\s*\^\s*([-+]?\d+))?")
_UNIT = re.compile(r"\s*([*/.-]?)\s*([a-wyz]+)(?:(?:\^(-)|\^?)(\d))?")
_OPERATOR = re.compile(r"\s*([*x/])")
_FEET = re.compile(
    r"""([-+]?) ?([\d.,]+) ?(?:'|ft|feet|foot)[ -]*(\d[\d.,]*(?: \d+)?(?:/\d+)?) ?(?:"|in|inch|inches)?"""
)


def parse_number(text: str) -> float:
    return parse_quantity(text, NUMBER, Units())


def parse_quantity(text: str, dimension: Dimension, units: Units, bare: float = 1.0) -> float:
    """The value in `units`. A number with no unit is taken to be in them, times `bare`."""
    if len(text) > _LONGEST:
        raise HardyError("That is too long to be a number: type one such as 2.5.")
    typed, clean = " ".join(text.split()), _normalised(text)
    if not clean:
        raise HardyError("Type a number, such as 2.5.")
    if units.force not in ("kip", "lb") and re.search(r"(?<![a-z])k(?![a-z])(?!.*(ft|in|'))", clean):
        raise HardyError(f"In “{typed}”, k could mean kips or thousands: type the unit in full, or e3.")
    try:
        value, found = (dimension == LENGTH and _feet_and_inches(clean, typed)) or _product(clean, typed)
    except ZeroDivisionError:
        raise HardyError(f"“{typed}” divides by zero.") from None
    except OverflowError:
        value, found = math.inf, None
    if found is None:
        value *= bare
    elif found != dimension:
        wanted = f"a value in {units.label(dimension)}" if dimension != NUMBER else "a plain number"
        raise HardyError(f"“{typed}” has the wrong kind of unit: this needs {wanted}.")
    else:
        value /= units.size(dimension)
    return _within_limits(value, typed)


def is_quantity(text: str) -> bool:
    """Whether this has the form of one number, with any unit or none."""
    clean = re.sub(r"(?<=\d),(?=\d{3})", "", _normalised(text[:_LONGEST]))
    try:
        return len(text) <= _LONGEST and bool(_FEET.fullmatch(clean) or _product(clean, text))
    except (HardyError, ArithmeticError):
        return False


def unit_of(text: str) -> str:
    """The unit that is typed after a number, or nothing."""
    match = re.search(r"""(?<![a-z])(?!e[-+]?\d)[a-wyz'"].*""", _normalised(text[:_LONGEST]))
    return match[0] if match else ""


def _normalised(text: str) -> str:
    """One spelling for the digits, signs and spaces of every keyboard and word processor."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: "^" + m[0].translate(_RAISED), text)
    text = unicodedata.normalize("NFKC", re.sub("[¼-¾⅐-⅞]", r" \g<0>", text))
    text = "".join(str(unicodedata.decimal(c, c)) for c in text if unicodedata.category(c) != "Cf")
    text = " ".join(text.translate(_SIGNS).lower().split()).replace("''", '"').replace("**", "^")
    return re.sub(r"""(?<=\d)-(?=\d+/\d+ ?(?:"|in))""", " ", text.removeprefix("=").strip())


def _within_limits(value: float, typed: str) -> float:
    if not abs(value) <= LARGEST:
        raise HardyError(f"“{typed}” is too large: the limit is {LARGEST:g}.")
    return tidy(value) if abs(value) >= SMALLEST else 0.0


def parse_angle(text: str, *, radians: bool = False) -> float:
    """In degrees, or in radians if asked; `°`, `deg` or `rad` after the number overrules that."""
    unit = re.search(r"(?i)(°|º|deg(rees?)?|rad(ians?)?)\s*$", text)
    value = parse_number(text[: unit.start()] if unit else text)
    if not unit or unit[1].lower().startswith("rad") == radians:
        return value
    return _within_limits(math.radians(value) if radians else math.degrees(value), text)


def _feet_and_inches(clean: str, typed: str) -> tuple[float, Dimension] | None:
    if not (match := _FEET.fullmatch(clean)):
        return None
    inches = _product(match[3], typed)[0]
    if inches >= 12 or re.match(r"\d{3}", match[3]):
        raise HardyError(f"“{typed}” is not feet and inches below 12. If ' marks thousands, leave it out.")
    metres = _decimal(match[2], typed) * METRES["ft"] + inches * METRES["in"]
    return (-metres if match[1] == "-" else metres), LENGTH


def _product(clean: str, typed: str) -> tuple[float, Dimension | None]:
    """Numbers joined by × and /, each with a unit or none. With any unit, the value is in N and m."""
    clean = _RUN_TOGETHER.sub(r"\1*\2", clean.replace("'", " ft").replace('"', " in"))
    value, force, length, has_unit = 1.0, 0, 0, False
    position, exponent = 0, 1
    while match := _NUMBER.match(clean, position):
        value *= _value(match, typed) ** exponent
        position = match.end()
        while unit := _UNIT.match(clean, position):
            if unit[2] in ("ton", "tons"):
                raise HardyError(f"“{typed}” could be in metric, short or long tons: type tf or kip.")
            if unit[2] not in _UNITS:
                _unreadable(typed)
            size, dimension = _UNITS[unit[2]]
            # In "1/2 in" the unit belongs to the whole fraction, but in "10 kN / 2 m" to the divisor.
            power = (
                int(unit[4] or 1) * (-1 if unit[1] == "/" or unit[3] else 1) * (exponent if has_unit else 1)
            )
            value *= size**power
            force, length = force + power * dimension.force, length + power * dimension.length
            position, has_unit, exponent = unit.end(), True, exponent if has_unit else 1
        if position == len(clean):
            return value, Dimension(force, length) if has_unit else None
        if not (operator := _OPERATOR.match(clean, position)):
            break
        position, exponent = operator.end(), -1 if operator[1] == "/" else 1
    _unreadable(typed)


def _value(match: re.Match[str], typed: str) -> float:
    sign, digits, numerator, denominator, exponent, power = match.groups()
    value = _decimal(digits, typed)
    if numerator:
        value += float(numerator) / float(denominator)
    elif exponent:
        value *= 10.0 ** float(exponent)
    elif power:
        if digits.endswith(".10"):
            raise HardyError(
                f"“{typed}” could be a power of {digits} or of ten: type x10^ for a power of ten."
            )
        value **= float(power)
    return -value if sign == "-" else value


def _decimal(digits: str, typed: str) -> float:
    digits = digits.replace(" ", "") if " " not in digits else digits.replace(" ", "").replace(",", ".")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise HardyError(
            f"“{typed}” could mean {digits.replace(',', '')} or {digits.replace(',', '.')}: type which."
        )
    if re.fullmatch(r"\d*[.,]?\d*", digits) and digits.strip(".,"):
        return float(digits.replace(",", "."))
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}(\{group}\d{{3}})+(\{point}\d+)?", digits):
            return float(digits.replace(group, "").replace(point, "."))
    _unreadable(typed)


def _unreadable(typed: str) -> NoReturn:
    raise HardyError(f"“{typed}” cannot be read as a number: type one such as 2.5, 22/12, 2e4 or 12 mm.")
