"""Visiting suppliers' sites, politely and within limits. It touches no database."""

from .crawler import Crawler

__all__ = ["Crawler"]
