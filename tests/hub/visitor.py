"""Someone who uses the hub through its public address, with the requests that its pages make."""

import contextlib
import json
import re
import time
import uuid

import requests
import websocket

from tools.lab_driver import PATIENCE


class Visitor:
    def __init__(self, address, account):
        self.address, self.account = address, account
        self.base = f"{address}/user/{account.name}"
        self.web = requests.Session()
        self.web.trust_env = False  # no proxy from the environment

    def log_in(self):
        """Fill in the login form. The hub then starts the server."""
        self.web.get(f"{self.address}/hub/login")
        form = {"username": self.account.name, "password": self.account.password}
        form["_xsrf"] = self.web.cookies["_xsrf"]
        return self.web.post(f"{self.address}/hub/login", data=form)

    def arrive(self, log):
        """Wait for JupyterLab, and keep the address and the settings of its first page."""
        deadline = time.monotonic() + PATIENCE
        while "/spawn-pending/" in (page := self.web.get(f"{self.address}/hub/")).url:
            has_crashed = b"Traceback" in log.read_bytes()
            assert not has_crashed and time.monotonic() < deadline, "the server did not start"
            time.sleep(0.5)
        page.raise_for_status()
        self.landing = page.url
        settings = re.search(r'"jupyter-config-data"[^>]*>(.*?)</script>', page.text, re.DOTALL)
        self.page = json.loads(settings[1])
        self.web.headers["Authorization"] = f"token {self.page['token']}"

    def request(self, method, path, **options):
        return self.web.request(method, f"{self.base}/{path}", timeout=PATIENCE, **options)

    def call(self, method, path, **options):
        reply = self.request(method, path, **options)
        reply.raise_for_status()
        return reply.json()

    def read(self, path):
        return self.call("GET", f"api/contents/{path}")["content"]

    def save(self, path, notebook):
        self.call("PUT", f"api/contents/{path}", json={"type": "notebook", "content": notebook})

    def press(self, button, course, name):
        """Press a button of the Assignments list, and give the list as it then stands."""
        chosen = {"course_id": course, "assignment_id": name}
        reply = self.call("POST", f"assignments/{button}", json=chosen)
        assert reply["success"], reply["value"]
        return reply["value"]

    @contextlib.contextmanager
    def kernel(self):
        """A new kernel, as a function that runs a cell and gives its text output."""
        kernel = self.call("POST", "api/kernels", json={})["id"]
        channels = websocket.create_connection(
            f"ws{self.base.removeprefix('http')}/api/kernels/{kernel}/channels",
            header={"Authorization": self.web.headers["Authorization"]},
            http_no_proxy=["127.0.0.1"],
            timeout=PATIENCE,
        )
        with contextlib.closing(channels):
            yield lambda code: _run(channels, code)
        self.request("DELETE", f"api/kernels/{kernel}")


def _run(channels, code):
    header = {"msg_id": uuid.uuid4().hex, "msg_type": "execute_request", "version": "5.3"}
    request = {"header": header, "parent_header": {}, "metadata": {}, "channel": "shell"}
    channels.send(json.dumps(request | {"content": {"code": code, "silent": False}}))
    output = ""
    while True:
        # A widget's picture comes as a binary frame.
        if isinstance(frame := channels.recv(), bytes):
            continue
        message = json.loads(frame)
        if message["parent_header"].get("msg_id") != header["msg_id"]:
            continue
        content = message["content"]
        assert message["msg_type"] != "error", f"{content['ename']}: {content['evalue']}"
        if message["msg_type"] in ("stream", "execute_result", "display_data"):
            output += content.get("text") or content.get("data", {}).get("text/plain", "")
        if content.get("execution_state") == "idle":
            return output
