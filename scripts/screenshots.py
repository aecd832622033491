"""Takes the README's pictures from the running product."""

from scripts.harness import ROOT, Server, chromium, settle

PICTURES = {
    "village": "/village?d_h=0.09&years=3&preset=cycles",
    "control": "/control?tab=control",
    "stability": "/village?tab=stability",
    "lesson": "/lessons/control/3?lang=es",
}

if __name__ == "__main__":
    with Server() as server, chromium() as browser:
        for name, link in PICTURES.items():
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.url + link)
            settle(page)
            page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")
