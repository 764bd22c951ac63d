import threading

from ringlab.caching import cached_property


def test_a_busy_instance_does_not_hold_up_another():
    began, released = threading.Event(), threading.Event()

    class Job:
        def __init__(self, is_busy):
            self.is_busy = is_busy

        @cached_property
        def was_released(self):
            began.set()
            return released.wait(30) if self.is_busy else True

    busy = Job(is_busy=True)
    thread = threading.Thread(target=lambda: busy.was_released)
    thread.start()
    began.wait()
    assert Job(is_busy=False).was_released
    released.set()
    thread.join()
    assert busy.was_released


def test_a_value_is_computed_once():
    class Box:
        @cached_property
        def contents(self):
            return object()

    box = Box()
    assert box.contents is box.contents
    assert box.contents is not Box().contents
