"""Released names of the checks, which are in `_checks/`."""

from ._checks.lines import lines as lines
from ._checks.lines import months as months
from ._checks.money import total as total
from ._checks.money import vat as vat
from ._checks.regulated import regulated as regulated
from ._reconcile import added_up as added_up
