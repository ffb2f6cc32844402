"""The inputs of a page, built from its topic's fields."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QLayout, QSizePolicy, QSpinBox, QWidget

from numexplorer.model.arithmetic.decimals import MAX_DECIMAL_DIGITS
from numexplorer.model.core.field import Field
from numexplorer.model.core.reading import Reading
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError
from numexplorer.model.inputs import with_assigned
from numexplorer.model.notation import plain
from numexplorer.ui.widgets.basics import Choice, column, configure, label, row
from numexplorer.ui.widgets.inputs.data_field import DataField
from numexplorer.ui.widgets.inputs.editors import ChoiceField, CountField, LinesField
from numexplorer.ui.widgets.inputs.formula_field import Editor, FormulaField
from numexplorer.ui.widgets.inputs.sliders import ParameterSliders

_ARITHMETICS = {
    "double": "Double",
    "single": "Single",
    "half": "Half",
    "bfloat16": "bfloat16",
    "decimal": "Decimal",
    "chop": "Chopped",
    "exact": "Exact fractions",
}


def _editor_for(field: Field) -> Editor:
    if field.kind in ("lines", "matrix", "data"):
        return DataField(field) if field.kind == "data" else LinesField(field)
    return (ChoiceField if field.choices else CountField if field.slider else FormulaField)(field)


class Form(QWidget):
    edited = Signal(object, str)  # the new scene, and what was edited
    example_chosen = Signal(object)
    file_wanted = Signal(str)

    def __init__(self, topic: Topic, examples: Sequence[Scene]) -> None:
        super().__init__()
        configure(self, objectName="scrolled")
        self.topic, self.examples = topic, examples
        self.scene = examples[0]
        self.fields: dict[str, Editor] = {}
        self._below: dict[str, QWidget] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(5)
        self._grid.setColumnStretch(1, 1)
        self.foot = column()  # stays put while fields come and go above it
        self.setLayout(column(self._grid, None, self.foot))

        self.example = Choice("Example", {str(k): scene.title for k, scene in enumerate(examples)})
        self.example.setPlaceholderText("Your own problem")
        self.example.chosen.connect(lambda k: self.example_chosen.emit(examples[int(k)]))
        self.add_row("", self.example)
        self.head = column()
        self.add_row("", self.head)
        self.method = Choice("Method", topic.methods)
        self.method.chosen.connect(lambda name: self.edited.emit(replace(self.scene, method=name), ""))
        self.arithmetic = Choice("Arithmetic", dict(list(_ARITHMETICS.items())[: 4 if topic.binary_only else None]))
        self.digits = QSpinBox(minimum=1, maximum=MAX_DECIMAL_DIGITS, value=4, suffix=" digits")
        self.digits.setAccessibleName("Digits")
        self.digits.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.digits.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.arithmetic.chosen.connect(self._choose_arithmetic)
        self.digits.valueChanged.connect(self._choose_arithmetic)
        self.sliders = ParameterSliders()
        self.sliders.slid.connect(self._slide)
        self._add_fields()

    def _add_fields(self) -> None:
        """The problem first, then the method and what only it needs."""
        fields = [field for field in self.topic.fields if field.in_form]
        leading = next((k for k, field in enumerate(fields) if not field.leads), len(fields))
        for k, field in enumerate([*fields, None]):
            if k == leading and len(self.topic.methods) > 1:
                self.add_row("Method", self.method)
            if field is None:
                break
            editor = self.fields[field.name] = _editor_for(field)
            editor.edited.connect(partial(self._edit, field.name))
            editor.edited_with.connect(lambda inputs: self.edited.emit(self.scene.with_inputs(inputs), ""))
            editor.file_wanted.connect(self.file_wanted)
            self._rows[field.name] = [editor]
            if field.kind == "lines":  # too wide to stand beside its label
                self._rows[field.name].append(label(field.label))
                self.add_row("", self._rows[field.name][-1])
            if title := self.add_row("" if field.kind in ("lines", "data") else field.label, editor):
                self._rows[field.name].append(title)
            below = self._below[field.name] = QWidget()
            below.setLayout(column(editor.preview, editor.fault, gap=0))
            self.add_row("", below)
            if field.optional and field.kind in ("formula", "list", "number"):
                editor.show_hint("optional")
            if field.kind == "parameters":
                editor.show_hint("such as a=2; b=8/3")
                self.add_row("", self.sliders)
        if self.topic.has_arithmetic:
            self.add_row("Arithmetic", row((self.arithmetic, 5), (self.digits, 4), gap=4))

    def add_row(self, title: str, content: QWidget | QLayout) -> QLabel | None:
        """With no title, the content takes the whole width."""
        at, name = self._grid.rowCount(), label(title)
        place = (at, 1, 1, 1) if title else (at, 0, 1, 2)
        if title:
            self._grid.addWidget(name, at, 0)
        if isinstance(content, QWidget):
            self._grid.addWidget(content, *place)
            name.setBuddy(content)
        else:
            self._grid.addLayout(content, *place)
        return name if title else None

    def _edit(self, name: str, text: str) -> None:
        self.edited.emit(self.scene.with_inputs({name: text}), name)

    def _choose_arithmetic(self) -> None:
        kind = self.arithmetic.currentData()
        name = f"{kind}:{self.digits.value()}" if kind in ("decimal", "chop") else kind
        self.edited.emit(replace(self.scene, arithmetic=name), "")

    def _slide(self, name: str, value: str) -> None:
        text = with_assigned(self.scene.inputs["parameters"], {name: value})
        self.edited.emit(self.scene.with_inputs({"parameters": text}), f"slider {name}")

    def show_scene(self, scene: Scene, in_use: set[str]) -> None:
        self.scene = scene
        titles = [example.title for example in self.examples]
        self.example.setCurrentIndex(titles.index(scene.title) if scene.title in titles else -1)
        self.method.show_key(scene.method)
        kind, _, digits = scene.arithmetic.partition(":")
        self.arithmetic.show_key(kind)
        self.digits.setVisible(bool(digits) and self.topic.has_arithmetic)
        if digits.isdecimal() and len(digits) < 4 and int(digits) != self.digits.value():
            with QSignalBlocker(self.digits):
                self.digits.setValue(int(digits))
        for name, editor in self.fields.items():
            editor.show_scene(scene)
            for widget in self._rows[name]:
                widget.setVisible(name in in_use)

    def show_reading(self, reading: Reading) -> None:
        """What a run made of the text."""
        for name, editor in self.fields.items():
            editor.preview.set_latex(reading.typeset.get(name, ""))
        if "tol" in self.fields and not self.topic.field("tol").default:
            self.fields["tol"].show_hint(plain(reading.default_tolerance, 2))
        self.sliders.show_values(reading.parameter_values)
        self.show_fault(None)

    def show_fault(self, error: InputError | None) -> None:
        for name, editor in self.fields.items():
            fault = error if error and error.field == name else None
            editor.show_fault(fault)
            self._below[name].setVisible(bool(fault or editor.preview.latex) and not editor.isHidden())
        self.sliders.setEnabled(not (error and error.field == "parameters"))
        self.sliders.setVisible(bool(self.sliders.sliders))
