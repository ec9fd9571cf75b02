"""From a project to the text of its file: one joint, member or load a line, defaults left out."""

import json
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from hardy_gui.model.attempt import FINAL, Slot
from hardy_gui.model.cases import Combination
from hardy_gui.model.project import LOAD_TYPES, Joint, Load, Member, Project
from hardy_gui.storage.reader import VERSION

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_TYPE_NAMES = {kind: name for name, kind in LOAD_TYPES.items()}


def to_text(project: Project) -> str:
    head: dict[str, Any] = {"format": "hardy", "version": VERSION, "title": project.title}
    head["units"] = {"force": project.units.force, "length": project.units.length}
    if project.EI is not None:
        head["EI"] = _plain(project.EI)
    if style := _given(project.style):
        head["style"] = style
    if project.attempt is not None and project.attempt.active:
        head["practising"] = True
    office = {"self_weight": project.self_weight, "showing": project.showing}
    head |= {key: value for key, value in office.items() if value}
    if project.arrangement is not None:
        head["arrangement"] = project.arrangement
    if (influence := project.influence) is not None:
        axles = [{"load": _plain(load), "behind": _plain(behind)} for load, behind in influence.axles]
        head["influence"] = _given(influence) | ({"axles": axles} if axles else {})
    lines = [f'  "{key}": {_json(value)}' for key, value in head.items()]
    lists = {
        "joints": list(map(_joint, project.joints)),
        "members": list(map(_member, project.members)),
        "loads": list(map(_load, project.loads)),
    }
    if project.cases:
        lists["cases"] = list(map(_given, project.cases))
    if project.combinations:
        lists["combinations"] = list(map(_combination, project.combinations))
    if project.attempt is not None and project.attempt.entries:
        lists["attempt"] = [_cell(slot, text) for slot, text in project.attempt.entries]
    for key, entries in lists.items():
        body = ",\n".join(f"    {_json(entry)}" for entry in entries)
        lines.append(f'  "{key}": [\n{body}\n  ]' if body else f'  "{key}": []')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _plain(value: object) -> object:
    """Write 4.0 as 4, as a person would."""
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def _given(item: "DataclassInstance") -> dict[str, Any]:
    return {
        field.name.rstrip("_"): _plain(value)
        for field in fields(item)
        if (value := getattr(item, field.name)) != field.default
    }


def _joint(joint: Joint) -> dict[str, Any]:
    entry = _given(joint)
    if springs := {key: entry.pop(key) for key in ("kx", "ky", "kr") if key in entry}:
        entry["springs"] = springs
    return entry


def _member(member: Member) -> dict[str, Any]:
    entry = _given(member)
    if member.id == member.start + member.end:
        del entry["id"]
    if member.EI is not None:
        entry.pop("EI_factor", None)
    if member.section is not None:
        del entry["EI"]
    entry |= {key: _given(entry[key]) for key in ("haunch_start", "haunch_end", "section") if key in entry}
    if member.section and member.section.material:
        entry["section"]["weight"] = _plain(member.section.weight)  # even none, or the material's would apply
    if hinges := [end for end in ("start", "end") if entry.pop(f"hinge_{end}", False)]:
        entry["hinges"] = hinges
    return entry


def _load(load: Load) -> dict[str, Any]:
    return {"type": _TYPE_NAMES[type(load)], **_given(load)}


def _cell(slot: Slot, text: str) -> dict[str, Any]:
    return slot._asdict() | {"stage": "final" if slot.stage == FINAL else slot.stage, "text": text}


def _combination(combination: Combination) -> dict[str, Any]:
    return {
        "name": combination.name,
        "factors": [{"case": case, "factor": _plain(k)} for case, k in combination.factors],
    }
