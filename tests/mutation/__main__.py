import gc
import sys
from argparse import ArgumentParser
from collections import Counter
from pathlib import Path
from random import Random

import pytest
from hypothesis import Phase, settings

from ._faults import mutants_of
from ._trials import KILLED, SURVIVED, UNREACHED, Trials, run

PACKAGES = ["tariffs/pricing", "tariffs/switching", "tariffs/documents/invoices/_checks"]
TESTS = ["tests/mutation/loaded_once.py", "tests/pricing", "tests/switching"]
TESTS += sorted(map(str, Path("tests/documents").glob("test_invoice*.py")))
SURVIVORS = Path("var/mutants.txt")
LEAST_PERCENT = 90
EXAMPLES = 10


def parse_options():
    parser = ArgumentParser(prog="make mutants ARGS=")
    parser.add_argument("paths", nargs="*", default=PACKAGES, help="files or folders to mutate")
    parser.add_argument("--sample", type=int, help="try only this many, drawn at random")
    parser.add_argument("--seconds", type=float, default=0.3, help="of tests for each fault")
    return parser.parse_args()


def with_few_examples(test):
    if usual := getattr(test.obj, "_hypothesis_internal_use_settings", None):
        few = settings(usual, max_examples=EXAMPLES, phases=[Phase.explicit, Phase.generate])
        test.obj._hypothesis_internal_use_settings = few
    return test


def percent(counts):
    return 100 * counts[KILLED] / counts.total()


def report(outcomes):
    print(f"\n{'':36}{KILLED:>8}{SURVIVED:>10}{UNREACHED:>11}{'score':>9}")
    for package in [*PACKAGES, "tariffs"]:
        if counts := Counter(how for fault, how in outcomes if fault.path.is_relative_to(package)):
            figures = f"{counts[KILLED]:8}{counts[SURVIVED]:10}{counts[UNREACHED]:11}"
            print(
                f"{package if package in PACKAGES else 'all':36}{figures}{percent(counts):7.1f} %"
            )
    print(f"Each fault that no test noticed is in {SURVIVORS}.")


class Mutation:
    """Takes the place of pytest's loop over the tests."""

    def __init__(self, options):
        self.options, self.outcomes = options, []
        paths = map(Path, options.paths)
        self.paths = [
            file for p in paths for file in (sorted(p.rglob("*.py")) if p.is_dir() else [p])
        ]

    def mutants(self):
        mutants = [mutant for path in self.paths for mutant in mutants_of(path)]
        count = min(self.options.sample or len(mutants), len(mutants))
        print(f"Trying {count} of {len(mutants)} faults.", flush=True)
        return [mutants[i] for i in sorted(Random(0).sample(range(len(mutants)), count))]

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("The tests could not be collected.", 2)
        [keeper] = [test for test in session.items if test.path.stem == "loaded_once"]
        tests = [
            with_few_examples(test)
            for test in session.items
            if "db" not in test.fixturenames and not test.get_closest_marker("django_db")
        ]
        mutants = self.mutants()
        run(keeper, tests[0])
        gc.freeze()
        trials = Trials(tests, keeper, self.options.seconds)
        trials.survey(self.paths)
        SURVIVORS.parent.mkdir(exist_ok=True)
        with SURVIVORS.open("w", encoding="utf-8") as file:
            for mutant, how in trials.outcomes(mutants):
                self.outcomes.append((mutant, how))
                if how != KILLED:
                    print(f"{mutant.name} {how}", *mutant.diff(), sep="\n  ", file=file, flush=True)
                if len(self.outcomes) % 250 == 0:
                    print(f"{len(self.outcomes)} tried", flush=True)
        return True


def main():
    mutation = Mutation(parse_options())
    arguments = ["-qq", "--capture=no", "--assert=plain", "-p", "no:cacheprovider", *TESTS]
    if failure := pytest.main(arguments, plugins=[mutation]):
        return failure
    if not mutation.outcomes:
        return "There is no function to mutate in those paths."
    report(mutation.outcomes)
    if percent(Counter(how for _mutant, how in mutation.outcomes)) < LEAST_PERCENT:
        return f"The tests noticed less than {LEAST_PERCENT} % of the faults."
    return 0


sys.exit(main())
