"""The navigation bar and the class report, in Chromium."""

import pytest
from playwright.sync_api import expect
from web.instructor_scenes import hand_in, schedule
from web.lms_platform.campus import open_campus
from web.lms_platform.chromium import barriers, open_chromium, watched_page

from eigensheet.web.sessions import home_of

pytestmark = pytest.mark.slow


def test_the_bar_leads_everywhere_and_back_from_the_report(any_database, tmp_path):
    web = any_database
    schedule(web)
    hand_in(web, web.students[0])
    hand_in(web, web.students[1], {"1.rank": "[1"})
    with (
        open_campus(web, "canvas") as campus,
        open_chromium(tmp_path) as chromium,
        watched_page(chromium, campus.url) as page,
    ):
        bar = page.get_by_role("navigation", name="Main")
        report = f"{home_of(web.site, web.instructor, 'hw')}/report"
        for start in (report, home_of(web.site, web.students[0])):
            page.goto(campus.url + start)
            assert barriers(page) == []
            page.keyboard.press("Tab")
            expect(page.get_by_role("link", name="Skip to the page")).to_be_in_viewport()
            for name in bar.get_by_role("link").all_inner_texts():
                bar.get_by_role("link", name=name, exact=True).click()
                expect(bar.locator("[aria-current]")).to_have_text(name)
