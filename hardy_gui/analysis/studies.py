"""What a design office asks beyond one loading: cases, envelopes, influence lines, and axial shortening."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hardy_gui.analysis.algebra import Floats, largest
from hardy_gui.analysis.direct import direct_end_moments
from hardy_gui.analysis.envelopes import Bounds, Enveloped, Patterns, find_patterns
from hardy_gui.analysis.influence import InfluenceLine, find_influence
from hardy_gui.analysis.piecewise import added
from hardy_gui.analysis.solution import Solution, analyse_together
from hardy_gui.model.acting import case_factors, loads_in
from hardy_gui.model.errors import HardyError, Note
from hardy_gui.model.project import member_ref
from hardy_gui.model.text import fixed

SHORTENING_TO_WARN_OF = 0.05
_MOST_TRAIN_WORK = 40_000  # members × members of the run × axles²


class Shortening(NamedTuple):
    end_moments: Floats  # if members with a section could change length
    share: float  # the largest change, as a fraction of the largest end moment
    member: int


@dataclass(frozen=True)
class Studies:
    """Each is worked out when first asked for. One that cannot be done is left out, and `notes` says why."""

    solution: Solution

    @cached_property
    def cases(self) -> dict[str, Solution | HardyError]:
        """Every case and combination, fully loaded."""
        project = self.solution.project
        names = [part.name for part in project.cases] + [part.name for part in project.combinations]
        loadings = [loads_in(project, case_factors(project, name)) for name in names]
        try:
            return dict(zip(names, analyse_together(project, loadings) if names else [], strict=True))
        except HardyError:
            found: dict[str, Solution | HardyError] = {}
        for name, loads in zip(names, loadings, strict=True):
            try:
                (found[name],) = analyse_together(project, [loads])
            except HardyError as error:
                found[name] = error
        return found

    @cached_property
    def _patterns(self) -> Patterns | HardyError | None:
        project = self.solution.project
        try:
            return find_patterns(project) if any(case.patterned for case in project.cases) else None
        except HardyError as error:
            return error

    @cached_property
    def _influence(self) -> InfluenceLine | HardyError | None:
        project = self.solution.project
        try:
            return find_influence(project, project.influence) if project.influence else None
        except HardyError as error:
            return error

    @property
    def patterns(self) -> Patterns | None:
        return self._patterns if isinstance(self._patterns, Patterns) else None

    @property
    def influence(self) -> InfluenceLine | None:
        return self._influence if isinstance(self._influence, InfluenceLine) else None

    @property
    def has_train_envelope(self) -> bool:
        line = self.influence
        work = (
            len(self.solution.project.members) * len(line.members) * len(line.question.axles) ** 2
            if line
            else 0
        )
        return 0 < work <= _MOST_TRAIN_WORK

    @property
    def has_envelope(self) -> bool:
        return self.patterns is not None or self.has_train_envelope

    @cached_property
    def _bounds(self) -> dict[Enveloped, Bounds]:
        return {}

    def bounds(self, kind: Enveloped) -> Bounds | None:
        """Over all arrangements of patterned load, with the train on top of that if there is one."""
        if kind not in self._bounds and self.has_envelope:
            own = getattr(self.solution.diagrams, kind)
            upper, lower = self.patterns.bounds(kind) if self.patterns else (own, own)
            if self.influence and self.has_train_envelope:
                most, least = self.influence.train_bounds(kind)
                upper, lower = added(upper, most), added(lower, least)
            self._bounds[kind] = upper, lower
        return self._bounds.get(kind)

    @cached_property
    def reaction_bounds(self) -> tuple[Floats, Floats] | None:
        """The greatest and least, over the same loadings as `bounds`."""
        most, least = self.patterns.reactions if self.patterns else (self.solution.reactions,) * 2
        if self.influence and self.has_train_envelope:
            more, less = self.influence.train_reactions()
            return most + more, least + less
        return (most, least) if self.patterns else None

    @cached_property
    def shortening(self) -> Shortening | None:
        solution = self.solution
        sections = [member.section for member in solution.project.members]
        if not any(sections):
            return None
        stretch = solution.frame.length / [
            section.E * section.area if section else np.inf for section in sections
        ]
        moments = direct_end_moments(solution.frame, solution.loading, stretch)
        change = np.abs(moments - solution.end_moments).max(axis=1)
        # Against the span moments too, or a simple beam's end moments of zero would make any change vast.
        size = max(solution.diagrams.moment.peak, largest(moments), 1e-6 * solution.loading.moment_scale)
        return Shortening(moments, float(change.max() / size) if size else 0.0, int(change.argmax()))

    @cached_property
    def notes(self) -> list[Note]:
        failed = {"The envelope": self._patterns, "The influence line": self._influence}
        found = [
            Note(f"{what} is left out. {error.message}", error.culprits, serious=True)
            for what, error in failed.items()
            if isinstance(error, HardyError)
        ]
        if self.influence and self.influence.question.axles and not self.has_train_envelope:
            found.append(Note("The train's envelope is left out: use fewer axles or a shorter run."))
        if self.shortening and self.shortening.share > SHORTENING_TO_WARN_OF:
            found.append(self.shortening_note(self.shortening))
        return found

    def shortening_note(self, shortening: Shortening) -> Note:
        name, serious = (
            self.solution.project.members[shortening.member].id,
            shortening.share > SHORTENING_TO_WARN_OF,
        )
        if shortening.share < 0.0005:
            return Note("If the members could shorten, the moments would move by less than 0.05%.")
        message = (
            f"If the members could shorten, as in a finite-element program, the moments would move by up to "
            f"{fixed(100 * shortening.share, 1)}% of the largest, most in {name}."
        )
        advice = " Moment distribution leaves that out, so check this frame by another method." * serious
        return Note(message + advice, (member_ref(name),), serious=serious)
