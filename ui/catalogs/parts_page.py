"""What the chains of a catalog are built from: conditions and units. Also its abbreviations."""

from ui.call.chain_view import ChainView
from ui.catalogs.commands import Do
from ui.catalogs.editor import Editor
from ui.catalogs.page import Page
from ui.catalogs.part_lists import Abbreviations, Conditions, PartList, Units
from ui.shell.commands import Acts
from ui.shell.widgets import label


class PartsPage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.conditions, self.units = Conditions(editor), Units(editor)
        self.abbreviations = Abbreviations(editor)
        self._lists = (self.conditions, self.units, self.abbreviations)
        self.filter = self.units.filter
        self.use = label(wrap=True)
        self.chain = ChainView(empty="Keine Kette verwendet diesen Baustein.")
        about = label("Eine Bedingung schaltet Einsatzmittel zu: „ab 3. OG“.", wrap=True)
        self.lay_out(
            ((about, self.conditions, self.abbreviations), 6), ((self.units,), 8), ((self.use, self.chain), 6)
        )
        self.setFocusProxy(self.conditions)
        for one in (self.conditions, self.units):
            one.rows.selectionModel().currentRowChanged.connect(self._show_use)

    def acts(self) -> Acts:
        return {Do.NEW: self.new, Do.EDIT: self.edit, Do.DELETE: self.delete}

    def fill(self) -> None:
        for one in self._lists:
            one.fill()
        self._show_use()

    def new(self) -> None:
        self._focused.new()

    def edit(self) -> None:
        self._focused.edit()

    def delete(self) -> None:
        self._focused.delete()

    @property
    def _focused(self) -> PartList:
        """A list's buttons count too, or Entf would delete a condition from there."""
        return next((one for one in self._lists if one.isAncestorOf(self.focusWidget())), self.conditions)

    def _show_use(self) -> None:
        is_unit = self._focused is self.units or not self.catalog.conditions
        key = (self.units if is_unit else self.conditions).rows.current_key()
        condition = None if is_unit else self.catalog.conditions.get(key)
        self.use.setText(f"Erste Kette mit „{condition.text if condition else key}“" if key else "")
        users = (
            entry.id
            for entry in self.catalog.entries.values()
            for item in entry.items
            if key == (item.resource if is_unit else item.condition)
        )
        self.show_chain(self.chain, next(users, None))
