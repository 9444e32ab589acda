"""A job as the tests ask for it."""

from baglimit.components.store import jobs
from tests.components.work import square
from tests.support import until


class Job:
    def __init__(self, folder, number, *, held=False):
        self.log, self.number = folder / f"log{number}", number
        self.hold = folder / f"log{number}.hold"
        if held:
            self.hold.touch()

    def ask(self):
        try:
            return jobs.result("A square", (str(self.log),), square, lambda: (str(self.log), self.number))
        except jobs.Unfinished as unfinished:
            return unfinished

    def reaches(self, step):
        return until(lambda: (found := self.ask()) and step in getattr(found, "step", "") and found)

    def result(self):
        return until(lambda: isinstance(found := self.ask(), int) and found)

    @property
    def runs(self):
        return [int(line) for line in self.log.read_text().split()]
