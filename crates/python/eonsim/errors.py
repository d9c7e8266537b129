"""What eonsim raises. The messages are those of the command line."""


class Error(Exception):
    """The base of eonsim's exceptions."""


class InputError(Error, ValueError):
    """A scenario, a file or an argument is at fault."""


class ChoiceError(Error, ValueError):
    """A choice, move or action is illegal. Nothing has changed."""


class NoiseError(ChoiceError):
    """The lightpath has too much noise or crosstalk for any modulation format."""


class HarmError(ChoiceError):
    """The added noise or crosstalk would push the live connection `id` below its QoT threshold."""

    def __init__(self, message: str, id: int) -> None:
        super().__init__(message, id)
        self.id = id

    def __str__(self) -> str:
        return str(self.args[0])


class SharingError(ChoiceError):
    """A backup cannot be shared there."""


class RunError(Error, RuntimeError):
    """The work could not be finished or stored."""


class InputWarning(UserWarning):
    """Something that you should know, though the work goes on."""


class ReuseWarning(UserWarning):
    """Says whether a folder's results were used in place of running your policy, or why not."""
