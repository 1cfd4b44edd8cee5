"""The HTML report, in Chromium."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from harness import ROOT, wait_for

POLICY = ROOT / "examples/fleet/policy.yaml"
MARKUP = "</script><img src=x onerror=document.title='taken'><!--"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    quiet = ["gpu", "quic", "background-networking", "component-update", "sync", "dev-shm-usage"]
    for flag in ["headless", "no-first-run", "no-proxy-server", *(f"disable-{name}" for name in quiet)]:
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1")
    options.add_argument(f"--user-data-dir={tmp_path_factory.mktemp('chromium')}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    driver = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))
    yield driver
    driver.quit()


def fleet_actions(count):
    script = ROOT / "examples/fleet/actions.py"
    return subprocess.run([sys.executable, script, str(count)], check=True, capture_output=True, text=True).stdout


def text(browser, id):
    return browser.find_element(By.ID, id).get_attribute("textContent")


def rows(browser):
    wait_for(lambda: text(browser, "found").endswith("found") or "first" in text(browser, "found"), "the search")
    return browser.find_elements(By.CSS_SELECTOR, "#rows tr")


def show(browser, path):
    browser.get(path.as_uri())
    rows(browser)
    assert browser.get_log("browser") == []


def test_a_backtests_page_has_its_figures_and_finds_any_decision(interlock, browser, tmp_path):
    hostile = {"id": "last", "agent": MARKUP, "tool": "pay_invoice", "args": {"amount": 499, "payee": "acme-hosting"}}
    actions = fleet_actions(5000) + json.dumps(hostile)
    old = interlock.write("old.yaml", POLICY.read_text().replace("exceeds 500", "exceeds 400"))
    decisions = interlock.run("replay", "-p", POLICY, "-", input=actions).lines
    flips = interlock.run("replay", "-p", POLICY, "--against", old, "--report", "page.html", "-", input=actions).lines
    page = tmp_path / "page.html"
    assert page.read_text().count("application/octet-stream") > 1 and MARKUP not in page.read_text()
    show(browser, page)

    allowed = sum(d["outcome"] == "allow" for d in decisions)
    over_cap = sum(any(reason["rule"] == "1" for reason in d["reasons"]) for d in decisions)
    assert "not a record" in text(browser, "status") and f"{allowed:,}Allowed" in text(browser, "tiles")
    assert f"exceeds 5,000, then the payment is not permitted.{over_cap:,}" in text(browser, "rules")
    assert "procurement" in text(browser, "spending") and "of 5,000" in text(browser, "spending")
    assert f"Newly allowed: {sum(flip['flip'] == 'newly_allowed' for flip in flips)}" in text(browser, "flips")
    assert len(browser.find_elements(By.CSS_SELECTOR, "#timeline rect.allowed")) > 48

    browser.find_element(By.ID, "search").send_keys("ONERROR 499")
    [row] = rows(browser)
    row.click()
    assert MARKUP in text(browser, "detail") and "payment amount = 499" in text(browser, "detail")
    assert browser.title == "Interlock report" and not browser.find_elements(By.TAG_NAME, "img")


def test_an_audits_page_says_whether_the_log_is_as_it_was_signed(interlock, browser, key, tmp_path):
    log = interlock.run("dev", "-p", POLICY, "--key", key, "-", input=fleet_actions(40)).lines
    report = ["audit", "report", "-p", POLICY, "--output", "page.html", "-"]

    interlock.run(*report, "--key", f"{key}.pub", input=log)
    show(browser, tmp_path / "page.html")
    assert text(browser, "status-title") == "Verified" and "agreed on all 40" in text(browser, "verifiers")

    log[7]["action"]["tool"] = "get_nothing"
    interlock.run(*report, "--key", f"{key}.pub", input=log, status=1)
    show(browser, tmp_path / "page.html")
    assert text(browser, "status-title") == "Verification failed" and "line 8" in text(browser, "notes")
    Select(browser.find_element(By.ID, "filter")).select_by_visible_text("Not as signed")
    assert ["get_nothing" in row.text for row in rows(browser)] == [True]

    interlock.run(*report, input=log)
    show(browser, tmp_path / "page.html")
    assert text(browser, "status-title") == "Not verified"
