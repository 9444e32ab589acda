"""Getting stored work back in another browser, on a server that keeps its visitors apart."""

import re

from baglimit.components.server import config, visitors
from baglimit.engine import InputError, Problem


def code() -> str:
    """The visitor's token, in groups that can be copied by hand."""
    return "-".join(re.findall("....", visitors.token()))


def use(given: str) -> None:
    """Make this browser the one that the code came from. What it has stored so far goes along."""
    token = re.sub(r"[\s-]", "", given.lower())
    owner, store = visitors.owner_of(token), config.store_folder()
    if not re.fullmatch("[0-9a-f]{32}", token) or not any(store.glob(f"*/{owner}/*")):
        remedy = "Check it against the Data page in the browser that saved the work."
        raise InputError(Problem("Nothing is stored here under that code.", remedy))
    try:
        for file in list(store.glob(f"*/{visitors.owner()}/*")):
            folder = file.parents[1] / owner
            folder.mkdir(exist_ok=True)
            file.replace(folder / file.name)
    except OSError as error:
        raise InputError(Problem(f"This browser's work could not be moved: {error.strerror}.", "Try again.")) from None
    visitors.become(token)
