"""An assignment is made, changed, tried and printed in Chromium."""

import tomllib

import pytest
from playwright.sync_api import expect
from web.lms_platform.campus import serving
from web.lms_platform.chromium import barriers, open_chromium, watched_page

from eigensheet.web.sessions import home_of

pytestmark = pytest.mark.slow


def test_an_assignment_is_made_in_the_browser(any_database, tmp_path_factory):
    web = any_database
    with (
        serving(web.app) as url,
        open_chromium(tmp_path_factory.mktemp("profile")) as context,
        watched_page(context, url) as page,
    ):

        def press(name):
            page.get_by_role("button", name=name, exact=True).first.click()

        page.goto(f"{url}{home_of(web.site, web.instructor)}/-/edit")
        page.get_by_label("Title").fill("Week 5")
        press("Add The Routh table")
        page.get_by_label("Search").fill("jordn")
        expect(page.locator("#family-routh")).to_have_count(0)
        press("Sample of Jordan form")
        expect(page.locator("#found .sample math").first).to_be_visible()
        assert not barriers(page)
        press("Add Jordan form")
        press("Move problem 2 up")
        expect(page.locator("#p0 h3")).to_have_text("1. Jordan form")
        page.get_by_label("Points").first.fill("7")
        press("Parts and sample")
        page.locator("[id='p0.ask.Chat']").uncheck()
        expect(page.locator("#p0 .chosen-head")).not_to_contain_text("all parts")
        expect(page.locator("#problems h2")).to_contain_text("17 points")
        page.get_by_label("Due", exact=True).fill("2030-10-01")
        assert not barriers(page)
        press("Save")
        expect(page.get_by_text("The assignment is saved.")).to_be_visible()
        first, second = tomllib.loads((web.course / "week-5.toml").read_text())["problem"]
        assert (first["points"], second["family"]) == (7, "routh")
        assert "J" in first["ask"] and "Chat" not in first["ask"]

        page.get_by_text("Download PDFs").click()
        page.get_by_label("Sheets of").select_option(label="Ada Sample")
        with page.expect_download() as download:
            press("Problems")
        assert download.value.path().read_bytes().startswith(b"%PDF")
        page.reload()
        expect(page.get_by_text("Students have their sheets")).to_be_visible()
        assert not barriers(page)
        page.get_by_role("link", name="View as a student").click()
        page.locator("textarea[name='1.eigenvalues']").fill("100")
        expect(page.locator("output[data-for='1.eigenvalues']")).to_contain_text("100")
        press("Check problem 1")
        expect(page.get_by_text("A right answer").first).to_be_visible()
        assert not barriers(page)
