"""The real service on a port, registered with the stand-in LMS, and a class that uses both."""

import re
import socket
import threading
import time
from contextlib import contextmanager
from html import unescape

import httpx
import uvicorn
from web.lms_platform.lms import Lms, User

from eigensheet.web import lti
from eigensheet.web.store import people, platforms, queue

FLAVOURS = ("canvas", "moodle")
COURSE = "ee101"
ADA = User("Ada-41", "Ada Sample", "ada@example.edu")
BO = User("Bo-42", "Bo Sample", "bo@example.edu")
TEACHER = User("Teacher-7", "Sample Teacher", "teacher@example.edu", "staff")

UNREADABLE = "[1 2; 3"


def eventually(condition, seconds=30):
    give_up = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < give_up, "It did not happen in time."
        time.sleep(0.02)
    return result


@contextmanager
def serving(app):
    """The address at which `app` runs, in a thread."""
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, access_log=False, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            eventually(lambda: server.started)
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join(30)


@contextmanager
def open_campus(web, flavour):
    with serving(web.app) as url, httpx.Client(follow_redirects=True, timeout=30) as client:
        lms = Lms(flavour, url)
        try:
            yield Campus(web, url, lms, client)
        finally:
            lms.close()


def first_form(reply):
    """Its address and its hidden fields."""
    action = re.search(r'<form[^>]* action="([^"]*)"', reply.text)[1]
    hidden = re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', reply.text)
    return reply.url.join(unescape(action)), {name: unescape(value) for name, value in hidden}


class Campus:
    def __init__(self, web, url, lms, client):
        self.web, self.site, self.url, self.lms, self.client = web, web.site, url, lms, client
        lms.enrol(COURSE, TEACHER, ADA, BO)

    def register(self):
        lms = self.lms
        urls = (lms.auth_url, lms.token_url, lms.jwks_url)
        with self.site.db.transaction() as tx:
            platforms.register(
                tx, lms.flavour, lms.issuer, lms.client_id, *urls, "", [lms.deployment_id]
            )

    def add_homework(self, course=COURSE):
        """Worth 100 in the LMS, and 20 here."""
        return self.lms.add_column(course, "Homework", 100, {"assignment": "hw"})

    def group(self, course=COURSE):
        with self.site.db.reading() as tx:
            return next(one for one in people.groups(tx) if one.context_id == course)

    def members(self, course=COURSE):
        group = self.group(course)
        with self.site.db.reading() as tx:
            return {person.subject: person for person in people.members(tx, group.id)}

    def sheet(self, user, course=COURSE):
        return self.site.shelf.sheet_for(self.members(course)[user.id], "hw")

    def key(self, user, *numbers, course=COURSE):
        """Right answers to these problems, each of which is half of the homework."""
        problems = self.site.shelf.problems(self.sheet(user, course))
        return {f"{n}.{name}": text for n in numbers for name, text in problems[n - 1].key.items()}

    def passbacks(self, course=COURSE):
        group = self.group(course)
        with self.site.db.reading() as tx:
            return queue.passbacks(tx, group.id, "hw")

    def send_scores(self, after=0):
        self.web.clock.advance(seconds=after)
        lti.send_due(self.site)

    def post_form(self, reply):
        action, fields = first_form(reply)
        return self.client.post(action, data=fields)

    def signed_launch(self, user, column):
        """The LMS's page that is about to post the launch, as a browser with cookies gets it."""
        reply = self.post_form(self.client.get(self.lms.launch_url(user, column)))
        assert "id_token" in reply.text, reply.text
        return reply

    def launch(self, user, column):
        page = self.post_form(self.signed_launch(user, column))
        assert page.status_code == 200, page.text
        return page

    def submit(self, user, column, *numbers):
        """Launch, and hand in right answers to these problems."""
        action, fields = first_form(self.launch(user, column))
        answers = self.key(user, *numbers, course=column.course)
        page = self.client.post(action, data=fields | answers | {"action": "anyway"})
        assert "was received" in page.text, page.text
        return page
