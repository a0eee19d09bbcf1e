"""Reading a PDF as a student would see it, with poppler."""

import os
import shutil
import subprocess

import numpy as np
import pytest

TEXT_WIDTH_MM = 160
TOLERANCE_MM = 1.5
DPI = 50


def require(program):
    """The program's path. Without it the test is skipped, or fails under CI."""
    path = shutil.which(program)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
    return path


def _poppler(program, *arguments):
    command = [require(program), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, check=True).stdout


def pages(path):
    """The text of each page, with every run of white space made one space."""
    extracted = _poppler("pdftotext", "-layout", "-enc", "UTF-8", path, "-").decode()
    return [" ".join(page.replace("\u200b", "").split()) for page in extracted.split("\f")[:-1]]


def lines(path):
    return _poppler("pdftotext", "-layout", "-enc", "UTF-8", path, "-").decode().splitlines()


def text(path):
    return " ".join(pages(path))


def pictures(path, dpi=DPI):
    """Each page as an array that is true where there is ink."""
    data = _poppler("pdftoppm", "-gray", "-r", dpi, path)
    while data:
        _, size, _, data = data.split(b"\n", 3)
        width, height = map(int, size.split())
        yield np.frombuffer(data[: width * height], np.uint8).reshape(height, width) < 200
        data = data[width * height :]


def past_margin(path):
    """The numbers of the pages that have ink beside the text block, or near the top or foot."""
    dots = DPI / 25.4
    faulty = []
    for number, ink in enumerate(pictures(path), 1):
        side = int(ink.shape[1] / 2 - (TEXT_WIDTH_MM / 2 + TOLERANCE_MM) * dots)
        edge = int(6 * dots)
        if ink[edge:-edge, side:-side].sum() < ink.sum():
            faulty.append(number)
    return faulty
