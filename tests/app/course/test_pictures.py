"""An instructor's pictures: the kinds of file, and their way from the course to the page."""

import base64
import io
import re
import shutil
import subprocess

import pytest
from pdfs import require
from PIL import Image

import eigensheet as es
from eigensheet.cli import run
from eigensheet.course.families import use_build
from eigensheet.course.free_text import written
from eigensheet.typeset.errors import PictureError
from eigensheet.typeset.figures import pictures
from eigensheet.typeset.figures.pictures import picture
from eigensheet.typeset.html import statement_html

RED = (255, 0, 0)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100">{}</svg>'


def red(kind, size=(200, 100), **options):
    if kind == "svg":
        return SVG.format('<rect width="200" height="100" fill="red"/>').encode()
    Image.new("RGB", size, RED).save(saved := io.BytesIO(), kind, **options)
    return saved.getvalue()


def red_area(pdf):
    """In square points, on the first page."""
    require("pdftoppm")
    page = subprocess.run(["pdftoppm", "-r", "72", "-l", "1", pdf], capture_output=True, check=True)
    colours = Image.open(io.BytesIO(page.stdout)).getcolors(10**6)
    return sum(count for count, (r, g, b) in colours if r > 240 and g + b < 30)


@pytest.fixture
def course(tmp_path):
    folder = tmp_path / "course"
    assert run(["init", str(folder)]) == 0
    yield folder
    es.use_course(None)


def build(course, text, engine="embedded"):
    (course / "own.toml").write_text(f"title = 'Own'\n[[problem]]\ntext = '''{text}'''\n")
    options = ["--engine", engine, "--jobs", "1"]
    return run(["build", str(course / "own.toml"), "--out", str(course.parent / "out"), *options])


@pytest.mark.parametrize("engine", ["tex", "embedded"])
def test_every_kind_prints_at_the_width_that_is_asked(course, engine):
    if engine == "tex":
        require("pdflatex")
    kinds = ("png", "jpeg", "svg", "pdf")
    for kind in kinds:
        (course / f"my plant_{kind}.{kind}").write_bytes(red(kind))
    text = "".join(rf"\includegraphics[width=100pt]{{my plant_{kind}}}" for kind in kinds)
    assert build(course, text, engine) == 0
    [pdf] = (course.parent / "out").glob("handouts/*/problems.pdf")
    assert red_area(pdf) == pytest.approx(4 * 100 * 50, rel=0.07)


def test_a_build_keeps_its_pictures_and_the_web_describes_them(course):
    (course / "a.png").write_bytes(red("png"))
    text = r'\includegraphics[alt={A "red" <box>}]{a.png}'
    assert build(course, text) == 0
    shutil.rmtree(course)
    use_build(course.parent / "out")
    html = statement_html(written("Own", text), 1)
    assert 'alt="A &quot;red&quot; &lt;box&gt;"' in html
    assert b"image/png" in base64.b64decode(re.search('base64,([^"]*)"', html)[1])


@pytest.mark.parametrize("name", ["../a.png", "{}/a.png", "link.png", "gone.png", "course.toml"])
def test_a_file_that_is_no_picture_of_the_course_stops_the_build(course, name, capsys):
    (course.parent / "a.png").write_bytes(red("png"))
    (course / "link.png").symlink_to(course.parent / "a.png")
    assert build(course, rf"\includegraphics{{{name.format(course.parent)}}}") == 2
    assert "own.toml, line 3" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (red("gif"), "is not a PNG"),
        *((red(kind)[:-60], "is damaged") for kind in ("png", "jpeg", "svg")),
        (b"%PDF-1.4 and no more", "is damaged"),
        (red("png") + bytes(pictures.MOST_BYTES), "is larger than 10 MB"),
        (SVG.format('<image href="other.png"/>').encode(), "refers to another file"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_named_with_the_cause(content, cause):
    with pytest.raises(PictureError, match=f"^plant.png {cause}"):
        picture(content, name="plant.png")


def test_a_drawing_loses_its_scripts():
    drawing = SVG.format('<script>go()</script><a href="page"><circle r="9" onclick="go()"/></a>')
    image = picture(drawing.encode()).image
    assert "circle" in image
    assert not re.search(r"go\(|page", image)


def test_a_large_photograph_is_upright_and_fits():
    exif = Image.Exif()
    exif[0x0112] = 6  # turned on its side
    tall, wide = picture(red("jpeg", (2000, 1000), exif=exif)), picture(red("png", (2000, 100)))
    assert (tall.width, tall.height) == (pictures.TALLEST / 2, pictures.TALLEST)
    assert wide.width == pictures.TEXT_WIDTH
