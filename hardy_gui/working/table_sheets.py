"""The distribution table as sheets: one for each stage, and one that adds them up."""

from functools import partial

import numpy as np

from hardy_gui.analysis.algebra import Floats, largest
from hardy_gui.model.text import MINUS, fixed, short, subscript
from hardy_gui.model.units import FORCE, MOMENT
from hardy_gui.working.sheet import Line, Role, Sheet, number_line
from hardy_gui.working.table import FACTOR_DECIMALS, Stage, Table

_ROW_LABELS = {"FEM": "FEM", "release": "Release", "balance": "Balance", "carry-over": "Carry-over"}
# Beyond this many sways the equations are too long to read.
_MOST_EQUATIONS = 12


def convention(table: Table) -> str:
    return f"Moments in {table.project.units.label(MOMENT)}, {table.style.positive} positive."


def stage_sheet(table: Table, number: int) -> Sheet:
    stage, sign = table.stage(number), table.style.sign
    write = partial(fixed, decimals=stage.decimals)
    everywhere = np.arange(len(table.shown))
    lines = [number_line("DF", "DF", everywhere, table.factors[table.shown], _factor_text)]
    if stage.couples.any():
        lines.append(_couple_line(table, stage))
    for source, row in enumerate(stage.rows):
        label = _ROW_LABELS[row.kind]
        if row.joint is not None and row.kind == "balance":
            label += f" {table.project.joints[row.joint].id}"
        lines.append(number_line(label, row.kind, table.place[row.columns], sign * row.values, write, source))
    outcome = [_moment_line(table, "Sum", "sum", stage.total, stage.decimals)]
    return _sheet(
        table, stage.name, _stage_caption(table, number), lines, outcome, _prop_remarks(table, stage)
    )


def final_sheet(table: Table) -> Sheet:
    solution, decimals = table.solution, table.decimals
    lines = [_moment_line(table, table.stage_name(0), "stage", table.converged[:, 0], decimals, 0)]
    for number in range(1, table.sways + 1):
        factor = table.multipliers[number]
        label = f"{short(factor)} × sway {number}"
        lines.append(
            _moment_line(table, label, "stage", factor * table.converged[:, number], decimals, number)
        )
    ends = np.flatnonzero(table.shown < solution.end_moments.size)
    direct = table.style.sign * solution.checks.direct_moments.ravel()[table.shown[ends]]
    outcome = [
        _moment_line(table, "Final", "final", solution.column_moments, decimals),
        number_line("Direct check", "check", ends, direct, partial(fixed, decimals=decimals)),
    ]
    if table.sways:
        caption = "The props are not really there: add just enough of each sway to cancel their forces."
    else:
        caption, lines = "Nothing sways, so the distribution gives the final moments.", []
    return _sheet(table, "Final moments", caption, lines, outcome, correction_equations(table))


def correction_equations(table: Table) -> list[str]:
    if not 0 < table.sways <= _MOST_EQUATIONS:
        return []
    equations = []
    for sway, (held, *swayed) in enumerate(table.restraints):
        terms = "".join(
            f" {MINUS if force < 0 else '+'} {force_text(table, abs(force), k)} c{subscript(k)}"
            for k, force in enumerate(swayed, 1)
            if force
        )
        equations.append(f"Prop at {table.prop_name(sway)[0]}:  {force_text(table, held, 0)}{terms} = 0")
    answers = (f"c{subscript(k)} = {short(factor)}" for k, factor in enumerate(table.multipliers[1:], 1))
    return [*equations, ",  ".join(answers)]


def force_text(table: Table, force: float, stage: int) -> str:
    return fixed(force, table.decimals_for(largest(table.restraints[:, stage])))


def _sheet(
    table: Table, name: str, caption: str, lines: list[Line], outcome: list[Line], remarks: list[str]
) -> Sheet:
    return Sheet(
        name,
        f"{caption} {convention(table)}",
        ("Joint", "Member"),
        [column.joint for column in table.columns],
        [column.label for column in table.columns],
        lines + outcome,
        len(outcome),
        remarks,
    )


def _moment_line(
    table: Table, label: str, role: Role, moments: Floats, decimals: int, source: int = -1
) -> Line:
    values = table.style.sign * moments[table.shown]
    return number_line(label, role, np.arange(len(values)), values, partial(fixed, decimals=decimals), source)


def _factor_text(factor: float) -> str:
    return f"{factor:.0f}" if factor in (0, 1) else fixed(factor, FACTOR_DECIMALS)


def _couple_line(table: Table, stage: Stage) -> Line:
    """Each applied couple, over the first column of its joint. It is no part of that column's sum."""
    nodes, places = np.unique(table.graph.node[table.shown], return_index=True)
    loaded = stage.couples[nodes] != 0
    values = table.style.sign * stage.couples[nodes[loaded]]
    return number_line(
        "Joint couple", "couple", places[loaded], values, lambda v: f"({fixed(v, stage.decimals)})"
    )


def _stage_caption(table: Table, number: int) -> str:
    if not number:
        return (
            "The loads act while props hold the frame against sway." if table.sways else "No joint can sway."
        )
    joint, way = table.prop_name(number - 1)
    others = " while the other props hold" if table.sways > 1 else ""
    if not table.fixed_end_moments[:, number].any():
        return f"{joint} moves {way}{others}; only springs resist it."
    size = short(table.style.sway_moment)
    return f"{joint} moves {way}{others}, until the largest fixed-end moment is {size}."


def _prop_remarks(table: Table, stage: Stage) -> list[str]:
    unit = table.project.units.label(FORCE)
    return [
        f"Prop at {joint}:  {force_text(table, force, stage.number)} {unit}  ({way} positive)"
        for sway, force in enumerate(stage.restraints)
        for joint, way in [table.prop_name(sway)]
    ]
