"""Cases, envelopes, influence lines and axial shortening, as sheets."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hardy_gui.analysis.algebra import Floats, largest
from hardy_gui.analysis.solution import Solution
from hardy_gui.model.errors import HardyError
from hardy_gui.model.text import decimals_for, fixed, short
from hardy_gui.model.units import FORCE, LENGTH, MOMENT, NUMBER
from hardy_gui.working.formula import bracketed, summed
from hardy_gui.working.problem_sheets import combination_text, loading_name, text_sheet
from hardy_gui.working.result_sheets import writer
from hardy_gui.working.sheet import Sheet, number_line

if TYPE_CHECKING:
    from hardy_gui.analysis.envelopes import Enveloped
    from hardy_gui.analysis.influence import InfluenceLine

_KINDS: "tuple[Enveloped, ...]" = ("moment", "shear")
_ORDINATES = 10
_REACTIONS = {"fx": "horizontal reaction", "fy": "vertical reaction", "reaction moment": "reaction moment"}


class Extreme(NamedTuple):
    value: float
    at: float
    loaded: tuple[str, ...] | None  # the spans that carry patterned load


def study_sheets(solution: Solution) -> dict[str, Callable[[], Sheet]]:
    """By name, those that the project asks for."""
    if not solution.project.has_studies:
        return {}
    studies = solution.studies
    wanted = {
        "Cases": (solution.project.cases, _cases),
        "Envelope": (studies.has_envelope, _envelope),
        "Reaction envelope": (studies.has_envelope, _reaction_envelope),
        "Influence": (studies.influence, _influence),
        "Shortening": (studies.shortening, _shortening),
    }
    return {name: partial(make, solution) for name, (present, make) in wanted.items() if present}


def _end_moment_sheet(
    solution: Solution, name: str, caption: str, rows: dict[str, Solution | Floats], remarks: list[str]
) -> Sheet:
    project = solution.project
    moments = {
        label: project.style.sign * (row.end_moments if isinstance(row, Solution) else row).ravel()
        for label, row in rows.items()
    }
    write, places = writer(solution, largest(*moments.values())), np.arange(solution.end_moments.size)
    ends = [(m.id, near + m.far(near)) for m in project.members for near in (m.start, m.end)]
    caption += f" End moments in {project.units.label(MOMENT)}, {project.style.positive} positive."
    lines = [number_line(label, "data", places, values, write) for label, values in moments.items()]
    return Sheet(
        name,
        caption,
        ("Member", "End"),
        [end[0] for end in ends],
        [end[1] for end in ends],
        lines,
        remarks=remarks,
    )


def _cases(solution: Solution) -> Sheet:
    cases = solution.studies.cases
    rows: dict[str, Solution | Floats] = {
        name: case for name, case in cases.items() if isinstance(case, Solution)
    }
    remarks = [
        f"{c.name} = {combination_text(c)}"
        for c in solution.project.combinations
        if c.name.replace(" ", "") != combination_text(c).replace(" ", "")
    ]
    remarks += [f"{name}: {case.message}" for name, case in cases.items() if isinstance(case, HardyError)]
    caption = "Each case is a further column of the same distribution, with every span loaded."
    return _end_moment_sheet(solution, "Cases", caption, rows or {"": solution}, remarks)


def _shortening(solution: Solution) -> Sheet:
    shortening = solution.studies.shortening
    assert shortening is not None
    rows: dict[str, Solution | Floats] = {
        "Length kept": solution,
        "With shortening": shortening.end_moments,
        "Change": shortening.end_moments - solution.end_moments,
    }
    caption = "Moment distribution keeps every member's length; a direct solution with the areas does not."
    return _end_moment_sheet(
        solution, "Shortening", caption, rows, [solution.studies.shortening_note(shortening).message]
    )


def envelope_extremes(solution: Solution) -> "dict[tuple[Enveloped, int], list[Extreme]]":
    """For each kind and sign, one for each member."""
    studies = solution.studies
    found: dict[tuple[Enveloped, int], list[Extreme]] = {}
    for kind in _KINDS:
        for sign, edge in zip((1, -1), studies.bounds(kind) or (), strict=True):
            found[kind, sign] = []
            for member, at, value in zip(*(part.tolist() for part in edge.extremes(sign)), strict=True):
                # At a jump, the arrangement is that of the side where the extreme is.
                side = min(
                    (at, at - 1e-9 * solution.frame.length[member]),
                    key=lambda x: abs(edge.value(member, x) - value),
                )
                loaded = studies.patterns.governing(kind, member, side, sign) if studies.patterns else None
                found[kind, sign].append(Extreme(value, at, loaded))
    return found


def _spans(loaded: tuple[str, ...] | None) -> str:
    return "" if loaded is None else ", ".join(loaded) or "none"


def _envelope(solution: Solution) -> Sheet:
    project, extremes = solution.project, envelope_extremes(solution)
    groups, headers, rows = [], ["Member"], [[member.id] for member in project.members]
    for (kind, sign), found in extremes.items():
        write, unit = (
            writer(solution, max(abs(e.value) for e in found)),
            project.units.label(MOMENT if kind == "moment" else FORCE),
        )
        names = [unit, f"at, {project.units.length}", "loaded"][: 2 + bool(solution.studies.patterns)]
        groups += [f"{'Greatest' if sign > 0 else 'Least'} {kind}"] * len(names)
        headers += names
        for row, extreme in zip(rows, found, strict=True):
            row += [write(extreme.value), fixed(extreme.at, 2), _spans(extreme.loaded)][: len(names)]
    caption = f"{_enveloped(solution, 'section')} Signs are as in the table of members."
    return replace(text_sheet("Envelope", caption, headers, rows), groups=groups)


def _enveloped(solution: Solution, place: str) -> str:
    caption = f"Loading: {loading_name(replace(solution.project, arrangement=None))}."
    if solution.studies.patterns:
        caption += " Each span is solved alone, and loaded wherever it makes things worse."
    return (
        caption + f" The train is added, at its worst for each {place}." * solution.studies.has_train_envelope
    )


def _reaction_envelope(solution: Solution) -> Sheet:
    project, patterns, reactions = (
        solution.project,
        solution.studies.patterns,
        solution.studies.reaction_bounds,
    )
    assert reactions is not None
    write, rows = writer(solution, largest(*reactions)), []
    for j, joint in enumerate(project.joints):
        for k, name in enumerate(("fx", "fy", "M")):
            flip = int(project.style.sign) if k == 2 else 1
            bounds = [flip * side[j, k] for side in reactions][::flip]
            if any(bounds):
                row = [joint.id, f"{name}, {project.units.label(MOMENT if k == 2 else FORCE)}"]
                for sign, value in zip((1, -1), bounds, strict=True):
                    row.append(write(value))
                    row += [_spans(patterns.governing_reaction(j, k, sign * flip))] if patterns else []
                rows.append(row)
    loaded = ["loaded"] * bool(patterns)
    caption = f"{_enveloped(solution, 'reaction')} Right, up and {project.style.positive} are positive."
    return text_sheet(
        "Reaction envelope", caption, ("Joint", "Reaction", "Greatest", *loaded, "Least", *loaded), rows
    )


def influence_sign(line: "InfluenceLine") -> float:
    """From the signs of files to those on show, which do not depend on how a member was drawn."""
    question, project = line.question, line.solutions[0].project
    if question.effect == "moment":
        dx, dy = project.axis(project.member(question.of))
        return 1.0 if (dx if abs(dx) > 1e-6 else dy) > 0 else -1.0
    return project.style.sign if question.effect == "reaction moment" else 1.0


def influence_title(line: "InfluenceLine") -> str:
    question, project = line.question, line.solutions[0].project
    unit = project.units.label(LENGTH if "moment" in question.effect else NUMBER)
    if question.is_reaction:
        subject = f"the {_REACTIONS[question.effect]} at {question.of}"
    else:
        start = project.member(question.of).start
        subject = (
            f"{question.effect} in {question.of} at {short(question.at)} {project.units.length} from {start}"
        )
    return f"Influence line for {subject}" + f", in {unit}" * bool(unit)


def ordinates(line: "InfluenceLine") -> Iterator[tuple[str, float, float, float]]:
    """At each member's tenth points, just inside it: member, place, distance along the run, value."""
    for k, name in enumerate(line.question.run):
        begin, end = line.starts[k : k + 2].tolist()
        for distance in np.linspace(begin, end, _ORDINATES + 1).tolist():
            at = end - distance if line.backwards[k] else distance - begin
            yield (
                name,
                at,
                distance,
                line.line.value(0, distance - 2e-9 * line.starts[-1] * (distance == end)),
            )


def _influence(solution: Solution) -> Sheet:
    line, units = solution.studies.influence, solution.project.units
    assert line is not None
    sign, decimals = influence_sign(line), decimals_for(line.line.peak) + 1
    values = np.array([row[3] for row in ordinates(line)]).reshape(-1, _ORDINATES + 1) * sign
    places, write = np.arange(_ORDINATES + 1), partial(fixed, decimals=decimals)
    lines = [
        number_line(name, "data", places, row, write)
        for name, row in zip(line.question.run, values, strict=True)
    ]
    remarks = []
    for name, way in (("Greatest", 1), ("Least", -1)) if line.question.axles else ():
        worst, unit = (
            line.worst(int(way * sign)),
            units.label(MOMENT if "moment" in line.question.effect else FORCE),
        )
        on_run = line.axles_on_run(worst)
        terms = summed(
            [
                f"{short(load)} × {bracketed(write(sign * ordinate))}"
                for (load, _), ordinate in zip(on_run, line.ordinates_under(worst), strict=True)
            ]
        )
        where = ", ".join(fixed(place, 2) for _, place in on_run)
        total = writer(solution, abs(worst.value))(sign * worst.value)
        remarks.append(
            f"{name} under the train: {terms} = {total} {unit}, "
            f"with axles at {where} {units.length} along the run."
        )
    caption = (
        f"{influence_title(line)}, under a unit load downwards at each tenth of each member along the run."
    )
    headers = [short(k / _ORDINATES) for k in places]
    return Sheet(
        "Influence",
        caption,
        ("", "Member"),
        ["Share of the way along"] * len(headers),
        headers,
        lines,
        remarks=remarks,
    )
