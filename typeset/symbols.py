"""The LaTeX names of symbols. Those of mathematics are grouped by the space that they take."""


def _named(names: str, characters: str) -> dict[str, str]:
    return {f"\\{name}": sign for name, sign in zip(names.split(), characters, strict=True)}


ORDINARY = {
    **_named("alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta", "αβγδϵεζηθϑ"),
    **_named("iota kappa lambda mu nu xi pi rho varrho sigma tau upsilon", "ικλμνξπρϱστυ"),
    **_named("phi varphi chi psi omega", "ϕφχψω"),
    **_named("Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega", "ΓΔΘΛΞΠΣΦΨΩ"),
    **_named("infty partial nabla ell emptyset varnothing forall exists neg", "∞∂∇ℓ∅⌀∀∃¬"),
    **_named("top bot prime angle Re Im checkmark square dagger", "⊤⊥′∠ℜℑ✓□†"),
    **_named("ldots dots dotsc cdots dotsb vdots ddots", "………⋯⋯⋮⋱"),
    **_named("sum prod int iint oint bigcup bigcap bigoplus", "∑∏∫∬∮⋃⋂⨁"),
    **_named("varpi varsigma Upsilon hbar imath jmath nexists triangle blacksquare", "ϖςΥℏıȷ∄△■"),
    **_named("% # & _ $", "%#&_$"),
}
BINARY = {
    "+": "+",
    "-": "−",
    "*": "∗",
    **_named("pm mp cdot times div ast star circ bullet", "±∓⋅×÷∗⋆∘∙"),
    **_named("oplus otimes cup cap setminus wedge vee land lor", "⊕⊗∪∩∖∧∨∧∨"),
    **_named("odot ominus diamond", "⊙⊖⋄"),
}
RELATIONS = {
    **{sign: sign for sign in "=<>:"},
    **_named("le leq ge geq ne neq approx sim simeq cong equiv propto ll gg", "≤≤≥≥≠≠≈∼≃≅≡∝≪≫"),
    **_named("in notin ni subset subseteq supset supseteq perp mid parallel", "∈∉∋⊂⊆⊃⊇⟂∣∥"),
    **_named("succ succeq prec preceq to rightarrow leftarrow gets mapsto", "≻⪰≺⪯→→←←↦"),
    **_named("leftrightarrow Rightarrow Leftarrow Leftrightarrow longrightarrow", "↔⇒⇐⇔⟶"),
    **_named("Longrightarrow Longleftrightarrow implies iff", "⟹⟺⟹⟺"),
    **_named("leqslant geqslant lesssim gtrsim triangleq doteq subsetneq nmid", "⩽⩾≲≳≜≐⊊∤"),
    **_named("uparrow downarrow longleftarrow Longleftarrow longmapsto therefore", "↑↓⟵⟸⟼∴"),
}
DELIMITERS = {
    **{sign: sign for sign in "()[]|"},
    **_named("{ } lbrace rbrace langle rangle lfloor rfloor lceil rceil", "{}{}⟨⟩⌊⌋⌈⌉"),
    **_named("vert lvert rvert | Vert lVert rVert", "|||‖‖‖‖"),
}
_OPERATOR_NAMES = (
    "arccos arcsin arctan arg cos cosh cot deg det dim exp gcd inf ker lim ln log max min "
    "sin sinh sup tan tanh coth csc sec lg liminf limsup Pr"
)
OPERATORS = {f"\\{name}" for name in _OPERATOR_NAMES.split()}
# In ems.
SPACES = {
    r"\,": 0.167,
    r"\:": 0.222,
    r"\;": 0.278,
    r"\!": -0.167,
    "\\ ": 0.333,
    "~": 0.333,
    r"\quad": 1.0,
    r"\qquad": 2.0,
}
# In running text: what TeX's fonts join, longest first; commands that print a sign; and accents.
_JOINED = "--- -- `` '' ?` !` ` ' << >> ,,"
LIGATURES = dict(zip(_JOINED.split(), "—–“”¿¡‘’«»„", strict=True))
_SILENT = (
    "- / @ ! noindent centering nopagebreak nobreak relax raggedright leavevmode strut protect "
    "small footnotesize normalsize large Large displaystyle"
)
_SIGNS = {
    **_named("& % $ # _ { } , ; : quad", "&%$#_{}\u202f  \u2003"),
    **_named(
        "textbackslash textasciitilde textasciicircum textbar textless textgreater", "\\~^|<>"
    ),
    **_named("textquotesingle textquotedbl textasciigrave textendash textemdash", "'\"`–—"),
    **_named("ldots dots checkmark S P copyright pounds textdegree", "……✓§¶©£°"),
    **_named("ss ae AE oe OE o O aa AA l L i", "ßæÆœŒøØåÅłŁı"),
}
SIGNS = {
    **{name[1:]: sign for name, sign in _SIGNS.items()},
    **dict.fromkeys(_SILENT.split(), ""),
    **{" ": " ", "\n": " ", "qquad": "\u2003\u2003", "LaTeX": "LaTeX", "TeX": "TeX"},
}
_COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328"
ACCENTS = dict(zip("`'^~=u.\"rHvck", _COMBINING, strict=True))
