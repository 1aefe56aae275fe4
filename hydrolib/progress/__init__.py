"""What a learner has solved, kept in their folder, and carrying it to another with their work."""

from hydrolib.progress.overview import show_course
from hydrolib.progress.panel import track
from hydrolib.progress.transfer import show_transfer

__all__ = ["show_course", "show_transfer", "track"]
