"""A JupyterHub for one class on one Linux machine. Run it as root; docs/hub.md has the steps."""

import sys

CLASS = "fluids-2026"  # the name given to hydrolib class init
INSTRUCTOR = "teacher"  # the account that owns the class's folder
CLASS_FOLDER = "~/fluids"  # inside that account's home
STUDENTS = "fluids"  # the group whose accounts may log in
EXCHANGE = "/srv/hydrolib/exchange"

c = get_config()  # noqa: F821 - JupyterHub defines it

# Only this machine can connect. Put a web server with HTTPS in front, or see docs/hub.md.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# People log in with their accounts on this machine, and each server runs under its own account.
c.Authenticator.allowed_users = {INSTRUCTOR}
c.PAMAuthenticator.allowed_groups = {STUDENTS}
c.Authenticator.allow_existing_users = False  # so leaving the group ends the right to log in

# With -P, a student's own random.py cannot stop their server from starting.
c.Spawner.cmd = [sys.executable, "-P", "-m", "hydrolib", "hub-server", CLASS]
c.Spawner.environment = {"OPENBLAS_NUM_THREADS": "1"}
c.Spawner.http_timeout = 300  # a whole class may log in at once


def choose_role(spawner):
    teaching = ["--teach", CLASS_FOLDER] if spawner.user.name == INSTRUCTOR else []
    spawner.args = ["--exchange", EXCHANGE, *teaching]


c.Spawner.pre_spawn_hook = choose_role
