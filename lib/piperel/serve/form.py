"""What a user has entered for a chapter, and the case that it makes."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from piperel.runner import RunError
from piperel.runner.case_checksums import recorded_in
from piperel.runner.chapters import Chapter
from piperel.runner.kinds import READ_WITH
from piperel.runner.parameters import (
    Given,
    as_text,
    confirmations,
    convert,
    find,
    is_converted_last,
    is_nothing,
    is_template,
    read_case,
)
from piperel.runner.unit_conversion import has_unit, with_units
from piperel.serve.uploads import Upload, plain_name
from piperel.serve.values import from_field, to_field

_OF_ONE_FILE = "sheet", "columns", "column", "only"


@dataclass
class Form:
    """An empty field keeps its default. It must not count as typed, or no default would ever be left behind."""

    chapter: Chapter
    typed: dict[str, str] = field(default_factory=dict)
    files: dict[str, Upload] = field(default_factory=dict)
    # The names of files that the case needs, and that are not here. Without them it would be the book's example.
    wanted: dict[str, str] = field(default_factory=dict)
    expected: dict[str, str] = field(
        default_factory=dict
    )  # the checksums that a loaded case has for its files
    based_on: str = ""  # the key of the run whose case this one changes

    def copy(self) -> "Form":
        return replace(
            self,
            typed=dict(self.typed),
            files=dict(self.files),
            wanted=dict(self.wanted),
            expected=dict(self.expected),
        )

    @property
    def kinds(self) -> list[str]:
        """The parameters that name a file."""
        return [name for name, parameter in self.chapter.parameters.items() if parameter.kind == "File"]

    def settings(self, kind: str) -> list[str]:
        """The parameters that say which cells of that file are read."""
        parameters = [self.chapter.parameters[name] for name in READ_WITH.get(kind, ())]
        return [each.name for each in parameters if "str" in each.kind and not each.choices]

    def setting(self, kind: str, what: str) -> str | None:
        """That file's own `sheet`, `columns`, `column` or `only`, whatever it is called."""
        return next((name for name in self.settings(kind) if name.rpartition("_")[2] == what), None)

    def source(self, kind: str) -> Upload | None:
        """Without a file of its own, the earlier run is in that of the later one."""
        if kind in self.wanted:
            return None
        return self.files.get(kind) or self.files.get(kind.removeprefix("earlier_"))

    def differs_from_case(self, kind: str) -> bool:
        """Whether this file is not the one that the loaded case was saved with."""
        return (
            kind in self.files
            and self.expected.get(kind, self.files[kind].checksum) != self.files[kind].checksum
        )

    def typed_for(self, kind: str) -> list[str]:
        """The typed settings that fit one file alone: "#3" would be another column of the next."""
        own = [self.setting(kind, what) for what in _OF_ONE_FILE]
        return [name for name in own if name in self.typed]

    def given(self) -> tuple[Given, dict[str, str]]:
        """The parameters that the user sets, as `piperel run` has them; and the refusal of each that is wrong."""
        given = Given()
        given.update({name: str(upload.path) for name, upload in self.files.items()})
        refusals = {
            kind: f"{kind} is {name}, which is not here. Drop that file here, or remove it from the case"
            for kind, name in self.wanted.items()
        }
        for name in sorted(self.typed, key=lambda name: is_converted_last(self.chapter, name)):
            parameter, text = self.chapter.parameters[name], self.typed[name]
            try:
                if has_unit(parameter, text):
                    given.set(self.chapter, name, text, Path())
                else:
                    given[name] = from_field(parameter, text)
            except RunError as error:
                refusals[name] = error.cause
        given.update(confirmations(self.chapter, given, given.get("confirmed")))
        return given, refusals

    @classmethod
    def of_case(cls, chapter: Chapter, path: Path) -> "Form":
        """No path in a case file is ever opened. Its files are `wanted`."""
        case, form = read_case(path), cls(chapter)
        for name, raw in case.items():
            parameter = find(chapter, name)
            if has_unit(parameter, raw):
                with_units(parameter, raw)  # a doubtful comma in a list would not show in its field
                form.typed[name] = " ".join(as_text(raw).split())
            elif parameter.kind != "File":
                value = convert(parameter, raw, Path())
                text = to_field(parameter, value)
                if not text.strip():  # which a field would take for the default
                    raise RunError(f"{name} has no value; give one, or delete its line", names=[name])
                if value != parameter.default or not is_template(chapter, case):
                    form.typed[name] = text
            elif not isinstance(raw, str):
                raise RunError(f"{name} must be the name of a file; got {raw!r:.200}", names=[name])
            elif not is_nothing(raw):
                form.wanted[name] = plain_name(raw)
        form.expected = {name: each for name, each in recorded_in(path).items() if name in form.wanted}
        return form
