"""The answer of a chapter: what a rerun's report and the terminal lead with."""

from collections.abc import Iterable, Mapping

from IPython.display import display

from piperel._quantities import Doubt, Leftover
from piperel._quantities.wording import listed
from piperel.report.text import NO_MATH, escape, typeset, warning


def answer(
    headline: str, numbers: Mapping[str, str], *, not_covered: str, warnings: Iterable[str] = ()
) -> None:
    """Show a chapter's answer, then its warnings. All of it is plain text, so a user's text may be in it.

    `headline` is a sentence or two that can be acted on. `numbers` maps a few words to a value with its unit.
    `not_covered` says what the answer leaves out. If a warning questions an input, the headline says so too.

    Args:
        headline: the answer, in a sentence or two
        numbers: maps a few words to a value with its unit, as text
        not_covered: what the answer leaves out
        warnings: those of the result, each shown in a box of its own

    >>> answer("Dig 3 anomalies this year.", {"digs in ten years": "12"}, not_covered="Cracks and dents.")
    {'text/html': ...}
    """
    if not headline.strip() or not numbers or not not_covered.strip():
        raise ValueError(
            f"an answer needs a headline, numbers and not_covered; got {headline!r}, {numbers!r}, {not_covered!r}"
        )
    warnings = list(warnings)
    headline, not_covered = typeset(_qualified(headline, warnings)), typeset(not_covered)
    pairs = [[typeset(label), typeset(value)] for label, value in numbers.items()]
    items = "".join(f"<li><strong>{escape(value)}</strong> {escape(label)}</li>" for label, value in pairs)
    markup = (
        f'<div class="pr-answer {NO_MATH}"><p class="pr-headline">{escape(headline)}</p>\n'
        f'<ul class="pr-numbers">{items}</ul>\n'
        f'<p class="pr-not-covered"><strong>Not covered:</strong> {escape(not_covered)}</p></div>'
    )
    record = {"headline": headline, "numbers": pairs, "not_covered": not_covered}
    display({"text/html": markup}, metadata={"piperel_answer": record}, raw=True)
    for text in warnings:
        warning(text)


def _qualified(headline: str, warnings: list[str]) -> str:
    """An answer to inputs that look wrong must not be read without that."""
    suspects = list(dict.fromkeys(text.names[0] for text in warnings if isinstance(text, Doubt)))
    if suspects:
        return f"Do not act on this before you have checked {listed(suspects)}. As given: {headline}"
    if any(isinstance(text, Leftover) for text in warnings):
        return f"{headline} This rests in part on the book's example, and not on your pipe: see the warning."
    return headline
