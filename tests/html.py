"""Reading pages as a browser without scripts would."""

import re
from html import unescape
from html.parser import HTMLParser


def text_of(response):
    markup = re.sub(r"<(script|datalist).*?</\1>", "", response.content.decode(), flags=re.S)
    markup = re.sub(r"</?(strong|a)\b[^>]*>", "", markup)
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", markup)).replace("\u2060", "").split())


def link_to(response, label):
    links = re.findall(r'<a [^>]*?href="([^"]*)"[^>]*>(.*?)</a>', response.content.decode(), re.S)
    return next(unescape(url) for url, words in links if label in re.sub("<[^>]+>", "", words))


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.unticked, self.select = {}, {}, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name, value = given.get("name"), given.get("value") or ""
        if tag == "select":
            self.select = name
        elif tag == "option" and "selected" in given:
            self.values[self.select] = [value]
        elif tag == "input" and name and given.get("type") != "submit":
            ticks = given.get("type") in ("checkbox", "radio")
            target = self.unticked if ticks and "checked" not in given else self.values
            target.setdefault(name, []).append(value or ("on" if ticks else ""))


def fields_of(response, tick=()):
    """What the page's forms would send, with the named boxes ticked."""
    parser = _Fields()
    parser.feed(response.content.decode())
    return parser.values | {name: parser.unticked[name] for name in tick}
