"""Gives Binder's JupyterLab the folder, settings and lecture view of ``hydrolib start``."""

from pathlib import Path

from hydrolib.publish.lab_config import lab_config

get_config().merge(lab_config(Path.home() / "hydrolib-course"))  # noqa: F821 - Jupyter defines it
