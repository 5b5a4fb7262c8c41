"""The calculator page, opened from a file in Chromium."""

import os
import shutil

import pytest
from selenium.webdriver import Chrome, ChromeOptions, ChromeService

from tests.tools import ROOT

PAGE = ROOT / "generated/calculator.html"
QUIET = (
    "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
)


class Page:
    def __init__(self, driver):
        self.driver = driver

    def open(self, address=""):
        self.driver.get("about:blank")
        self.driver.get(f"{PAGE.as_uri()}#{address}")

    def __call__(self, selector):
        return self.driver.find_element("css selector", selector)

    def text(self, selector):
        return self(selector).get_property("textContent")

    def type(self, selector, text):
        script = "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))"
        self.driver.execute_script(script, self(selector), text)

    def kernel(self):
        return tuple(map(int, self.text("#numerators").split(", "))), int(self.text("#norm"))


def opened_page():
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (browser and driver):
        pytest.skip("chromium and chromedriver are not installed")
    options = ChromeOptions()
    options.binary_location = browser
    for flag in QUIET.split() + ["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    with Chrome(options, ChromeService(driver)) as opened:
        yield Page(opened)
        assert opened.get_log("browser") == []
