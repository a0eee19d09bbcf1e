"""Seeds and variant codes. Both are keyed hashes, and neither can be told from the other."""

from __future__ import annotations

import hmac
import json
import re

# Crockford's base 32, which leaves out the letters that look like digits.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011")
# Two symbols hold the remainder by a prime, which catches any one wrong symbol and any swap.
_PRIME = 1021


def seed(secret: str, assignment: str, holder: str, slot: str) -> str:
    """The seed of one problem on one sheet. It depends on no other student or problem."""
    return _keyed(secret, "seed", assignment, holder, slot)[:16].hex()


def variant_code(secret: str, assignment: str, holder: str, content: object) -> str:
    """A code such as `K7Q29-XMD4A`, which changes when the sheet's `content` does."""
    digest = _keyed(secret, "code", assignment, holder, content)
    return _spelt(int.from_bytes(digest[:5], "big"))


def fingerprint(secret: str) -> str:
    """Enough to notice that the secret has changed, and too little to help in finding it."""
    return _keyed(secret, "fingerprint")[:2].hex()


def redraw_key(secret: str, assignment: str) -> str:
    """A secret for this assignment's resits and replacements, which tells nothing of any other."""
    return _keyed(secret, "redraw", assignment)[:16].hex()


def read_code(typed: str) -> str | None:
    """The code as it is printed, or None if its checksum shows that it was mistyped."""
    symbols = re.sub(r"[\W_]", "", typed).upper().translate(_LOOKALIKES)
    if len(symbols) != 10 or not set(symbols) <= set(_ALPHABET):
        return None
    code = _spelt(sum(_ALPHABET.index(s) << 5 * i for i, s in enumerate(reversed(symbols[:8]))))
    return code if code.replace("-", "") == symbols else None


def _spelt(number: int) -> str:
    checked = (number << 10) + -(number << 10) % _PRIME
    symbols = "".join(_ALPHABET[checked >> shift & 31] for shift in range(45, -1, -5))
    return f"{symbols[:5]}-{symbols[5:]}"


def _keyed(secret: str, *parts: object) -> bytes:
    return hmac.digest(secret.encode(), json.dumps(parts, sort_keys=True).encode(), "sha256")
