import csv
import re
import socket
import subprocess
import sys

import httpx
import pytest

from eigensheet.cli import run
from eigensheet.commands import serve


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--base-url", "homework.example.edu"], "scheme and host"),
        (["--base-url", "https://example.edu/homework"], "no path"),
        (["--database", "nonsense"], "postgresql://"),
        (["--roster", "missing.csv"], "missing.csv"),
    ],
)
def test_a_bad_option_is_explained(course_folder, capsys, options, message):
    assert run(["serve", str(course_folder), "--port", "0", *options]) == 2
    assert message in capsys.readouterr().err


def test_a_busy_port_is_explained_before_anything_is_written(course_folder, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert run(["serve", str(course_folder), "--port", str(taken.getsockname()[1])]) == 2
    assert "is in use" in capsys.readouterr().err
    assert not (course_folder / "server").exists()


def test_without_the_extra_it_says_how_to_install_it(course_folder, capsys, monkeypatch):
    monkeypatch.setattr(serve, "find_spec", lambda name: None)
    assert run(["serve", str(course_folder)]) == 2
    assert "pip install '.[web]'" in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.parametrize("workers", ["1", "2"])
def test_a_first_start_serves_links_and_the_courses_own_family(course_folder, workers):
    assert run(["new-family", "own", "--course", str(course_folder)]) == 0
    (course_folder / "own.toml").write_text('[[problem]]\nfamily = "own"\n')
    (course_folder / "broken.toml").write_text("title =")
    command = [sys.executable, "-m", "eigensheet", "serve", course_folder, "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, "--workers", workers], **pipes) as server:
        try:
            said = "".join(server.stdout.readline() for _ in range(4))
            address, _, instructor = re.findall(r"http://127\.0\.0\.1\S+", said)
            links = course_folder / "server" / "links.csv"
            ada, _ = csv.DictReader(links.read_text("utf-8-sig").splitlines())
            with httpx.Client(timeout=90, trust_env=False) as client:
                assert client.get(f"{address}/healthz").text == "ok"
                assert "Homework" in client.get(instructor).text
                assert "<textarea" in client.get(f"{ada['link']}/own").text
                assert client.get(f"{ada['link']}/broken").status_code == 404
        finally:
            server.terminate()
        log = server.communicate(timeout=60)[1]
    assert "broken.toml is not served" in log and "'/s/-/broken': 404" in log
    assert ada["link"][-32:] not in log and "Traceback" not in log
    assert str(links) in said
    assert [path.stat().st_mode & 0o077 for path in (links, links.parent)] == [0, 0]


def test_the_columns_of_a_translated_roster_can_be_named(course_folder, monkeypatch):
    monkeypatch.setattr("eigensheet.web.listening.run", lambda *_: None)
    (course_folder / "roster.csv").write_text("Tunnus;Nimi\nx17;Ada Sample\n")
    command = ["serve", str(course_folder), "--port", "0"]
    assert run(command) == 2
    assert run([*command, "--header", "id=Tunnus", "--header", "name=Nimi"]) == 0
    assert "x17,Ada Sample" in (course_folder / "server" / "links.csv").read_text("utf-8-sig")
