"""The statuses of the C interface, as exceptions. All ranks raise the same."""


class Error(RuntimeError):
    """Any failure of the engine. The message names the cause and the cure."""


class InputError(Error, ValueError):
    """The input file or an argument is wrong."""


class OutputError(Error):
    """A file could not be written."""


class DivergedError(Error):
    """The fields are no longer finite. The simulation can go on from a restored state."""


class ResourceError(Error):
    """Memory, a library, a compiler or a GPU is lacking."""


class Stopped(Error):
    """The input's walltime has ended a run early. It has left a checkpoint."""


BY_STATUS: dict[int, type[Error]] = {
    2: InputError,
    3: OutputError,
    4: DivergedError,
    5: ResourceError,
    7: Stopped,
}
