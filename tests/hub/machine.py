"""A machine set up as docs/hub.md says, in a temporary folder and with made-up accounts."""

import contextlib
import os
import re
import secrets
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

from hydrolib import bundled
from tools.lab_driver import PATIENCE, unused_port

ROOT = Path(__file__).parents[2]
SWITCH = "HYDROLIB_TEST_ACCOUNTS"
CLASS = "made-up"


@dataclass(frozen=True)
class Account:
    name: str
    password: str
    home: Path


class Machine:
    """The accounts, the installed course and the exchange. ``undo`` removes each of them."""

    def __init__(self, undo: contextlib.ExitStack):
        self._undo = undo
        self.place = Path(tempfile.mkdtemp(prefix="hydrolib-test-")).resolve()
        undo.callback(shutil.rmtree, self.place)
        self.place.chmod(0o755)
        self.python = _install(self.place / "venv")
        self.exchange = self.place / "exchange"
        self.exchange.mkdir()
        self.exchange.chmod(0o1777)
        self.group = f"hydrolib-test-{secrets.token_hex(3)}"
        _system("groupadd", self.group)
        undo.callback(_system, "groupdel", self.group)
        self.ann, self.bob = (self._account(name, self.group) for name in ("ann", "bob"))
        self.teacher, self.outsider = self._account("teacher"), self._account("outsider")
        self.class_folder = self.teacher.home / "fluids"

    def _account(self, nickname, group=""):
        account = Account(f"{self.group}-{nickname}", secrets.token_hex(), self.place / nickname)
        options = ["--no-create-home", "--user-group", "--shell", "/usr/sbin/nologin"]
        _system("useradd", *options, "--home-dir", account.home, "--groups", group, account.name)
        self._undo.callback(_remove_account, account.name)
        _system("chpasswd", text=f"{account.name}:{account.password}")
        account.home.mkdir()
        account.home.chmod(0o755)  # open to all, as many systems make it
        shutil.chown(account.home, account.name, account.name)
        return account

    def teach(self, command, *arguments):
        """Run one ``hydrolib class`` command as the instructor, and give what it prints."""
        done = subprocess.run(
            [self.python, "-m", "hydrolib", "class", command, self.class_folder, *arguments],
            user=self.teacher.name,
            group=self.teacher.name,
            extra_groups=[],
            cwd=self.teacher.home,
            env={"HOME": str(self.teacher.home), "PATH": os.defpath, "OPENBLAS_NUM_THREADS": "1"},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    def start_class(self):
        roster = self.teacher.home / "roster.csv"
        roster.write_text(f"id,name\n{self.ann.name},Ann\n{self.bob.name},Bob\n", encoding="utf-8")
        roster.chmod(0o644)
        self.teach("init", "--roster", roster, "--name", CLASS, "--exchange", self.exchange)

    def start_hub(self):
        """Start JupyterHub on the shipped configuration, filled in, and give its address."""
        port = unused_port()
        text = (ROOT / "hub/jupyterhub_config.py").read_text(encoding="utf-8")
        for name, value in {
            "CLASS": CLASS,
            "INSTRUCTOR": self.teacher.name,
            "STUDENTS": self.group,
            "EXCHANGE": str(self.exchange),
            "c.JupyterHub.bind_url": f"http://127.0.0.1:{port}",
        }.items():
            text, count = re.subn(f"(?m)^{name} = .*", f"{name} = {value!r}", text)
            assert count == 1, name
        text += f"c.JupyterHub.hub_bind_url = 'http://127.0.0.1:{unused_port()}'\n"
        text += f"c.ConfigurableHTTPProxy.api_url = 'http://127.0.0.1:{unused_port()}'\n"
        folder = self.place / "hub"
        folder.mkdir(mode=0o700)
        (folder / "jupyterhub_config.py").write_text(text, encoding="utf-8")
        self.log = folder / "log"
        with self.log.open("wb") as log:
            self.hub = psutil.Popen(
                [self.python, "-m", "jupyterhub"],
                cwd=folder,
                # A Node.js that is not Debian's own does not look for Debian's modules.
                env={"PATH": os.environ["PATH"], "NODE_PATH": "/usr/share/nodejs"},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        self._undo.callback(self._stop_hub)
        deadline = time.monotonic() + PATIENCE
        while "JupyterHub is now running" not in self.log.read_text(encoding="utf-8"):
            assert self.hub.poll() is None and time.monotonic() < deadline, "the hub did not start"
            time.sleep(0.1)
        return f"http://127.0.0.1:{port}"

    def _stop_hub(self):
        print(self.log.read_text(encoding="utf-8", errors="replace"), file=sys.stderr)
        if self.hub.poll() is None:
            _kill([self.hub, *self.hub.children(recursive=True)])


def _system(*command, text=None):
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, f"{command}: {done.stderr}"


def _kill(processes):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()
    deadline = time.monotonic() + 10
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            while process.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
                time.sleep(0.05)


def _remove_account(name):
    """Only this run has used the account, so any process of it is one that the run started."""
    _kill([each for each in psutil.process_iter(["username"]) if each.info["username"] == name])
    _system("userdel", "--force", name)


def _is_open_to_all(path):
    path = Path(path).resolve()
    return all(each.stat().st_mode & 0o001 for each in (path, *path.parents))


def _public_python():
    """This Python, or the system's of the same version if this one is in a private folder.

    The system's may be an older patch release than the borrowed libraries were chosen for.
    """
    version = sysconfig.get_python_version()
    for python in (Path(sys.executable).resolve(), Path(f"/usr/bin/python{version}")):
        if python.exists() and _is_open_to_all(python):
            return python
    raise RuntimeError(f"Other accounts can run no Python {version}. Install one in /usr/bin.")


def _install(prefix):
    """An environment for all accounts, laid out as a wheel installs. It borrows the libraries."""
    _system(_public_python(), "-m", "venv", "--without-pip", prefix)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": prefix}))
    shutil.copytree(ROOT / "hydrolib", packages / "hydrolib")
    for folder in (bundled.COURSE, bundled.ASSIGNMENTS):
        shutil.copytree(folder, packages / "hydrolib/_bundled" / folder.name)
    libraries = prefix / "borrowed/site-packages"
    for original, borrowed in (
        (sysconfig.get_path("purelib"), libraries),
        (Path(sys.prefix, "share"), prefix / "share"),
        (Path(sys.prefix, "etc"), prefix / "etc"),
    ):
        borrowed.parent.mkdir(exist_ok=True)
        if _is_open_to_all(original):
            borrowed.symlink_to(original)
        else:
            shutil.copytree(original, borrowed, copy_function=_link_or_copy)
    (packages / "borrowed.pth").write_text(str(libraries), encoding="utf-8")
    return prefix / "bin/python"


def _link_or_copy(original, copy):
    try:
        os.link(original, copy)
    except OSError:
        shutil.copy2(original, copy)


@contextlib.contextmanager
def made_up_machine():
    with contextlib.ExitStack() as undo:
        undo.callback(os.umask, os.umask(0o022))
        yield Machine(undo)
