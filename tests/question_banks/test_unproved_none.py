import eigensheet as es


def test_feedback_on_a_bare_none_does_not_tell_whether_a_controller_exists():
    problems = [es.problem("output-feedback", seed=n, level=1, working=True) for n in range(16)]
    assert {p.key["Ac"] == "none" for p in problems} == {True, False}
    guess = dict.fromkeys(("Ac", "Bc", "Cc", "Dc"), "none")
    marks = [p.mark(guess).marks[name] for p in problems for name in guess]
    assert len({(mark.status, mark.score, mark.message, mark.mistake) for mark in marks}) == 1


def test_one_fixed_mode_proves_that_no_controller_exists():
    for seed in range(4):
        p = es.problem("output-feedback", seed=seed, level=1, case="impossible", working=True)
        needless = [name for name in ("uncontrollable", "unobservable") if p.key[name] == "none"]
        assert len(needless) == 1
        assert p.mark(p.key | {needless[0]: ""}).marks["Ac"].status == "correct"
