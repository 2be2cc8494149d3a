"""The released place of `tariffs.wording.labels`."""

from tariffs.wording.labels import *  # noqa: F403
