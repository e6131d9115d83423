"""What the library's statuses become."""


class Error(Exception):
    """The base of all that vppart raises, other than TypeError and MemoryError."""


class InvalidArgumentError(Error, ValueError):
    """An argument is wrong or past a limit."""


class BadDataError(Error, ValueError):
    """Stored data is damaged, or belongs to other axes."""


class FullError(Error):
    """The capacity is used up and may not grow."""


class TooManyRejectionsError(Error):
    """The filter rejected, or the property discarded, too many inputs."""
