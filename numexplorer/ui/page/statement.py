"""A page's problem in a line, for where the form cannot be seen."""

from numexplorer.model.core.field import Field
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.widgets.text.note import Piece


def statement(page: AnyPage) -> list[Piece]:
    topic, scene, in_use = page.topic, page.scene, page.fields_in_use(page.scene)
    run = page.run if page.stage.isEnabled() else None
    parts = [Piece(topic.methods.get(scene.method, scene.method))] if len(topic.methods) > 1 else []
    for field in topic.fields:
        text = scene.inputs.get(field.name, "").strip() or (field.default if field.leads and not field.choices else "")
        lines = run.reading.lines.get(field.name) if run else None
        if field.name not in in_use or not field.in_form or not (text or lines):
            continue
        if lines:
            parts += [Piece(line, True) for line in lines[: 6 if field.kind == "lines" else 1]]
        elif field.kind == "data":
            parts += [Piece(run.reading.points)] if run and run.reading.points else []
        else:
            parts.append(Piece(_as_typed(field, text)))
    if run and topic.has_arithmetic and (scene.arithmetic != "double" or topic.binary_only):
        parts.append(Piece(f"in {run.arithmetic.title}"))
    parts = [Piece(p.text.replace(" ", "\u00a0")) if len(p.text) < 24 and not p.is_math else p for p in parts]
    return [piece for part in parts for piece in (Piece("   ·   "), part)][1:]


def _as_typed(field: Field, text: str) -> str:
    text = "; ".join(" ".join(line.split()) for line in text[:200].splitlines())
    text = (field.choices or {}).get(text, text if len(text) <= 70 else text[:69] + "…")
    text = f"[{text}]" if field.kind == "matrix" and "[" not in text and "(" not in text[:8] else text
    label = field.label.removeprefix("or ")
    return text if field.kind == "parameters" else f"{label}{':' if '=' in text or len(label) > 2 else ' ='} {text}"
