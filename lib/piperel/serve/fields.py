"""A form as its page shows it: every parameter as a field, in its place, with what is said of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from piperel._notices import Notice
from piperel.runner.chapters import Parameter
from piperel.runner.parameters import as_text, with_defaults
from piperel.serve import readings
from piperel.serve.form import Form
from piperel.serve.values import to_field

_HOW_TO_TYPE = {
    "list[float]": "Put a comma and a space between values.",
    "list[int]": "Put commas between values.",
    "list[str]": "Put a comma after each.",
    "PerDefect": "A list goes in brackets.",
}


@dataclass
class Field:
    name: str
    unit: str
    help: str
    default: str
    text: str
    choices: list[str]  # none for a field to type in
    wide: bool
    refusal: str = ""
    remark: str = ""

    @property
    def needs_showing(self) -> bool:
        return bool(self.text or self.refusal or self.remark)


@dataclass
class FileField:
    field: Field
    file_name: str
    upload_key: str
    shown: readings.Shown
    signature: str  # empty, unless the reading is shown
    columns_name: str
    pickers: list[Field]  # of the sheet, or the one column
    others: list[Field]
    named: list[str]  # the other fields that its refusal names


@dataclass
class Layout:
    first: list[Field | FileField]
    folded: list[Field]
    refused: list[str]  # the names of fields, in the page's order


def lay_out(form: Form, refusals: Mapping[str, str], notices: Sequence[Notice], debug: bool) -> Layout:
    """`refusals` are by field, and add to those of the form's own text. `notices` are of an earlier run."""
    given, wrong = form.given()
    values = with_defaults(form.chapter, given)
    parameters = form.chapter.parameters
    fields = {name: _field(each, form.typed.get(name, "")) for name, each in parameters.items()}
    for name, text in {**wrong, **refusals}.items():
        if name in fields:
            fields[name].refusal = text
    for notice in reversed(notices):  # so that the most severe stays
        for name in fields.keys() & notice.names:
            fields[name].remark = f"A notice above names this ({notice.level})."

    files: dict[str, FileField] = {}
    placed: set[str] = set()
    for kind in reversed(form.kinds):  # a setting that two files share stands with the later one
        shown = readings.show(form, kind, values, wrong, debug)
        if shown.refusal and any(shown.refusal == each.shown.refusal for each in files.values()):
            shown.refusal, shown.waits_for = "", next(iter(files))
        fields[kind].refusal = shown.refusal or fields[kind].refusal
        files[kind] = _file_field(form, fields[kind], shown, readings.signature(form, kind, values))
        _add_settings(
            form, files[kind], [fields[name] for name in form.settings(kind) if name not in placed], values
        )
        for name in files[kind].named:
            fields[name].remark = f"See the refusal of {kind}, above."
        placed.update([kind, *form.settings(kind)])

    first: list[Field | FileField] = []
    folded: list[Field] = []
    for name, parameter in parameters.items():
        if name in files:
            first.append(files[name])
        elif name not in placed:
            (first if parameter.common else folded).append(fields[name])
    return Layout(first, folded, [name for name, each in fields.items() if each.refusal])


def _field(parameter: Parameter, text: str) -> Field:
    choices = ["true", "false"] if parameter.kind == "bool" else parameter.choices
    default = as_text(parameter.default)
    bounds = "" if choices or not parameter.allowed else f"It must be {parameter.allowed}."
    sentences = [f"{parameter.meaning.removesuffix('.')}.", bounds, _HOW_TO_TYPE.get(parameter.kind, "")]
    wide = parameter.kind.startswith("dict")
    return Field(
        parameter.name, parameter.unit, " ".join(filter(None, sentences)), default, text, choices, wide
    )


def _file_field(form: Form, own: Field, shown: readings.Shown, signature: str) -> FileField:
    upload = form.files.get(own.name)
    name, key = (upload.name, upload.key) if upload else (form.wanted.get(own.name, ""), "")
    named = [each for each in shown.names if each in form.chapter.parameters and each not in form.kinds]
    columns_name = form.setting(own.name, "columns") or ""
    return FileField(own, name, key, shown, signature if shown.digest else "", columns_name, [], [], named)


def _add_settings(form: Form, file: FileField, settings: list[Field], values: Mapping[str, object]) -> None:
    kind, shown = file.field.name, file.shown
    for setting in settings:
        if setting.name == form.setting(kind, "sheet"):
            setting.choices = shown.sheets
        elif setting.name == form.setting(kind, "column"):
            setting.choices = list(shown.columns)
        elif (
            setting.name == file.columns_name
            and shown.menus
            and isinstance(named := values[setting.name], dict)
        ):
            # The menus hold the rest.
            keys = {menu.quantity.key for menu in shown.menus}
            left = {key: header for key, header in named.items() if key not in keys}
            setting.text = to_field(form.chapter.parameters[setting.name], left) if left else ""
        (file.pickers if setting.choices else file.others).append(setting)
