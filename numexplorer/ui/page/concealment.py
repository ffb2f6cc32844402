"""Keeping a page's answers back, while a class guesses or a student checks their own work."""

from numexplorer.model.checking.marks import first_wrong, summary_of
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.verdict import Badge
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.page.statement import statement
from numexplorer.ui.widgets.basics import card_of
from numexplorer.ui.widgets.inputs.worksheet import Worksheet
from numexplorer.ui.widgets.tables.facts import Facts
from numexplorer.ui.widgets.text.prose import PlainText
from numexplorer.ui.widgets.text.typeset import Typeset
from numexplorer.ui.widgets.veil import Veil


class Concealment:
    def __init__(self, page: AnyPage, worksheet: Worksheet) -> None:
        self.page, self.worksheet = page, worksheet
        self.veils: list[Veil] = []

    def _make_veils(self) -> None:
        """The main picture and the table follow the cursor. The other panels know how it ends."""
        page = self.page
        open_cards = {card_of(page.figures[0]), card_of(page.table)}
        covered = {card_of(figure) for figure in page.figures} - open_cards
        summaries = [
            part for card in open_cards for kind in (Facts, Typeset, PlainText) for part in card.findChildren(kind)
        ]
        self.veils = [Veil(part) for part in (*covered, *summaries) if part is not page.formula]

    def show(self, run: AnyRun) -> None:
        page, hidden = self.page, self.page.concealed
        if hidden and not self.veils:
            self._make_veils()
        for veil in self.veils:
            veil.setVisible(hidden)
            veil.raise_()
        page.table.reveal_up_to(-1 if page.checking else page.step if hidden else None)
        if not page.checking:
            page.verdict.stand_in(
                ("What comes next? The verdict is hidden until the last step.", "waiting") if hidden else None
            )
            return
        marks = (
            run.marked(page.scene.inputs.get("attempt", "")) if run.is_answered and isinstance(run, MarkedRun) else []
        )
        page.formula.set_latex("")
        self.worksheet.problem.show_pieces(statement(page))
        self.worksheet.show_marks(marks)
        badge: Badge = "tick" if any(each.right for each in marks) else "waiting"
        badge = badge if first_wrong(marks) is None else "cross"
        page.verdict.stand_in((summary_of(marks) if marks else "The answers are hidden.", badge))
