"""What the Data page's buttons do."""

from baglimit.components.store import data_sets, recovery
from baglimit.components.ui.links import address, page_address
from baglimit.components.ui.page import Action, Fields, Reply
from baglimit.components.ui.state import State
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.typed import HEADERS

from . import drafts
from .edits import edited


def _match(state: State, fields: Fields) -> Reply | None:
    """Takes the form's changes. With `save`, it then opens the page of that name, or else the first that can run."""
    draft = edited(drafts.load(state.query.get("draft", "")), fields).saved()
    if "save" not in fields:
        return None
    preview = draft.preview
    ready = ["plan"] if fields["save"] == "plan" and preview.can_plan_every_species else preview.ready
    if preview.data is None or not ready:
        return Reply("Not saved yet: see what is still needed, under Open.")
    key = draft.store(preview.data)
    draft.discard()
    method = METHODS[fields["save"] if fields["save"] in ready else ready[0]]
    return Reply(go=page_address(method.page or method.name, {"data": key}))


def _go_on(draft: drafts.Draft) -> Reply:
    return Reply(go=address("/data", {"draft": draft.key}))


def _type(state: State, fields: Fields) -> Reply:
    return _go_on(drafts.start({}, drafts.Draft("", "", typed=dict.fromkeys(HEADERS, ""))))


def _discard(state: State, fields: Fields) -> Reply:
    drafts.load(state.query.get("draft", "")).discard()
    return Reply(go=address("/data"))


def _change(state: State, fields: Fields) -> Reply:
    return _go_on(drafts.start(*drafts.of_data_set(fields.get("key", ""))))


def _delete(state: State, fields: Fields) -> Reply:
    data_sets.STORE.delete(fields.get("key", ""))
    return Reply("The data set was deleted.")


def _recover(state: State, fields: Fields) -> Reply:
    recovery.use(fields.get("code", ""))
    return Reply("Your work is back, together with anything that this browser had stored.")


ACTIONS: dict[str, Action] = {
    "match": _match, "type": _type, "discard": _discard, "change": _change, "delete": _delete, "recover": _recover,
}  # fmt: skip
