"""The rendered book, as a reader without a network sees it."""

import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

pytestmark = pytest.mark.browser
expect = pytest.importorskip("playwright.sync_api").expect
ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    subprocess.run([sys.executable, ROOT / "docs" / "book" / "render.py", folder], check=True)
    return folder


def test_pages_are_complete_and_linked(book):
    pages = {
        path: BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser") for path in book.rglob("*.html")
    }
    assert len(pages) == sum(
        ".ipynb_checkpoints" not in path.parts for path in (ROOT / "nbs").rglob("*.ipynb")
    )
    for path, soup in pages.items():
        assert not soup.select("script, img[src^=http], link[href^=http]"), path
        assert not any(code.text.startswith("#|") for code in soup.select(".code")), path
        for link in (urlsplit(a["href"]) for a in soup.select("main a[href]")):
            if link.path.endswith(".html") and not link.scheme:
                ids = {
                    unquote(tag["id"]) for tag in pages[(path.parent / link.path).resolve()].select("[id]")
                }
                assert not link.fragment or unquote(link.fragment) in ids, (path, link)


def test_a_chapter_reads_offline(book, page, screenshots):
    page.context.set_offline(True)
    page.goto((book / "index.html").as_uri())
    page.screenshot(path=screenshots / "book-index.png")
    page.locator("nav").get_by_text("Equitable partitions").click()
    assert "$" not in "".join(page.locator("main > p").all_inner_texts())
    assert page.locator("svg.math").first.bounding_box()["width"] > 5
    assert page.locator(".output img").first.evaluate("image => image.naturalWidth") > 100
    page.screenshot(path=screenshots / "book-chapter.png")

    answer = page.get_by_text("The cells are the distances from 0")
    expect(answer).to_be_hidden()
    page.get_by_text("Solution 1").click()
    expect(answer).to_be_visible()
