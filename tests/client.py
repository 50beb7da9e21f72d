"""A visitor without a browser: a real Bokeh websocket client that speaks the page's requests."""

import http.client
import json
import re
import secrets
import time
from contextlib import closing
from urllib.parse import urlencode, urljoin

from bokeh.protocol import Protocol
from bokeh.protocol.receiver import Receiver
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect


def fetch(server, path, form=None, headers=None):
    """One plain request, whose redirect is not followed."""
    headers = {"Content-Type": "application/x-www-form-urlencoded"} | (headers or {})
    with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request("POST" if form else "GET", path, form and urlencode(form), headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response


def cookies(response):
    """The header that sends back what a response has set."""
    pairs = [cookie.partition(";")[0] for cookie in response.headers.get_all("Set-Cookie")]
    return {"Cookie": "; ".join(pair for pair in pairs if not pair.endswith('=""'))}


class Client:
    def __init__(self, url, headers=None, downloads=False):
        """One that `downloads` fetches the page's scripts too, as a first visit does."""
        self.downloads = downloads
        self.url = url
        self.headers = headers or {}
        self.regions = {}
        self.query = ""
        self._name = secrets.token_hex(6)
        self._count = 0
        self._protocol = Protocol()
        self._receiver = Receiver(self._protocol)

    async def token(self, query=""):
        """Fetch the page, which makes a session, and return that session's token."""
        page = await AsyncHTTPClient().fetch(
            f"{self.url}?{query}", headers=self.headers, request_timeout=120
        )
        self.url = page.effective_url.partition("?")[0]
        if self.downloads:
            for script in re.findall(r'<script[^>]* src="([^"]+)"', page.body.decode()):
                await AsyncHTTPClient().fetch(
                    urljoin(self.url, script),
                    streaming_callback=lambda _: None,
                    request_timeout=120,
                )
        return re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]

    async def connect(self, token, origin=None):
        origin = origin or re.match(r"http://[^/]+", self.url)[0]
        request = HTTPRequest(
            self.url.replace("http", "ws", 1) + "ws", headers=self.headers | {"Origin": origin}
        )
        self._socket = await websocket_connect(request, subprotocols=["bokeh", token])
        self._socket.protocol.set_nodelay(True)  # as browsers do
        await self._message("ACK")

    async def open(self, query="", **tab):
        """`tab` is what a browser's tab would remember, such as a room's key."""
        await self.connect(await self.token(query))
        await self._write("PULL-DOC-REQ", {})
        roots = (await self._message("PULL-DOC-REPLY")).content["doc"]["roots"]
        (self._model,) = [root for root in roots if root["name"].endswith("ReactiveESM")]
        await self._event("document_ready")
        await self.ask("hello", dark=False, **tab)
        return self

    async def ask(self, action, **arguments):
        """Send a request, and return the update that answers it."""
        self._count += 1
        request = {"action": action, "page": self._name, "number": self._count, **arguments}
        await self._event("data_event", model={"id": self._model["id"]}, data=json.dumps(request))
        while (update := await self.update()).get("answers") != self._count:
            pass
        return update

    async def change(self, **settings):
        """Change settings, and return the seconds that the answer took."""
        start = time.perf_counter()
        await self.ask("change", settings=settings)
        return time.perf_counter() - start

    async def update(self):
        while True:
            message = await self._message("PATCH-DOC")
            for event in message.content["events"]:
                if event.get("msg_type") == "bokeh_event":
                    text = dict(event["msg_data"]["values"]["entries"])["data"][0]
                    update, update["sources"] = json.loads(text)
                    self.regions |= update["regions"]
                    self.query = update["page"]["query"]
                    return update

    def close(self):
        self._socket.close()

    async def _event(self, name, **values):
        entries = {"entries": list(values.items())} if values else {}
        data = {"type": "event", "name": name, "values": {"type": "map", **entries}}
        event = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}
        await self._write("PATCH-DOC", {"events": [event]})

    async def _write(self, kind, content):
        for part in ({"msgid": "1", "msgtype": kind}, {}, content):
            await self._socket.write_message(json.dumps(part))

    async def _message(self, kind):
        while True:
            if (fragment := await self._socket.read_message()) is None:
                raise ConnectionError("the server closed the websocket")
            message = await self._receiver.consume(fragment)
            if message and message.msgtype == "ERROR":
                raise RuntimeError(message.content["text"])
            if message and message.msgtype == kind:
                return message
