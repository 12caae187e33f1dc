"""Which rows of an inspection listing are metal loss to assess."""

import re
from collections.abc import Collection
from functools import cache

import numpy as np
import pandas as pd

from piperel import InputError
from piperel._files.numbers import BLANKS, tidy
from piperel._notices import Level
from piperel.inputs import column_hints, depths
from piperel.inputs.column_guessing import Sample
from piperel.inputs.headers import BLANK, Column, Field
from piperel.inputs.labels import Labels
from piperel.inputs.layout import Layout
from piperel.inputs.naming import own
from piperel.inputs.table import Table
from piperel.inputs.vocabulary import UNKNOWN, Meanings, Vocabulary

_VETO = frozenset({"damage", "no corrosion"})
_SAYS_NO = re.compile(r"(?i)[-–0.,% ]*|n/?a|n|no|none|false|nein|non|não|нет")
_NO_BURST = "speaks of a dent, a crack or a flaw, for which the burst formulas do not hold"
_MOST_KINDS = 60  # a column with more distinct words holds names or remarks


def is_metal_loss(meanings: Meanings) -> bool:
    """
    >>> means = Vocabulary().meanings
    >>> [is_metal_loss(means(kind)) for kind in ["CLUSTER", "metal loss-manufacturing", "Corrosion no. 12"]]
    [True, True, True]
    >>> [is_metal_loss(means(kind)) for kind in ["Dent with metal loss", "Weld, no corrosion"]]
    [False, False]
    """
    return not meanings.isdisjoint({"metal loss", "cluster"}) and meanings.isdisjoint(_VETO)


def possible_kinds(layout: Layout) -> list[Column]:
    """With no column of kinds, those that may say what a row is all the same."""
    if layout.columns["kind"] or "kind" in layout.given:
        return []
    sample = Sample(layout, 200)
    plain = [column for column in layout.unclaimed() if column.unit is None]
    texts = [column for column in plain if _holds_codes(column) or not len(sample.numbers(column))]
    return [*texts, *layout.columns["comment"]]


def _holds_codes(column: Column) -> bool:
    return Field("code").is_mentioned_in(column.header)


def columns_of_damage(layout: Layout, vocabulary: Vocabulary) -> list[Column]:
    """Further columns that may tell of a dent or a crack, such as "In dent" or "Classification"."""
    classes = Field("class|classification|category|subtype|interaction|associated")
    return [
        column
        for column in layout.unclaimed()
        if "damage" in vocabulary.meanings(column.header) or classes.is_mentioned_in(column.header)
    ]


def note_damage(table: Table, columns: list[Column], is_anomaly: np.ndarray, vocabulary: Vocabulary) -> None:
    for column in columns:
        texts = table.convert(column, tidy)
        damaged = Labels(texts, vocabulary).have("damage")
        if "damage" in vocabulary.meanings(column.header):
            damaged = table.convert(column, lambda cell: not _SAYS_NO.fullmatch(tidy(cell)), bool)
        what = f"Rows that are assessed as corrosion, although {column.header!r} {_NO_BURST}"
        table.report("blocking", damaged & is_anomaly, what, texts)


def has_value(table: Table, key: str) -> np.ndarray:
    """Whether a row has anything in any of the field's columns."""
    filled = [
        table.convert(c, lambda cell: tidy(cell).casefold() not in BLANKS, bool) for c in table.columns[key]
    ]
    return np.any(filled, axis=0)


def adopt_kinds(table: Table, possible: list[Column], vocabulary: Vocabulary) -> None:
    """Take a column whose words tell metal loss from other rows for that of the kinds, or say what is in doubt."""
    if not possible:
        return
    deep = has_value(table, depths.key_of(table))
    labelled = {column: Labels(table.convert(column, tidy), vocabulary) for column in possible}
    for column, labels in labelled.items():
        metal_loss, other = labels.where(is_metal_loss), labels.have(*_VETO, "wall")
        if metal_loss[deep].any() and (metal_loss | other)[deep].all():
            table.columns["kind"] = [column]
            table.say("note", f"No header names the kinds of row, so they are read from {column.header!r}.")
            return
    for column, labels in labelled.items():
        if column in table.columns["comment"]:
            continue  # comments are looked at in any listing
        distinct = [text for text in pd.unique(labels.texts[deep]) if text]
        like_kinds = 1 < len(distinct) <= _MOST_KINDS and not any(re.search(r"\d", text) for text in distinct)
        doubtful = deep & (labels.have(*_VETO, "fitting") | (labels.have(UNKNOWN) & like_kinds))
        if _holds_codes(column) and len(distinct) > 1:
            doubtful = deep
        what = "No column of kinds was found, so every row with a size is taken as corrosion. "
        what += f"But {column.header!r} may say otherwise, on these rows"
        then = f"Name it as kind in {own('columns')}, or give {own('columns')}: {{kind: none}}."
        table.report("blocking", doubtful, what, labels.texts, then, "columns")


def find_anomalies(
    table: Table,
    kinds: Labels,
    metal_loss: Collection[str] | None,
    vocabulary: Vocabulary,
    possible: list[Column],
) -> np.ndarray:
    if not table.columns["kind"]:
        if metal_loss is not None:
            raise _asking_for_kinds(
                table, "metal_loss needs a column of kinds, and none was found.", possible
            )
        return _by_size(table, possible, vocabulary)
    if metal_loss is None:
        found = kinds.where(is_metal_loss)
        what = "Rows that are assessed as corrosion, although their kind says more than that"
        then = "List all kinds to assess in metal_loss."
        table.report("caution", found & kinds.have(UNKNOWN, "fitting"), what, kinds.texts, then, "metal_loss")
    else:
        listed = [metal_loss] if isinstance(metal_loss, str) else metal_loss
        found = _as_listed(table, kinds, listed, vocabulary)
    if not found.any():
        counts = pd.Series(kinds.texts, dtype=str).replace("", "(no kind)").value_counts()
        only = f", only {', '.join(map(repr, counts.index[:20]))}" if len(counts) else ""
        raise InputError(
            f"it has no row of metal loss, corrosion or a cluster{only}. List the kinds to assess in metal_loss, or "
            f"name another column as kind in {own('columns')}",
            names=["metal_loss", "columns"],
        )
    return found


def _as_listed(table: Table, kinds: Labels, listed: Collection[str], vocabulary: Vocabulary) -> np.ndarray:
    """A listed kind counts also with a remark after it, unless the remark makes it another kind."""
    wanted = {tidy(kind).casefold() for kind in listed}
    means = cache(vocabulary.meanings)

    def remark(label: str) -> str | None:
        label = label.casefold()
        if label in wanted:
            return ""
        for kind in filter(None, wanted):
            if found := re.search(rf"(?:^|[,;/|(] ?| - ){re.escape(kind)}(?![^\W_])", label):
                return f"{label[: found.start()]} {label[found.end() :]}"
        return None

    places, distinct = pd.factorize(kinds.texts)
    remarks = [remark(label) for label in distinct]
    taken = np.array(
        [r is not None and means(r).isdisjoint({*_VETO, "manufacturing"}) for r in remarks], bool
    )
    unsure = taken & np.array([r is not None and UNKNOWN in means(r) for r in remarks], bool)
    what = "Rows that are assessed because their kind holds one that metal_loss lists, with other words"
    then = "List each in full, or explain the rest in the parameter words."
    table.report("caution", unsure[places], what, kinds.texts, then, "metal_loss", "words")
    return taken[places]


def _by_size(table: Table, possible: list[Column], vocabulary: Vocabulary) -> np.ndarray:
    """With no column of kinds, whatever has a size is an anomaly; a weld or a footer has none."""
    deep, long = has_value(table, depths.key_of(table)), has_value(table, "length")
    if not np.any(deep | long):
        raise InputError("it has no row of metal loss, corrosion or a cluster: none has a depth or a length")
    table.refuse_totals(deep | long)
    if np.any(long & ~deep) and "kind" not in table.layout.given:
        cause = (
            f"no column of kinds was found, so nothing says what the rows with a length and no depth are: "
            f"{table.which(long & ~deep)}. If they are anomalies, the anomaly has no depth_mm: fill it in. If they "
            "are fittings, name the column that says so."
        )
        raise _asking_for_kinds(table, cause, possible)
    # Such a row is harmless if it has no place, as a footer, or if the file or the user says what it is.
    unknown = ~deep & ~long & has_value(table, "distance") & ("kind" not in table.layout.given)
    for labels in (Labels(table.convert(column, tidy), vocabulary) for column in possible):
        unknown &= ~(labels.are_just("weld", "wall") | labels.are_just("fitting", "no corrosion"))
    then = f"If none is an anomaly, give {own('columns')}: {{kind: none}}." * bool(unknown.any())
    what = "Rows with neither depth nor length are not assessed"
    table.report("blocking" if unknown.any() else "caution", ~deep & ~long, what, None, then, "columns")
    return deep | long


def _asking_for_kinds(table: Table, cause: str, possible: list[Column]) -> InputError:
    deep = has_value(table, depths.key_of(table))
    texts = {column: table.convert(column, tidy) for column in possible}
    full = [column for column, found in texts.items() if np.all(found[deep] != "")]
    shown = [f"{column.header!r} ({' | '.join(pd.unique(texts[column])[:3]):.80})" for column in full[:4]]
    likeliest = f" Likeliest, with first values: {'; '.join(shown)}." if shown else ""
    name = column_hints.name_of(table.layout, full[0]) if len(full) == 1 else BLANK
    entries = {"kind": (name, "the column that says what each row is")}
    return column_hints.proposing(table.layout, cause + likeliest, entries)


def note_what_is_left(
    table: Table,
    kinds: Labels,
    comments: Labels,
    is_anomaly: np.ndarray,
    explained: np.ndarray,
    of_flaws: Level,
) -> None:
    """Of flaws and rows with a depth that are not assessed or `explained`, and of comments that contradict the kind."""
    sized = np.zeros(len(table), dtype=bool)
    others = ~is_anomaly & ~explained
    if others.any():
        for column in table.columns[depths.key_of(table)]:  # as text, so that "<10" counts
            sized |= others & table.convert(
                column, lambda cell: re.search("[1-9]", str(cell)) is not None, bool
            )
    table.refuse_totals(sized)
    table.refuse(sized & (kinds.texts == ""), "it has a depth but no kind; say what it is")
    fix = "If any is corrosion, add it as in words: {KIND: metal loss}, or list all to assess in metal_loss."
    fix *= bool(np.any(sized & ~kinds.have(*_VETO)))
    harmless = kinds.have("no corrosion") & ~kinds.have("damage")  # a coupon, or what the user calls "other"
    level: Level = "blocking" if np.any(sized & ~harmless) else "caution"
    table.report(level, sized, "Rows that give a depth but are not assessed", kinds.texts, fix, "words")
    what = "Dents, cracks and other flaws, which are not assessed here and need an assessment of their own"
    flawed = others & ~sized & (kinds.have("damage") | (comments.have("damage") & (kinds.texts != "")))
    table.report(of_flaws, flawed, what, kinds.texts)
    unknown = others & ~sized & ~flawed & kinds.are_just(UNKNOWN)
    then = "If they are harmless, say so in the parameter words, as in words: {KIND: other}."
    table.report(
        of_flaws, unknown, "Rows of an unknown kind, which are not assessed", kinds.texts, then, "words"
    )
    what = f"Rows that are assessed as corrosion, although their comment {_NO_BURST}"
    table.report("blocking", is_anomaly & comments.have("damage"), what, comments.texts)
