import re

import pytest

from eigensheet.typeset.html import font_file


@pytest.mark.parametrize("encoding", ["gzip", "identity"])
def test_the_font_that_the_stylesheet_names_is_served(web, encoding):
    (name,) = re.findall(r'url\("(.*?)"\)', web.client.get("/static/mathematics.css").text)
    font = web.client.get(f"/static/{name}", headers={"Accept-Encoding": encoding})
    assert font.headers.get("content-encoding", "identity") == encoding
    assert font.content == font_file().read_bytes()
