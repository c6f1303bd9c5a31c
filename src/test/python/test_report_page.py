"""Opens the report of a real run in headless Chromium, and checks what a reader sees."""

import shutil

import pandas as pd
import pytest
from desk_results import DATES, MARKUP, NON_LATIN, PRICED
from playwright.sync_api import sync_playwright

DESKTOP, PHONE, A4_TEXT = 1280, 360, 703
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def report(tranchery, desk_output, tmp_path_factory):
    file = tmp_path_factory.mktemp("page") / "report.html"
    done = tranchery("report", "--output", desk_output, "--html", file)
    assert done.returncode == 0, done.stderr
    return file


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "these tests need Chromium on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture
def page(browser, report):
    """Fails the test if the page asks for anything but itself, or if the browser complains."""
    requests, complaints = [], []
    with browser.new_context(offline=True, viewport={"width": DESKTOP, "height": 900}) as context:
        page = context.new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.goto(report.as_uri())
        yield page
    assert requests == [report.as_uri()]
    assert complaints == []


def part(page, portfolio):
    return page.locator("article").filter(has=page.locator("h2").get_by_text(portfolio, exact=True))


def titled(scope, kind, title):
    return scope.locator(kind).filter(has=scope.page.get_by_role("heading", name=title, exact=True))


def rows(table):
    """Each row's cells by heading; a heading row above a group becomes the rows' "Model"."""
    headings, group, found = table.locator("thead th").all_text_contents(), {}, []
    for cells in table.locator("tbody tr").evaluate_all("rows => rows.map(r => [...r.cells].map(c => c.textContent))"):
        if len(cells) == 1:
            group = {"Model": cells[0]}
        else:
            found.append(group | dict(zip(headings, (cell.strip() for cell in cells), strict=True)))
    return found


def stored(output, table, date=DATES[-1]):
    return pd.read_parquet(output / table / f"as_of={date}")


def test_opens_with_the_run_and_its_exceptions(page, desk_output):
    at_bound = stored(desk_output, "calibrations").query("status == 'at_bound'")

    assert page.title() == "Tranche report, 2026-12-18"
    assert "2 of 8 portfolios failed" in page.inner_text("#outcome")
    assert {"8 Portfolios", "18 Fits", "2 Failures"} < set(page.locator(".tiles li").all_text_contents())
    assert {row["Portfolio"] for table in page.locator("#failures .table").all() for row in rows(table)} == {
        "typo",
        "orphan",
    }
    assert ("mbs", "student_t") in {(row["Portfolio"], row["Model"]) for row in rows(page.locator("#bounds"))}
    assert len(rows(page.locator("#bounds"))) == len(at_bound)


def test_a_misspelt_input_column_is_on_the_page_and_in_show(page, tranchery, desk_output):
    assert "atachment" in page.inner_text("#warnings")
    assert "atachment" in tranchery("show", "--output", desk_output).stdout


def test_the_largest_move_is_the_largest_in_the_tables(page, desk_output):
    key = ["portfolio_id", "model", "method", "tranche_id"]
    before, now = (stored(desk_output, "tranche_prices", date).set_index(key)["price"] for date in DATES[-2:])
    portfolio, *_ = largest = (now - before).abs().idxmax()

    first = rows(titled(page.locator("#moves"), ".table", "Tranche prices"))[0]

    assert (first["Portfolio"], first["Move"]) == (portfolio, f"{100 * (now - before)[largest]:+.3f} pts")


def test_shows_the_published_fit_and_correlations(page):
    mbs = part(page, "mbs")
    (fit,) = (row for row in rows(mbs.locator(".table").first) if row["Model"] == "double_t")
    base = titled(mbs, "figure", "Base correlation")

    assert (fit["ν"], fit["ρ"]) == ("9.66", "25.27%")
    assert base.locator(".legend li").all_inner_texts() == ["Market", "double_t", "gaussian", "student_t"]
    assert base.locator("g.series").nth(1).locator("title").all_text_contents() == [
        "3%: 22.80%",
        "6%: 26.29%",
        "9%: 29.05%",
        "12%: 31.42%",
        "22%: 38.27%",
    ]


def test_rings_the_lowest_point_of_each_search(page):
    curves = titled(part(page, "mbs"), "figure", "Fit error against ν").locator("g.series").all()

    assert len(curves) == 2
    for curve in curves:
        depths = [float(marker.get_attribute("y")) for marker in curve.locator("use").all()]
        assert float(curve.locator(".ring").get_attribute("cy")) == max(depths)


def test_gives_each_methods_gap_to_exact(page, desk_output):
    prices = stored(desk_output, "tranche_prices").query("portfolio_id == 'mbs' and model == 'double_t'")
    price = prices.pivot(index="detachment", columns="method", values="price")

    shown = rows(titled(part(page, "mbs"), ".table", "Prices by method"))

    assert [row["lhp"] for row in shown] == [
        f"{100 * lhp:.3f}% {1e4 * (lhp - exact):+.2f} bp" for lhp, exact in zip(price.lhp, price.exact, strict=True)
    ]


def test_shows_risk_and_the_obligor_that_matters_most(page):
    loans = part(page, "loans")

    assert {row["Level"] for row in rows(titled(loans, ".table", "Pool risk"))} == {"99%", "99.9%"}
    assert len(rows(titled(loans, ".table", "Tranche risk"))) == 15
    assert rows(titled(loans, ".table", "Obligors that matter most"))[0]["Obligor"] == "whale"


def test_every_chart_is_drawn_with_titled_axes(page):
    charts = part(page, "mbs").locator("figure")

    assert {"Compound correlation", "ν over time", "ρ over time"} < set(charts.locator("h3").all_inner_texts())
    for chart in charts.all():
        assert [bool(title) for title in chart.locator("text.title").all_text_contents()] == [True, True]
        assert chart.locator("g.series").first.bounding_box()["width"] > 200


def test_identifiers_stay_text(page):
    assert sorted(page.locator("article h2 bdi").all_text_contents()) == sorted(PRICED)
    assert page.locator("script").count() == 0
    for portfolio in (MARKUP, NON_LATIN):
        page.locator("nav").get_by_text(portfolio, exact=True).click()
        assert page.locator(":target h2 bdi").text_content() == portfolio


def test_every_link_leads_somewhere_on_the_page(page):
    links = set(page.locator("a[href]").evaluate_all("links => links.map(link => link.getAttribute('href'))"))

    assert {page.locator(link).count() for link in links} == {1}


@pytest.mark.parametrize(("media", "width"), [("screen", DESKTOP), ("screen", PHONE), ("print", A4_TEXT)])
def test_nothing_runs_off_the_page(page, media, width):
    page.emulate_media(media=media)
    page.set_viewport_size({"width": width, "height": 900})

    assert page.evaluate("document.documentElement.scrollWidth") == width
