"""Reading supertree.svg, and what the report saves."""

from pathlib import Path
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"


def elements(path, name):
    group = ElementTree.parse(path).find(f"{SVG}g[@id='{name}']")
    return [] if group is None else list(group)


def layer(path, name):
    """The texts of one layer."""
    texts = (text for element in elements(path, name) for text in element.iter(f"{SVG}text"))
    return ["".join(text.itertext()) for text in texts]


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
