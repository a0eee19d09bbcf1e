import eigensheet as es
from eigensheet.generator.methods import minors


def test_a_simpler_minor_keeps_the_values():
    lowered = 0
    for seed in range(1, 10):
        p = es.problem("parameter-controllability", seed, level=3)
        loss = p.solution.steps["loss"]
        found = minors.simplest(loss)
        assert found.values == loss.values
        assert found.minor.value == loss.matrix[:, list(found.columns)].det()
        lowered += len(found.candidates) < len(loss.candidates)
    assert lowered
