"""What a learner has solved, kept in their folder, and carrying it to another with their work."""

from hydrolib.progress.panel import track

__all__ = ["track"]
