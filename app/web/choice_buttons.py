"""The buttons of an answer that is chosen. They depend on the kind and the text, not the key."""

from __future__ import annotations

from dataclasses import dataclass

from eigensheet.grader.kinds import Kind


@dataclass(frozen=True)
class Choice:
    text: str
    """What choosing it types."""
    caption: str
    is_chosen: bool


def choices(kind: Kind, text: str) -> list[Choice]:
    """None is chosen unless the text says just what buttons can, so that no words are hidden."""
    offered = {
        one: one.upper() if kind.lettered else one[:1].upper() + one[1:] for one in kind.choices
    }
    said = text.strip().lower()
    chosen = {one.strip() for one in said.split(",")} if kind.several else {said}
    if not chosen <= {one.lower() for one in offered}:
        chosen = {"none"} if kind.several and said == "none" else set()
    if kind.several:
        offered["none"] = "None of these"
    return [Choice(one, caption, one.lower() in chosen) for one, caption in offered.items()]
