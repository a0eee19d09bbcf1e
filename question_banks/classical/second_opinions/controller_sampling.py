from collections.abc import Iterator
from typing import Any

from eigensheet.generator.audit.floating import close


def judge(given: Any, answer: Any) -> Iterator[bool]:
    ahead = {"forward": 0, "tustin": 0.5, "backward": 1}[given.method]
    for z in (0.3 + 0.8j, -0.7 + 0.4j, 1.6 - 0.9j, 0.9 + 0.1j):
        integrator = given.T * (ahead * z + 1 - ahead) / (z - 1)
        yield close(answer.Cd(z), given.C(1 / integrator))
