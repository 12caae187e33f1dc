"""The shape of a refusal: its cause and then, after an empty line, any settings that can be pasted."""


def with_more(message: str, more: str) -> str:
    """The message with further sentences, which go before its settings.

    >>> with_more("no depth\\n\\ncolumns: ...", "Check the wall.")
    'no depth. Check the wall.\\n\\ncolumns: ...'
    """
    cause, gap, settings = message.partition("\n\n")
    return f"{cause.removesuffix('.')}. {more}{gap}{settings}" if more else message
