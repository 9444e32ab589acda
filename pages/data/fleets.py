"""In step 2, the fleets of an accepted assessment, for the user to mark the recreational ones."""

from dash import html

from baglimit.components.ui import forms

from .drafts import Draft
from .edits import field_name, marked_fleets

_HELP = "A bag or size limit acts on those that you mark. Include any that stand for their dead discards."


def recreational_fleets(draft: Draft) -> html.Div | None:
    if not (fleets := marked_fleets(draft)):
        return None
    buttons = []
    for name, is_marked in fleets.items():
        style, change = ("button primary", "") if is_marked else ("button", "yes")
        buttons.append(forms.submit(name, style, **{field_name("fleet", name): change}))
        setattr(buttons[-1], "aria-pressed", str(is_marked).lower())
    parts = [html.Strong("Which fleets are recreational?"), html.Div(buttons, className="buttons"), html.Small(_HELP)]
    return html.Div(parts, className="entry", role="group")
