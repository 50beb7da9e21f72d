"""Drive the dashboard in Chromium as a user would, and read what the page holds."""

import os
import re
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np

#: For scripts: the dashboards' root elements, and the figure of a plot in one of them.
HELPERS = """
window.deep = (selector, node = document) => [
  ...node.querySelectorAll(selector),
  ...[...node.querySelectorAll("*")].flatMap(e => e.shadowRoot ? deep(selector, e.shadowRoot) : []),
]
window.dashboard = (number = 0) => {
  if (!window.roots?.[number]?.isConnected) window.roots = deep(".umm")
  return roots[number]
}
window.figure = (name, number = 0) => {
  const card = dashboard(number).querySelector(`#plot-${name}`)
  return Bokeh.index.roots.find(view => card?.contains(view.el))
}
"""
_LAYERS = """([name, number]) => figure(name, number).model.renderers.map(renderer => ({
  kind: renderer.name,
  overlay: renderer.level === "overlay",
  data: JSON.parse(JSON.stringify(renderer.data_source.data,
    (_, value) => ArrayBuffer.isView(value) ? [...value] : value)),
}))"""
_SCREEN = """([name, x, y, number]) => {
  const view = figure(name, number)
  view.el.scrollIntoView({block: "nearest"})
  const box = view.el.getBoundingClientRect()
  return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
}"""
_SETTLED = """number => dashboard(number)?.dataset.state === "idle"
  && !dashboard(number).querySelector("[data-busy]")
  && dashboard(number).dataset.plots.split(" ").filter(Boolean).every(name =>
    figure(name, number)?.has_finished())"""


def launch(playwright):
    """Chromium from CHROMIUM or the PATH, or else Playwright's own."""
    names = (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    found = next(filter(None, map(shutil.which, filter(None, names))), None)
    return playwright.chromium.launch(executable_path=found)


class Tab:
    def __init__(self, browser, url, *, width=1440, height=900, **options):
        self.url = url
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.context.set_default_timeout(60_000)
        self.context.add_init_script(HELPERS)
        self.page = self.context.new_page()
        #: Which of the page's dashboards is driven.
        self.number = 0
        #: Console errors, dialogs, and requests to any other server.
        self.faults = []
        self.page.on("console", lambda m: m.type == "error" and self.faults.append(m.text))
        self.page.on("pageerror", lambda error: self.faults.append(error.stack or str(error)))
        self.page.on("dialog", lambda dialog: (self.faults.append("dialog"), dialog.dismiss()))
        self.page.on("request", self._check)
        self.page.on("websocket", self._check)

    def _check(self, request):
        if urlsplit(request.url).netloc not in ("", urlsplit(self.url).netloc):
            self.faults.append(f"outside request: {request.url}")

    @property
    def root(self):
        return self.page.locator(".umm").nth(self.number)

    def open(self, query=""):
        self.page.goto(self.url + (query and f"?{query}"))
        return self.settle()

    def reload(self):
        self.address()
        self.page.reload()
        return self.settle()

    def settle(self):
        self.page.wait_for_function(_SETTLED, arg=self.number)
        return self

    def address(self):
        """The query in the address bar, which may trail the page by a third of a second."""
        self.page.wait_for_timeout(500)
        return urlsplit(self.page.url).query

    def slider(self, word):
        return self.root.get_by_role("slider", name=word)

    def box(self, word):
        return self.slider(word).locator("..").get_by_role("textbox")

    def slide(self, word, value):
        self.slider(word).fill(str(value))
        return self.settle()

    def enter(self, field, text):
        field = self.page.get_by_label(field) if isinstance(field, str) else field
        field.fill(str(text))
        field.press("Enter")
        return self.settle()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True).first

    def press(self, name):
        self.button(name).click()
        return self.settle()

    def menu(self, label):
        self.page.locator("summary", has_text=label).click()
        return self

    def upload(self, kind, name, content):
        content = content.encode() if isinstance(content, str) else content
        with self.page.expect_console_message(lambda message: message.text == "sent"):
            field = self.page.locator(f"[data-upload={kind}]").first
            field.set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})
            # The page empties the field when the last piece has been answered.
            field.evaluate(
                """async field => {
                  while (field.value) await new Promise(resolve => setTimeout(resolve, 20))
                  console.log("sent")
                }"""
            )
        return self.settle()

    def download(self, button):
        with self.page.expect_download() as started:
            (self.button(button) if isinstance(button, str) else button).click()
        self.settle()
        return Path(started.value.path()).read_bytes()

    def export(self, plot, form):
        card = self.page.locator(f"#plot-{plot}")
        card.locator("summary").click()
        return self.download(card.get_by_role("button", name=form))

    def copied(self):
        """The text that the page offers for copying."""
        text = self.page.locator("#copy textarea").input_value()
        self.press("Close")
        return text

    def text(self, selector):
        return re.sub(r"\s+", " ", self.root.locator(selector).inner_text()).strip()

    def readout(self, quantity):
        return self.text(f'[data-quantity="{quantity}"]')

    def plots(self):
        return self.page.locator("#plots > :visible").evaluate_all(
            "c => c.map(e => e.dataset.plot)"
        )

    def layers(self, plot, kind):
        return [
            layer
            for layer in self.page.evaluate(_LAYERS, [plot, self.number])
            if layer["kind"] == kind
        ]

    def lines(self, plot):
        """Each named line's x and y."""
        return {
            label: (np.array(x, dtype=float), np.array(y, dtype=float))
            for layer in self.layers(plot, "line")
            for label, x, y in zip(*(layer["data"][c] for c in ("label", "xs", "ys")), strict=True)
        }

    def dots(self, plot, label):
        return [
            (x, y)
            for layer in self.layers(plot, "dots")
            for name, x, y in zip(*(layer["data"][c] for c in ("label", "x", "y")), strict=True)
            if name == label
        ]

    def marker(self, plot):
        (point,) = self.dots(plot, "Operating point")
        return point

    def labels(self, plot):
        return [text for layer in self.layers(plot, "text") for text in layer["data"]["text"]]

    def at(self, plot, x, y):
        """Where a point of a plot is on the screen."""
        return self.page.evaluate(_SCREEN, [plot, x, y, self.number])

    def click(self, plot, x, y):
        self.page.mouse.click(*self.at(plot, x, y))
        return self.settle()

    def drag(self, plot, start, end):
        """Drag with the mouse between two points of a plot."""
        self.page.mouse.move(*self.at(plot, *start))
        self.page.mouse.down()
        self.page.mouse.move(*self.at(plot, *end), steps=4)
        self.page.mouse.up()
        return self.settle()

    def forge(self, **request):
        """Send a request for which the page has no control."""
        self.root.evaluate(
            """(root, request) => {
              const button = root.appendChild(document.createElement("button"))
              Object.assign(button.dataset, request)
              button.click()
              button.remove()
            }""",
            request,
        )
        return self.settle()

    def view(self, label):
        """Open a view, through its group's menu on a narrow page."""
        tab = self.root.locator("nav button", has_text=label)
        if not tab.first.is_visible():
            tab.last.evaluate("button => button.closest('details').open = true")
        tab.locator("visible=true").click()
        return self.settle()

    def ranges(self, plot):
        script = "a => ['x_range', 'y_range'].map(n => figure(...a).model[n])"
        return self.page.evaluate(script + ".map(r => [r.start, r.end])", [plot, self.number])
