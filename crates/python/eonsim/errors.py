"""What eonsim raises. The messages are those of the command line."""


class Error(Exception):
    """The base of eonsim's exceptions."""


class InputError(Error, ValueError):
    """A scenario, a file or an argument is at fault."""


class ChoiceError(Error, ValueError):
    """A choice, move or action is illegal. Nothing has changed."""


class NoiseError(ChoiceError):
    """The placement fails the QoT check: no modulation format tolerates its noise or crosstalk."""


class HarmError(ChoiceError):
    """The placement would push the active connection `id` past its GSNR or crosstalk threshold."""

    def __init__(self, message: str, id: int) -> None:
        super().__init__(message, id)
        self.id = id

    def __str__(self) -> str:
        return str(self.args[0])


class SharingError(ChoiceError):
    """A shared backup path (SBPP) cannot use those slots."""


class RunError(Error, RuntimeError):
    """The work could not be finished or stored."""


class InputWarning(UserWarning):
    """A possible problem with the input. The work continues."""


class ReuseWarning(UserWarning):
    """Says whether a folder's results were used in place of running your policy, or why not."""
