"""What a problem's worked solution tells of a student's work: causes, carried parts and hints."""

__all__: list[str] = []
