"""What any JupyterLab that serves the course must offer."""

import json
import re
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener


def assert_serves_the_course(base, token):
    client = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def get(path):
        with client.open(f"{base}/{path}?token={token}") as reply:
            return reply.url, reply.read().decode()

    landing, page = get("")
    assert "/lab/tree/00-start-here.ipynb" in landing
    config = json.loads(re.search(r'"jupyter-config-data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])
    extensions = [extension["name"] for extension in config["federated_extensions"]]
    assert {"hydrolib-lecture", "@jupyter-widgets/jupyterlab-manager"} <= set(extensions)
    assert "@jupyter/nbgrader" not in extensions
    assert "Present slides" in get("lab/extensions/hydrolib-lecture/static/plugin.js")[1]
    assert "hydrolib:present" in get("lab/api/settings/@jupyterlab/notebook-extension:panel")[1]
    for notebook in ("00-start-here.ipynb", "05-pipe-friction.ipynb", "practice/ps05.ipynb"):
        assert json.loads(get(f"api/contents/{notebook}")[1])["content"]["cells"]
