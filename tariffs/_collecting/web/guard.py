"""Only http(s), and only to public addresses."""

import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from django.conf import settings
from django.utils.translation import gettext_lazy as _
from urllib3.util import Url, parse_url
from urllib3.util.connection import create_connection

from . import limits
from .problem import Forbidden

_GLOBAL_UNICAST = ip_network("2000::/3")
_NAT64 = ip_network("64:ff9b::/96")
# Some versions of Python call these global. 2002::/16 and 2001::/23 hold tunnels to IPv4.
_SPECIAL = [
    ip_network(network)
    for network in ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "2002::/16", "3fff::/20")
]


def checked(url: str) -> Url:
    """The address as it will be asked for, without a password or a fragment."""
    try:
        parts = parse_url(url)
    except ValueError:
        parts = Url()
    if parts.scheme not in ("http", "https") or not parts.host or len(url) > limits.URL_LETTERS:
        raise Forbidden(_("This is not a valid http or https address."))
    return parts._replace(auth=None, fragment=None, path=parts.path or "/")


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if address in _NAT64:
        return is_public(IPv4Address(address.packed[-4:]))
    if address.version == 6 and address not in _GLOBAL_UNICAST:
        return False
    is_special = address.is_multicast or any(address in network for network in _SPECIAL)
    return address.is_global and not is_special


def connect(host: str, port: int) -> socket.socket:
    """Resolves once and connects to the number that it checked, so DNS can't change its mind."""
    host = host.strip("[]")
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    addresses = list(dict.fromkeys(str(entry[4][0]) for entry in found))
    allowed = {name.strip("[]").lower() for name in settings.COLLECT_ALLOW_HOSTS}
    if host not in allowed and not all(is_public(ip_address(each)) for each in addresses):
        raise Forbidden(_("{host} is not a public address."), host=host)
    error = OSError()
    for address in addresses[:4]:
        try:
            return create_connection((address, port), limits.SILENT_SECONDS)
        except OSError as refusal:
            error = refusal
    raise error
