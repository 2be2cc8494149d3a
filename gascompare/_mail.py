"""Mail to the operator. It is in English, like the commands."""

import logging
import socket

from django.conf import settings
from django.core.mail import send_mail

logger = logging.getLogger(__name__)


def is_set_up() -> bool:
    return bool(settings.EMAIL_HOST and settings.OPERATOR_RECIPIENTS)


def tell_operator(subject: str, body: str) -> bool:
    """Whether the mail was sent. It never raises, because it is called when things go wrong."""
    try:
        subject = f"gascompare on {socket.gethostname()}: {subject}"
        return bool(send_mail(subject, body, None, settings.OPERATOR_RECIPIENTS))
    except Exception as error:
        # Only a warning, because an error would be mailed in turn.
        logger.warning("A mail to the operator was not sent: %s", error)
        return False
