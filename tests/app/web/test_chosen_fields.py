"""A sheet on the web has what the assignment chose, and keeps it."""

from PIL import Image

from eigensheet.web import answer_boxes

CHOSEN = """
[[problem]]
family = "internal-stability"
level = 1
case = {cases}
ask = {ask}
title = "Two tanks"
intro = "Water flows."
figure = "tanks.png"
"""


def test_a_stored_sheet_keeps_its_selection(web):
    def configure(ask):
        web.configure("", CHOSEN.format(cases='["left-half-plane", "right-half-plane"]', ask=ask))

    def shown(student):
        (problem,) = web.site.shelf.problems(web.site.shelf.sheet_for(student, "hw"))
        posed = answer_boxes.posed(web.site, problem, 1, {}, {}, {})
        labels = [box.label for _, boxes in posed.parts for box in boxes]
        return posed.title, labels, "".join(html for html, _ in posed.parts)

    Image.new("RGB", (200, 100), "teal").save(web.course / "tanks.png")
    configure('["internal"]')
    ada, bo = web.students
    title, labels, html = shown(ada)
    assert (title, labels) == ("Two tanks", ["1.internal"])
    assert html.index("Water flows.") < html.index("<img") < html.index("Consider")
    assert list(web.site.shelf.outdated()) == []
    configure('["eigenvalues"]')
    assert (shown(ada)[1], shown(bo)[1]) == (["1.internal"], ["1.eigenvalues"])
    assert "changed since 1 " in next(web.site.shelf.outdated())
    (web.course / "tanks.png").unlink()
    web.configure("")
    assert "tanks.png cannot be shown" in shown(ada)[2]
