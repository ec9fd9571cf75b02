"""Selecting, and dragging joints, members, loads and their handles."""

from dataclasses import replace

from hardy_gui.editing.bench import Bench, Cue, Pointer, Target
from hardy_gui.editing.deleting import is_symbol, symbol_name
from hardy_gui.editing.load_handles import dragged_load
from hardy_gui.editing.picking import in_box, joints_of, pick
from hardy_gui.editing.snapping import snap
from hardy_gui.editing.tools.tool import Tool
from hardy_gui.model.edits.basics import move_joints
from hardy_gui.model.edits.joining import drop_joints
from hardy_gui.model.edits.reshaping import shifted
from hardy_gui.model.project import Point, Ref
from hardy_gui.model.text import short


class SelectTool(Tool):
    name = "Select"

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._held: Target | None = None

    def hint(self) -> str:
        if len(self.bench.selection) == len(self.bench.symbols) == 1:
            (symbol,) = self.bench.symbols
            return f"Delete removes {symbol_name(self.bench.project, symbol)}. Drag to move it."
        if self.bench.selection:
            return "Drag or use the arrow keys to move it. Shift-click adds; Delete removes."
        return "Click or drag a box to select. Double-click a number to change it."

    def hover(self, pointer: Pointer) -> None:
        target = pick(self.bench.project, pointer)
        self.cue = Cue(hover=target.ref if target else None)

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self._held = pick(self.bench.project, pointer)

    def click(self, pointer: Pointer) -> None:
        picked = {self._held.ref} if self._held and self._held.ref else set()
        symbols = {self._held} if self._held and is_symbol(self.bench.project, self._held) else set()
        if pointer.shift:
            picked, symbols = picked ^ self.bench.selection, symbols | self.bench.symbols
        self.bench.select(picked, symbols)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        held, project = self._held, self.bench.project
        if held is None or held.ref is None:
            self.cue = Cue(box=(start.point, pointer.point))
            return
        if held.ref not in self.bench.selection:
            self.bench.select([held.ref], [held] * is_symbol(project, held))
        if held.ref.kind == "load":
            moved, self.cue = dragged_load(project, held, start, pointer)
        else:
            places, self.cue = self._places(held.ref, start, pointer)
            moved = move_joints(project, places)
        self.bench.preview(moved)

    def drop(self, start: Pointer, pointer: Pointer) -> None:
        held, project = self._held, self.bench.project
        if held is None or held.ref is None:
            kept = self.bench.selection if start.shift else frozenset()
            self.bench.select(kept.union(in_box(project, start.point, pointer.point)))
        elif held.ref.kind == "load":
            name = "Resize load" if held.aspect.endswith("size") else "Move load"
            self.bench.commit(dragged_load(project, held, start, pointer)[0], name)
        else:
            places, _ = self._places(held.ref, start, pointer)
            self.bench.commit(drop_joints(project, places), f"Move {held.ref.kind}")

    def _places(self, held: Ref, start: Pointer, pointer: Pointer) -> tuple[dict[str, Point], Cue]:
        """One joint leads and snaps; the rest of the selection keeps its distance."""
        project = self.bench.project
        moving = joints_of(project, self.bench.selection)
        x, y = project.joint(held.id if held.kind == "joint" else project.member(held.id).start).point
        wanted = (x + pointer.point[0] - start.point[0], y + pointer.point[1] - start.point[1])
        found = snap(project, replace(pointer, point=wanted), (x, y), moving)
        places = shifted(project, moving, found.point[0] - x, found.point[1] - y)
        return places, Cue(snap=found, text=f"{short(found.point[0])}, {short(found.point[1])}")
