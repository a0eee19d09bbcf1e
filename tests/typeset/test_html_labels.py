import pytest

from eigensheet.typeset.html.labels import label_html, name_html, symbol_of, with_symbols

SYMBOLS = {
    "Q": "Q",
    "Bhat": r"\hat{B}",
    "A_bar": r"\bar{A}",
    "xhat0": r"\hat{x}_{0}",
    "x0hat": r"\hat{x}_{0}",
    "Wo": "W_{o}",
    "A11": "A_{11}",
    "Gsp": r"G_{\mathrm{sp}}",
    "ess": r"e_{\mathrm{ss}}",
    "tau": r"\tau",
    "omega_n": r"\omega_{n}",
    "lambda1": r"\lambda_{1}",
    "Pinf": r"P_{\infty}",
    "Pinv": "P^{-1}",
    "u_star": "u^{*}",
    "expAt": "e^{At}",
}


@pytest.mark.parametrize("name", SYMBOLS)
def test_a_name_that_spells_a_symbol_is_set_as_one(name):
    assert symbol_of(name) == SYMBOLS[name]
    assert name_html(name).startswith("<math")


@pytest.mark.parametrize("name", ["det", "Sum", "null", "mult", "rank", "GM", "to_origin", "größe"])
def test_words_stay_words(name):
    assert name_html(name) == name.replace("_", " ")


def test_a_label_names_its_problem():
    assert label_html("2.ctrb") == "Problem 2, controllability matrix"
    assert label_html("2.<b>") == "Problem 2, &lt;b&gt;"
    assert label_html("total") == "total"


def test_a_message_calls_fields_as_their_labels_do():
    said = with_symbols('Check Bhat & that, not "Bhat".', ["Bhat", "Q"])
    assert said == f"Check {name_html('Bhat')} &amp; that, not &#34;Bhat&#34;."
