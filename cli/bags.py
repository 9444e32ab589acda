"""`baglimit fit-bags`."""

from baglimit.components.reports import words
from baglimit.components.reports.bags.figures import compliance, sentence, surveys_table
from baglimit.engine import bags
from baglimit.engine.data import bags_input

from .options import Commands, Options, add_command, load
from .output import Result, columns, framed


def add_commands(commands: Commands) -> None:
    add_command(commands, "fit-bags", fit_bags)


def fit_bags(options: Options) -> Result:
    data = load(options, "bags")
    fit = bags.fit(bags_input(data))
    rows: list[tuple[str, ...]] = [("", "Estimate", "5%", "95%")]
    for name in ("bag_shape", "bag_noncompliance"):
        value = getattr(fit, name)
        rows.append((name, *(map(words.amount, words.three(value)) if value else ("not known", "", ""))))
    text = [
        f"{sentence(fit)} {compliance(fit)}".strip(),
        columns(rows),
        framed(surveys_table(fit).shown),
        f"Log likelihood: {fit.log_likelihood:,.2f}",
    ]
    values = {name: value for name, value in vars(fit).items() if name != "warnings"}
    return Result(values, "\n\n".join(text), fit.warnings, data)
