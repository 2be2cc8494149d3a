import json
import re

import pytest

from tests.builders import offer, stored

pytestmark = pytest.mark.usefixtures("shipped")
RESULT = "/en/compare/?area=gasnet&consumption=12000"
TYPED = f"{RESULT}&current_price=1400&current_monthly=130"


def figure_and_sketch(client, url):
    page = client.get(url).content.decode()
    figure = json.loads(re.search(r'id="curves-data"[^>]*>(.*?)</script>', page)[1])["figure"]
    return figure, re.search(r'<svg class="sketch".*?<div class="chart ', page, re.S)[0]


def costs_named(figure, name):
    lines = [trace for trace in figure["data"] if trace["yaxis"] == "y" and "line" in trace]
    return [
        {x: y for x, y in zip(line["x"], line["y"], strict=True) if y is not None}
        for line in lines
        if name in line["name"]
    ]


@pytest.mark.parametrize("horizon", ["", "&horizon=12m"])
def test_typed_prices_are_drawn_only_across_their_band(client, horizon):
    figure, sketch = figure_and_sketch(client, TYPED + horizon)
    (costs,) = costs_named(figure, "Your current prices")
    assert (min(costs), max(costs)) == (7.560000001, 15)
    # (15 × (1400 + 369.11 + 4.06) + 12 × (130 + 188.65)) × 1.21 = 36 809.83
    assert costs[15] == pytest.approx(36809.83, abs=0.02)
    assert ">Your prices in</text>" in sketch


def test_doubted_prices_get_no_line(client):
    figure, _sketch = figure_and_sketch(client, f"{RESULT}&current_price=1400&current_monthly=3500")
    assert costs_named(figure, "Your") == []


@pytest.mark.parametrize("price", [900, 1900], ids=["drawn anyway", "not drawn otherwise"])
def test_a_chosen_list_is_drawn_once_across_the_chart(client, price):
    stored(offer("Mine", price))
    lists = client.get(RESULT).context["comparison"].available
    chosen = next(item for item in lists if item.supplier == "Mine")
    figure, _sketch = figure_and_sketch(client, f"{RESULT}&current={chosen.id}")
    (costs,) = costs_named(figure, "Mine")
    assert costs_named(figure, "Your product: Mine") == [costs]
    assert (min(costs), max(costs)) == (0, 30)


@pytest.mark.parametrize("url", [TYPED, TYPED.replace("/en", "")], ids=["English", "Czech"])
def test_the_svg_has_the_figures_lines(client, url):
    figure, sketch = figure_and_sketch(client, url)
    paths = re.findall(r'<path d="([^"]*)" stroke="([^"]*)" stroke-width="[\d.]+"', sketch)
    lines = [trace for trace in figure["data"] if "line" in trace]
    assert [colour for _path, colour in paths] == [line["line"]["color"] for line in lines]
    # 7.56, 12 and 15 MWh on an axis of 30, in thousandths.
    typed = re.fullmatch(r"M252 \d+L400 \d+L500 (\d+)", paths[-1][0])
    low, high = figure["layout"]["yaxis2"]["range"]
    last = [y for y in lines[-1]["y"] if y is not None][-1]
    assert high - int(typed[1]) / 1000 * (high - low) == pytest.approx(last, abs=(high - low) / 999)
    assert paths[0][0].count("M") == 6  # bands end at 1.89, 7.56, 15, 20, 25 and 30 MWh


def test_a_suppliers_name_stays_text_in_the_svg(client):
    stored(offer("<b>A&B", 900))
    _figure, sketch = figure_and_sketch(client, RESULT)
    assert ">&lt;b&gt;A&amp;B</text>" in sketch
    assert "<b>" not in sketch
