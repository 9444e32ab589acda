"""What the Data page's buttons do."""

from baglimit.components.store import data_sets
from baglimit.components.ui.links import address, page_address
from baglimit.components.ui.page import Action, Fields, Reply
from baglimit.components.ui.state import State
from baglimit.engine.data.review import Choices, Review
from baglimit.engine.data.schema import SETTINGS

from . import drafts

MOST_FILTERS = 4


def _choices(fields: Fields, before: Choices, shown: Review) -> Choices:
    """The form's fields. Only those that differ from what was shown become the user's own word."""
    tables, columns, settings = dict(before.tables), dict(before.columns), dict(before.settings)
    for i, (source, table) in enumerate(shown.tables.items()):
        if (chosen := fields.get(f"table.{i}", table)) != table:
            tables[source] = chosen
    for table, found in shown.found.items():
        for column in found.columns:
            name, match = f"{table}.{column.name}", found.header.matches.get(column.name)
            header = found.header.names[match.position] if match else ""
            header = "" if column.name in found.header.clashes else header
            if (chosen := fields.get(f"column.{name}", header)) != header:
                # A header can be only one column of its table.
                columns = {
                    key: text
                    for key, text in columns.items()
                    if not (key.startswith(f"{table}.") and text == chosen != "")
                }
                columns[name] = chosen
    for name in SETTINGS:
        if (text := fields.get(f"setting.{name}")) is not None:
            settings.pop(name, None)
            if text.strip() != shown.written.get(name, ""):
                settings[name] = text.strip()
    where = {}
    for i, old in enumerate([*before.where, ""][:MOST_FILTERS]):
        if header := fields.get(f"where.{i}", old):
            where[header] = fields.get(f"value.{i}", "") if header == old else ""
    return Choices(tables, columns, settings, where)


def _match(state: State, fields: Fields) -> Reply | None:
    draft = drafts.load(state.query.get("draft", ""))
    draft = draft.with_choices(_choices(fields, draft.choices, draft.review))
    if "save" not in fields:
        return None
    review = draft.review
    if review.data is None or not review.ready:
        return Reply("Not saved yet: see what is still needed.")
    replaces = draft.replaces if data_sets.STORE.is_own(draft.replaces) else None
    key = data_sets.save(review.data, draft.zipped, vars(draft.choices), replaces)
    draft.discard()
    return Reply(go=page_address(review.ready[0], {"data": key}))


def _discard(state: State, fields: Fields) -> Reply:
    drafts.load(state.query.get("draft", "")).discard()
    return Reply(go=address("/data"))


def _change(state: State, fields: Fields) -> Reply:
    upload, choices = data_sets.upload_of(fields.get("key", ""))
    draft = drafts.start(drafts.unzipped(upload), Choices(**choices), fields["key"])
    return Reply(go=address("/data", {"draft": draft.key}))


def _delete(state: State, fields: Fields) -> Reply:
    data_sets.STORE.delete(fields.get("key", ""))
    return Reply("The data set was deleted.")


ACTIONS: dict[str, Action] = {"match": _match, "discard": _discard, "change": _change, "delete": _delete}
