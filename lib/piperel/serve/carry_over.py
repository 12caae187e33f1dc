"""What was entered for one file or sheet must not pass quietly to another."""

from piperel.serve.form import Form

_OVERRULES_A_CHECK = "_confirmed"  # a name that ends so vouches for the very tables that the form held


def review_sheet(form: Form, kind: str, shown: str | None) -> str:
    """Clears what was chosen for the sheet that the page had `shown`, if this is another. Returns a notice, or ""."""
    sheet = form.setting(kind, "sheet")
    if sheet is None or shown is None or shown == form.typed.get(sheet, ""):
        return ""
    settings = [name for name in form.typed_for(kind) if name != sheet]
    return _clear(form, settings, f"the sheet {shown}" if shown else "the sheet that was shown")


def review_files(form: Form, before: Form) -> dict[str, str]:
    """Clears what was chosen for each file that the form held `before`, if it is gone. Returns notices, by file."""
    notices, replaced = {}, []
    for kind in form.kinds:
        old, new, settings = _file_name(before, kind), _file_name(form, kind), form.typed_for(kind)
        held = before.source(kind)
        if old and new and held is None:
            # These are a case file's settings, which its user may well mean for this file.
            if old != new:
                notices[kind] = f"The case names {old}, and this is {new}. {_still_apply(settings)}"
        elif old != new and old:
            notices[kind] = _clear(form, settings, old)
            replaced.append(kind)
        elif held != form.source(kind) and old:  # most likely the same table, with a cell corrected
            notices[kind] = _clear(form, [], f"the earlier {old}")
            replaced.append(kind)
    if replaced and form.source(replaced[-1]):
        notices[replaced[-1]] += f" {_still_apply(list(form.typed))}"
    return {kind: text.strip() for kind, text in notices.items() if text.strip()}


def _clear(form: Form, settings: list[str], chosen_for: str) -> str:
    names = [*settings, *(name for name in form.typed if name.endswith(_OVERRULES_A_CHECK))]
    for name in names:
        del form.typed[name]
    return f"These were chosen for {chosen_for}, and are cleared: {', '.join(names)}." if names else ""


def _still_apply(names: list[str]) -> str:
    return f"These still apply, so check them: {', '.join(names)}." if names else ""


def _file_name(form: Form, kind: str) -> str:
    if upload := form.source(kind):
        return upload.name
    return form.wanted.get(kind) or form.wanted.get(kind.removeprefix("earlier_"), "")
