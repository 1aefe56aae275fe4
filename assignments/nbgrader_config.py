"""nbgrader's settings for this folder. Formgrader and the nbgrader command read them too."""

from pathlib import Path

from hydrolib.classroom.nbgrader_hooks import configure

c = get_config()  # noqa: F821
configure(c, Path(__file__).parent)

# The percentage of a late submission's score that is lost for each day, or part of a day.
# `hydrolib class release --penalty` overrules it for one set.
c.PenaltyPerDay.percent = 0

# On a JupyterHub, the folder through which students fetch and submit.
# c.Exchange.root = "/usr/local/share/nbgrader/exchange"
