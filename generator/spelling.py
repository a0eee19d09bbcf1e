"""The message for a name that does not exist."""

from collections.abc import Iterable
from difflib import get_close_matches


def unknown(what: str, name: object, valid: Iterable[str]) -> str:
    """
    >>> unknown("case", "defectve", ["distinct", "defective"])
    "There is no case 'defectve'. Did you mean 'defective'? The choices are: distinct, defective."
    """
    names = list(valid)
    folded = {known.casefold(): known for known in names}
    nearest = get_close_matches(str(name)[:80].casefold(), folded, n=1, cutoff=0.5)
    hint = f" Did you mean {folded[nearest[0]]!r}?" if nearest else ""
    choices = f" The choices are: {', '.join(names)}." if len(names) <= 12 else ""
    return f"There is no {what} {str(name)[:80]!r}.{hint}{choices}"
