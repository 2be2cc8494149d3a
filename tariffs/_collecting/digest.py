"""The e-mail that tells staff, after a run, that something needs them."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from tariffs.catalogue.cache import recent_catalogue
from tariffs.models import CollectRun
from tariffs.presentation._tariff_gaps import endings

from . import overview

logger = logging.getLogger(__name__)


def send_digest(run: CollectRun) -> bool:
    """Whether one was sent. A failure to send is logged, because the run itself succeeded."""
    if not (settings.EMAIL_HOST and settings.DIGEST_RECIPIENTS):
        return False
    # Commands speak English, but staff read the site's language.
    with translation.override(settings.LANGUAGE_CODE):
        subject, body = _("gascompare: prices need your attention"), _body(run)
    if not body:
        return False
    try:
        return bool(send_mail(subject, body, None, settings.DIGEST_RECIPIENTS))
    except (OSError, ValueError) as error:  # smtplib's errors are OSErrors
        logger.error("The digest was not sent: %s", error)
        return False


def _body(run: CollectRun) -> str:
    """Empty if nothing needs a person."""
    catalogue, today = recent_catalogue(), timezone.localdate()
    waiting = overview.waiting_counts()
    tariffs = [message for area in catalogue.areas for message in endings(catalogue, area, today)]
    if not waiting and not tariffs:
        return ""
    context = {
        "day": timezone.localdate(run.created_at),
        "waiting": waiting,
        "tariffs": tariffs,
        "market": overview.market_freshness(catalogue, today),
        "site_url": settings.SITE_URL,
    }
    return render_to_string("admin/tariffs/digest.txt", context).strip() + "\n"
