import threading

from eigensheet.web import precedence
from eigensheet.web.precedence import Precedence


def start_long(order):
    began = threading.Event()

    def work():
        with order.long():
            began.set()

    threading.Thread(target=work, daemon=True).start()
    return began


def test_long_work_waits_for_a_preview(monkeypatch):
    monkeypatch.setattr(precedence, "LONGEST_WAIT", 60)
    order = Precedence()
    with order.short():
        began = start_long(order)
        assert not began.wait(0.05)
    assert began.wait(30)


def test_nothing_holds_long_work_up_for_good(monkeypatch):
    monkeypatch.setattr(precedence, "LONGEST_WAIT", 0.01)
    order = Precedence()
    with order.short(), order.long():
        assert start_long(order).wait(30)


def test_a_worker_is_busy_during_work_and_until_a_lull(monkeypatch):
    order = Precedence()
    for work in (order.short, order.long):
        monkeypatch.setattr(precedence, "LULL", 60)
        with work():
            assert order.is_busy()
        assert order.is_busy()
        monkeypatch.setattr(precedence, "LULL", 0)
        with work():
            assert order.is_busy()
        assert not order.is_busy()
