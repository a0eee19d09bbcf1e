"""A family of problems: how one is drawn, and how any one is solved."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from inspect import getfile
from pathlib import Path
from typing import Any

from eigensheet.algebra import Condition
from eigensheet.generator.effort import Workload
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream
from eigensheet.grader.fields import Field
from eigensheet.grader.following import sources_of
from eigensheet.grader.marks import Mark, Rules

Givens = Mapping[str, Any]


@dataclass(frozen=True)
class Solution:
    """What `solve` makes of the givens."""

    case: str
    """Which of the family's situations this is."""
    fields: Sequence[Field]
    steps: Mapping[str, Any] = field(default_factory=dict)
    """The intermediate results, by the names that the template uses. `effort` counts them."""
    givens: Givens | None = None
    """The givens as they are stated, where a convention changes them."""
    marker: Callable[[Mapping[str, str], Rules], Mapping[str, Mark]] | None = None
    """Marks the typed answers, where more is needed than the fields' own checks."""
    depends: Mapping[str, str] = field(default_factory=dict)
    """The fields that are left out because they depend on the letters; see `generator.letters`."""
    roots_may_be_complex: bool = False
    """Whether the formulas hold for either sign of what stands under a root of the letters."""
    assumed: tuple[Condition, ...] = ()
    """What the formulas need of the letters. It is filled in after `solve`."""
    computed: bool = False
    """Whether it is a computer exercise, whose solution has a template of its own."""
    workload: Workload | None = None
    """The hand arithmetic, where it is known without counting `steps`."""
    working: Callable[[], Sequence[Field]] | None = None
    """All the fields under `working = true`: these, and those that show the work behind them."""
    assumed_for: Mapping[str, tuple[Condition, ...]] = field(default_factory=dict)
    """For fields that need less than all of `assumed`: what they do need."""

    def __post_init__(self) -> None:
        sources_of(self.fields)  # It refuses a repeated name, and follow-through from nowhere.


@dataclass(frozen=True, kw_only=True)
class Family:
    """The draws of a released family never change: a change to them is a new `version`."""

    id: str
    title: str
    topic: str
    cases: tuple[str, ...]
    """The situations that are drawn, evenly and at every level."""
    givens: tuple[Given, ...] = field(repr=False)
    draw: Callable[[Stream, int, str], Givens] = field(repr=False)
    """`draw(rng, level, case)`. It may call `require` to start again."""
    solve: Callable[..., Solution] = field(repr=False)
    """`solve(conventions, **givens)`. It raises ProblemError for what it cannot treat."""
    effort: Mapping[int, tuple[float, float]] = field(default_factory=dict, repr=False, hash=False)
    """For each level, the band of effort within which a draw is kept."""
    largest: int = field(default=400, repr=False)
    """A draw is kept only if no numerator or denominator in its steps is larger."""
    levels: tuple[int, ...] = (1, 2, 3)
    version: int = 1
    methods: tuple[str, ...] = field(default=(), repr=False)
    """The ways of solving among which an instructor may choose with `method`."""
    source: Path | None = field(default=None, repr=False)
    """The problem file that it was read from, if any."""
    by_computer: Callable[..., Solution] | None = field(default=None, repr=False, compare=False)
    """Takes the place of `solve` for posed givens whose roots have no closed form."""
    narrowed_by: tuple[str, ...] = field(default=(), repr=False)
    """Givens that do not fix the problem. Posed alone, they are passed to `draw` by name."""

    def is_fixed_by(self, given: Mapping[str, object] | None) -> bool:
        """Whether these givens make one problem, whatever the seed is."""
        if given is None:
            return False
        return not (self.narrowed_by and set(given) <= set(self.narrowed_by))

    @property
    def template(self) -> Path:
        """NAME.tex.j2, beside the module that defines `solve`."""
        return Path(getfile(self.solve)).with_suffix(".tex.j2")
