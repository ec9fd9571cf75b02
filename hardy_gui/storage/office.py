"""Reading the parts of a file that a design office uses: cases, haunches, sections and influence lines."""

from dataclasses import replace

from hardy_gui.model.cases import EFFECTS, MOST_AXLES, MOST_CASES, Combination, Influence, LoadCase
from hardy_gui.model.errors import HardyError
from hardy_gui.model.project import Project
from hardy_gui.model.sections import HAUNCH_SHAPES, MATERIALS, SHAPES, Haunch, Section
from hardy_gui.model.units import FORCE, LENGTH, Units
from hardy_gui.storage.entry import Entry, quoted, suggestion

OFFICE_KEYS = ("cases", "combinations", "showing", "arrangement", "self_weight", "influence")


def _checked(entry: Entry, part: Haunch | Section) -> None:
    try:
        part.check()
    except HardyError as error:
        raise entry.error(error.message) from None


def read_haunch(member: Entry, key: str, units: Units) -> Haunch | None:
    if not member.has(key):
        return None
    entry = member.child(key, f'{member.place}, "{key}"').measuring(Haunch, units)
    entry.allow("length", "depth", "shape")
    haunch = Haunch(
        entry.number("length"), entry.number("depth"), entry.choice("shape", HAUNCH_SHAPES, "straight")
    )
    _checked(entry, haunch)
    return haunch


def read_section(member: Entry, units: Units) -> Section | None:
    if not member.has("section"):
        return None
    entry = member.child("section", f"{member.place}, section").measuring(Section, units)
    shape = entry.choice("shape", SHAPES)
    entry.allow("shape", "material", "E", "weight", "depth", *SHAPES[shape])
    material = entry.choice("material", MATERIALS) if entry.has("material") else ""
    modulus, weight = MATERIALS[material].in_units(units) if material else (None, 0.0)
    sizes = {key: entry.number(key) for key in ("depth", *SHAPES[shape])}
    section = Section(
        shape, entry.number("E", modulus), weight=entry.number("weight", weight), material=material, **sizes
    )
    _checked(entry, section)
    return section


def with_office_fields(project: Project, entry: Entry) -> Project:
    if len(entry.items("cases")) + len(entry.items("combinations")) > 2 * MOST_CASES:
        raise entry.error(f"it has more than {2 * MOST_CASES} cases and combinations. Delete some.")
    cases = tuple(_case(Entry(data, f"Case {n}")) for n, data in enumerate(entry.items("cases"), 1))
    names = [case.name for case in cases]
    combinations = tuple(
        _combination(Entry(data, f"Combination {n}"), names)
        for n, data in enumerate(entry.items("combinations"), 1)
    )
    every = names + [combination.name for combination in combinations]
    if repeated := next((name for k, name in enumerate(every) if name in every[:k]), None):
        raise entry.error(f"two cases or combinations are named {quoted(repeated)}. Rename one.")
    for number, load in enumerate(project.loads, 1):
        if load.case and load.case not in names:
            cure = suggestion(load.case, names) if names else 'List it under "cases".'
            raise HardyError(f"Load {number}: there is no case {quoted(load.case)}. {cure}")
    return replace(
        project,
        cases=cases,
        combinations=combinations,
        showing=entry.reference("showing", "case or combination", every) if entry.text("showing", "") else "",
        arrangement=entry.names("arrangement") if entry.has("arrangement") else None,
        self_weight=entry.flag("self_weight"),
        influence=_influence(
            entry.child("influence", "Influence line").measuring(Influence, project.units), project
        )
        if entry.has("influence")
        else None,
    )


def _case(entry: Entry) -> LoadCase:
    entry.allow("name", "patterned")
    return LoadCase(entry.name("name"), entry.flag("patterned"))


def _combination(entry: Entry, cases: list[str]) -> Combination:
    entry.allow("name", "factors")
    factors: dict[str, float] = {}
    for data in entry.items("factors"):
        term = Entry(data, f"{entry.place}, a factor")
        term.allow("case", "factor")
        if (case := term.reference("case", "case", cases)) in factors:
            raise term.error(f"case {quoted(case)} is given twice. Keep one.")
        factors[case] = term.number("factor")
    return Combination(entry.name("name"), tuple(factors.items()))


def _influence(entry: Entry, project: Project) -> Influence:
    entry.allow("effect", "of", "at", "run", "axles")
    run = entry.names("run")
    for name in run:
        if name not in project.member_index:
            raise entry.error(f"there is no member {quoted(name)}. {suggestion(name, project.member_index)}")
    if len(entry.items("axles")) > MOST_AXLES:
        raise entry.error(f"a train can have at most {MOST_AXLES} axles.")
    axles = []
    for number, data in enumerate(entry.items("axles"), 1):
        axle = Entry(data, f"Axle {number}").measuring({"load": FORCE, "behind": LENGTH}, project.units)
        axle.allow("load", "behind")
        axles.append((axle.number("load"), axle.number("behind", 0.0)))
    influence = Influence(entry.choice("effect", EFFECTS), "", entry.number("at", 0.0), run, tuple(axles))
    noun, known = (
        ("joint", project.joint_index) if influence.is_reaction else ("member", project.member_index)
    )
    return replace(influence, of=entry.reference("of", noun, known))
