from pathlib import Path

from hypothesis import settings

# pytest loads a package for its doctests past the hook that gives it its released names.
import hydrolib.classroom.grading  # noqa: F401

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")

# What --quick leaves out: browsers, servers, installs, kernels, whole classes and every variant.
# They are not even imported, since some need Linux.
SLOW = [
    Path(__file__).parent / name
    for name in (
        "browser",
        "classroom",
        "course/sets",
        "course/test_running.py",
        "course/test_sets.py",
        "course/test_tutoring.py",
        "hub",
        "install/test_binder.py",
        "install/test_contributing.py",
        "install/test_installed.py",
        "promises/test_class_folder.py",
        "promises/test_moved.py",
        "publish/book/test_building.py",
        "publish/book/test_delivery.py",
    )
]


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests")


def pytest_ignore_collect(collection_path, config):
    # None, unlike False, leaves the decision to pytest's own rules.
    return (config.getoption("quick") and collection_path in SLOW) or None
