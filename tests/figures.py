"""Reading supertree.svg, and working the report's tree: searching it, and what it saves."""

import re
from collections import Counter
from itertools import combinations
from math import dist, hypot
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import naive
import zoo

from cladeweave._output.figure import style

SVG = "{http://www.w3.org/2000/svg}"


def elements(path, name):
    group = ElementTree.parse(path).find(f"{SVG}g[@id='{name}']")
    return [] if group is None else list(group)


def layer(path, name):
    """The texts of one layer."""
    texts = (text for element in elements(path, name) for text in element.iter(f"{SVG}text"))
    return ["".join(text.itertext()) for text in texts]


def shapes(figure):
    """All that is drawn but the key, which is moved into place."""
    waiting = [figure]
    for element in waiting:
        if element.tag.endswith(("}g", "}svg")):
            waiting += [] if element.get("transform") else element
        else:
            yield element


def coordinates(path):
    return [float(number) for number in re.findall(r"-?[\d.]+(?:e-?\d+)?", path.get("d"))]


def _paths(figure, form):
    found = (e for e in shapes(figure) if re.sub("[^A-Za-df-z]", "", e.get("d", "")) == form)
    return [coordinates(path) for path in found if path.get("stroke") not in (None, style.RANGE)]


def read_numbers(figure):
    """For each branch from the last, the numbers that a reader takes for its own: the nearest."""
    tips = {(x, y): end for x, y, end, _, _ in _paths(figure, "MLvz")}
    lines = [(start, tips.get((x, y), x), y) for start, y, x in _paths(figure, "MH")]
    read, boxes = [[] for _ in lines], []
    for text in shapes(figure):
        if text.get("font-size") != str(style.SMALL_FONT) or text.get("font-weight"):
            continue
        width, y = style.text_width(text.text, style.SMALL_FONT), float(text.get("y")) - 3.2
        left = float(text.get("x")) - width * (text.get("text-anchor") == "end")
        nearest = set()
        for a, b, half in ((left, left + width, 3.5), (left + width / 2, left + width / 2, 0)):
            gaps = [hypot(max(s - b, a - e, 0), max(abs(y - at) - half, 0)) for s, e, at in lines]
            nearest |= {i for i, gap in enumerate(gaps) if gap < min(gaps) + 0.5}
        for i in nearest:
            read[i].append(text.text)
        boxes.append((left, left + width, y))
    for a, b in combinations(boxes, 2):
        assert abs(a[2] - b[2]) > 6.9 or min(a[1], b[1]) < max(a[0], b[0]) + 0.02
    return read[::-1]


def assert_is_readable(figure, outline, caption):
    """Each number is at its own branch or counted in the caption. No pie or name is lost."""
    lost = 0
    for branch, read in zip(outline.branches[::-1], read_numbers(figure), strict=False):
        assert read in ([], [branch.support])
        if branch.support and not read:
            assert branch.standing != 1
            assert outline.style.numbers in ("trees", "quartets", "units")
            lost += 1
    assert re.findall(r"no room for (\d+) number", caption) == [str(lost)] * bool(lost)
    pies = {
        tuple(float(e.get(key)) for key in ("cx", "cy", "r"))
        for e in shapes(figure)
        if e.tag.endswith("circle") and e.get("r") != "2" and not e.get("data-key")
    }
    assert len(pies) == sum(any(branch.shares) for branch in outline.branches)
    assert all(dist(a[:2], b[:2]) > a[2] + b[2] - 0.03 for a, b in combinations(pies, 2))
    names = Counter(branch.name for branch in outline.branches if branch.kind == "open")
    assert not names - Counter(["", *(e.text for e in shapes(figure))] + [""] * names[""])


def crowded(seed):
    """Trees and settings for a figure with many edges that are too short for their numbers."""
    rng = Random(seed)
    species = [f"s{i}" for i in range(rng.choice([6, 20, 45, 300]))]
    model = zoo.random_tree(rng, species, polytomy=rng.choice([0, 0.3]), ladder=seed % 7 == 0)
    trees = [model, *(zoo.with_swap(rng, model) for _ in range(rng.choice([1, 3, 9])))]
    lengths = rng.choice([[0, 1], [0.001, 0.01, 0.1, 1], [0.1, 0.2, 1]])
    text = re.sub("(?=[,)])", lambda _: f":{rng.choice(lengths)}", naive.newick(trees))
    policy = rng.choice(["vote", "coalescent"])
    kinds = ["trees", "percent"] if policy == "vote" else ["posterior", "quartets", "units"]
    words = [f"numbers={rng.choice(kinds)}", *rng.sample(["cladogram", "pies=none", "", ""], 1)]
    groups = "".join(f"{name},g{rng.randrange(10)}\n" for name in species)
    return (
        text,
        {
            "on_conflict": policy,
            "branch_lengths": rng.choice(["distances", "ages"])
            if policy == "vote"
            else "distances",
            "figure": ",".join(words),
        },
        f"species,group\n{groups}",
    )


def with_gene_flow():
    """A third of the genes have E beside A."""
    return "((((A,B),C),((D,E),F)),O);" * 200 + "(((((A,E),B),C),(D,F)),O);" * 100


def saved(page, button):
    """The text of the file that a button of the report saves."""
    if page.context.browser.browser_type.name == "chromium":
        with page.expect_download() as download:
            page.click(button)
        return Path(download.value.path()).read_text("utf-8")
    # Playwright does not see the downloads of a stock Firefox.
    page.evaluate("() => { URL.createObjectURL = (blob) => { window.blob = blob; return '#'; }; }")
    page.click(button)
    return page.evaluate("window.blob.text()")


def search(page, text):
    page.fill("#search", text)
    page.press("#search", "Enter")
