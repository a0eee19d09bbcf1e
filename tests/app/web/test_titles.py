from eigensheet.web.sessions import token_for


def test_titles_and_instructions_are_shown_as_written(web):
    (web.course / "hw.toml").write_text(
        "title = '<b> -- ?` $A^T$ for $5'\ninstructions = \"One <i>\\nTwo\"\n"
        "[[problem]]\ntitle = 'Why $x_1$'\ntext = 'Say -- why ?`'\n"
    )
    web.restart()
    page = web.client.get(f"/s/{token_for(web.site, web.students[0])}/hw").text
    assert "<h1>&lt;b&gt; -- ?` <math" in page and "</math> for $5</h1>" in page
    assert "Problem 1. Why <math" in page
    assert "One &lt;i&gt;<br>Two" in page
    assert "Say -- why ?`" in page
