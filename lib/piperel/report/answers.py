"""The answer of a chapter: what a rerun's report and the terminal lead with."""

from collections.abc import Iterable, Mapping

from IPython.display import display

from piperel._notices import Verdict, by_level, headline_markup, headline_of, status_of
from piperel.report.text import NO_MATH, escape, recorded, typeset, warning


def answer(
    headline: str,
    numbers: Mapping[str, str],
    *,
    not_covered: str,
    warnings: Iterable[str] = (),
    verdict: Verdict = None,
    units: str = "si",
) -> None:
    """Show a chapter's status and answer, then its notices. All of it is plain text, so a user's text may be in it.

    The status follows from the `verdict` and the notices, and is put before the `headline`, with whatever blocks it.
    So the `headline` gives the finding and the action, and never says that a target is met.

    Args:
        headline: the finding, in a sentence or two that can be acted on
        numbers: maps a few words to a value with its unit, as text
        not_covered: what the answer leaves out
        warnings: the notices of the result; plain text counts as blocking, and a note is only recorded
        verdict: how the numbers compare with the target: "meets", "misses" or "undecided"; None if there is none
        units: "si", or "us" to show the notices in US customary units

    >>> answer("Dig 3 anomalies.", {"digs in ten years": "12"}, not_covered="Cracks and dents.", verdict="misses")
    {'text/html': ...}
    """
    if not headline.strip() or not numbers or not not_covered.strip():
        raise ValueError(
            f"an answer needs a headline, numbers and not_covered; got {headline!r}, {numbers!r}, {not_covered!r}"
        )
    notices, finding, not_covered = by_level(warnings), typeset(headline), typeset(not_covered)
    pairs = [[typeset(label), typeset(value)] for label, value in numbers.items()]
    items = "".join(f"<li><strong>{escape(value)}</strong> {escape(label)}</li>" for label, value in pairs)
    status, whole = status_of(verdict, notices), headline_of(verdict, finding, notices)
    markup = (
        f'<div class="pr-answer {NO_MATH}"><p class="pr-headline">{headline_markup(status, escape(whole))}</p>\n'
        f'<ul class="pr-numbers">{items}</ul>\n'
        f'<p class="pr-not-covered"><strong>Not covered:</strong> {escape(not_covered)}</p></div>'
    )
    record = {"verdict": verdict, "finding": finding, "numbers": pairs, "not_covered": not_covered}
    metadata = {"piperel_answer": record, **recorded(notices)}
    display({"text/html": markup}, metadata=metadata, raw=True)
    for notice in notices:
        if notice.level != "note":
            warning(notice, units=units)
