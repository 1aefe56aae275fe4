"""Rosters, collecting, grading and export, on an ordinary nbgrader course."""
