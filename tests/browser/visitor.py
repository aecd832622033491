from urllib.parse import urlsplit

from chagas.sharing.address import open_link
from scripts.harness import settle

PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}
SMALL_PHONE = PHONE | {"viewport": {"width": 360, "height": 640}}
SIZES = {"laptop": {}, "phone": SMALL_PHONE}
HOLD = """() => { const send = fetch, released = new Promise((done) => (window.letGo = done));
    window.fetch = async (...request) => { if (document.querySelector('progress')) await released; return send(...request); }; }"""


class Visitor:
    def __init__(self, context, site):
        self.page, self.site, self.errors = context.new_page(), site, []
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(error.stack))
        self.page.on("request", self._check_host)

    def _check_host(self, request):
        if request.url.startswith("http") and urlsplit(request.url).netloc != urlsplit(self.site).netloc:
            self.errors.append(request.url)

    def open(self, link):
        self.page.goto(self.site + link)
        return self.settled()

    def go(self, link):
        """As a click on a link does, without loading the page again."""
        self.page.evaluate("(link) => chagas.go(link.slice(1))", link)
        return self.settled()

    def settled(self):
        settle(self.page)
        return self

    def press(self, name, role="button", **more):
        self.page.get_by_role(role, name=name, exact=True, **more).first.click()
        return self.settled()

    def row(self, name):
        return self.page.locator(f"[data-parameter='{name}']")

    def enter(self, box, text):
        box.fill(text)
        box.press("Enter")
        return self.settled()

    def type(self, name, text):
        return self.enter(self.row(name).locator("input[type=text]"), text)

    @property
    def editor(self):
        return self.page.locator(".sheet textarea")

    def write(self, text):
        """Into the editor of a model, until the server has answered it."""
        with self.page.expect_response(lambda response: '_text"' in (response.request.post_data or "")):
            self.editor.fill(text)
        return self.settled()

    def text(self, selector):
        return self.page.locator(selector).first.inner_text()

    def curve(self, plot, name):
        return self.page.evaluate(
            "([id, name]) => document.querySelector(`#plot-${id} .graph`).data.find((t) => t.name === name)",
            [plot, name],
        )

    def y_range(self, plot):
        return self.page.evaluate("(id) => document.querySelector(`#plot-${id} .graph`)._fullLayout.yaxis.range", plot)

    def click_plot(self, plot, across, up):
        area = self.page.locator(f"#plot-{plot} .nsewdrag")
        area.scroll_into_view_if_needed()
        box = area.bounding_box()
        self.page.mouse.click(box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"])
        return self.settled()

    def begin_held(self, link):
        """Opens a link whose long work is held up on the network, from when its progress shows until `let_go`."""
        self.page.evaluate(HOLD)
        self.page.evaluate("(link) => chagas.go(link)", link)
        self.page.locator("progress").wait_for(timeout=60_000)

    def let_go(self):
        self.page.evaluate("letGo()")

    def download(self, button):
        with self.page.expect_download() as started:
            button.click()
        return started.value.path().read_bytes()

    @property
    def address(self):
        address, problems = open_link(self.page.url)
        assert problems == []
        return address

    @property
    def values(self):
        return self.address.scenario.values
