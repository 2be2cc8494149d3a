"""The released place of `tariffs.wording.formats`."""

from tariffs.wording.formats import *  # noqa: F403
