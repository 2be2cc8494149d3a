"""Running collected tests in forks of one process, which itself never holds a fault."""

import os
import pickle
import signal
import sys
import traceback
from collections import defaultdict
from pathlib import Path
from time import process_time

import pytest

KILLED, SURVIVED, UNREACHED = "killed", "survived", "unreached"
# A fork exits with 0 if all its tests pass, else with the number of the one that failed.
MOST_TESTS, BROKEN = 250, 255


def run(test, following):
    """Without pytest's reports, which take longer than most tests."""
    test.ihook.pytest_runtest_setup(item=test)
    test.ihook.pytest_runtest_call(item=test)
    test.ihook.pytest_runtest_teardown(item=test, nextitem=following)


def _fork(work):
    if pid := os.fork():
        return pid
    try:
        os._exit(work())
    except BaseException:
        traceback.print_exc()
        os._exit(BROKEN)


class Trials:
    def __init__(self, tests, keeper, seconds):
        """`keeper` is named as each test's successor, which keeps the session's fixtures."""
        self.tests, self.keeper, self.seconds = tests, keeper, seconds
        self.killers = defaultdict(list)

    def survey(self, paths):
        """Learns each test's time and lines. In a fork, so that this process caches no answer."""
        reading, writing = os.pipe()

        def work():
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(self._trace({str(path.resolve()): path for path in paths}), pipe)
            return 0

        pid = _fork(work)
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            surveyed = pipe.read()
        if os.waitpid(pid, 0)[1]:
            pytest.exit("A test fails without any fault.", 2)
        self.times, self.reaching = pickle.loads(surveyed)

    def _trace(self, paths):
        times, reaching, seen = [], defaultdict(set), set()

        def on_line(frame, _event, _argument):
            seen.add((frame.f_code.co_filename, frame.f_lineno))
            return on_line

        for index, test in enumerate(self.tests):
            began = process_time()
            sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename in paths else None)
            run(test, self.keeper)
            sys.settrace(None)
            times.append(process_time() - began)
            for name, line in seen:
                reaching[paths[name], line].add(index)
            seen.clear()
        return times, reaching

    def _chosen(self, mutant):
        """The quickest tests that reach it. Those that killed its neighbours go first."""
        reaching = {index for line in mutant.lines for index in self.reaching[mutant.path, line]}
        chosen, spent = [], 0
        for index in sorted(reaching, key=self.times.__getitem__)[:MOST_TESTS]:
            spent += self.times[index]
            if chosen and spent > self.seconds:
                break
            chosen.append(index)
        killers = [index for index in self.killers[mutant.function] if index in reaching]
        return list(dict.fromkeys(killers[::-1] + chosen))[:MOST_TESTS]

    def _try(self, mutant, chosen):
        mutant.plant()
        sys.stdout = sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115
        for number, index in enumerate(chosen, 1):
            # An endless loop dies of this signal. It counts CPU time, so a busy machine is safe.
            signal.setitimer(signal.ITIMER_PROF, 2 + 10 * self.times[index])
            try:
                run(self.tests[index], self.keeper)
            except BaseException:
                return number
        return 0

    def _finish(self, running):
        pid, status = os.wait()
        (mutant, chosen), code = running.pop(pid), os.waitstatus_to_exitcode(status)
        if code == BROKEN or (code < 0 and code != -signal.SIGPROF):
            pytest.exit(f"Could not try {mutant.name}.", 2)
        if code > 0:
            self.killers[mutant.function].append(chosen[code - 1])
        return mutant, KILLED if code else SURVIVED

    def outcomes(self, mutants):
        running = {}
        for mutant in mutants:
            if len(running) >= os.cpu_count():
                yield self._finish(running)
            if chosen := self._chosen(mutant):
                running[_fork(lambda: self._try(mutant, chosen))] = mutant, chosen  # noqa: B023
            else:
                yield mutant, UNREACHED
        while running:
            yield self._finish(running)
