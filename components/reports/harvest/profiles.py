"""Boats, fishers, catch and catch rate through the day."""

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart
from baglimit.engine.harvest import Profile


def charts(profile: Profile, subject: str) -> list[Chart]:
    fish = words.capital(profile.species)
    series = {
        "boats": ("Boats fishing", "Boats"),
        "fishers": ("People fishing", "People"),
        "number": (f"{fish} kept", "Fish in 15 minutes"),
        "number_rate": (f"{fish} catch rate", f"Fish a {profile.rate_unit}"),
    }
    marks = []
    if profile.flight_hours:
        first, middle, last = profile.flight_hours
        marks = [theme.shaded(first, last), theme.upright(middle, label="flight")]
    # A catch rate from a handful of boats at night is only noise.
    boats = profile.steps.loc[profile.steps["series"] == "boats", "estimate"].to_numpy()
    busy = boats >= 0.03 * boats.max()
    hours = list(range(0, 25, 6))
    found = []
    for name, (title, unit) in series.items():
        rows = profile.steps[profile.steps["series"] == name]
        if rows.empty:
            continue
        if name == "number_rate":
            rows = rows.assign(**{column: rows[column].where(busy) for column in ("estimate", "low", "high")})
        sure = rows.dropna(subset="low")
        traces = [
            theme.band(sure["hour"], sure["low"], sure["high"], "90% interval"),
            theme.line(rows["hour"], rows["estimate"], title, hovertemplate="%{y:,.3r}<extra></extra>"),
        ]
        x = theme.axis("Time of day", range=[0, 24], tickvals=hours, ticktext=[f"{hour}:00" for hour in hours])
        y = theme.axis(unit, rangemode="tozero")
        figure = theme.figure(traces, x, y, shapes=marks, showlegend=False, margin={"r": 20})
        how = (
            "Interviews give the shape of the day, and the aerial count gives its scale. A flight near the peak of the "
            "boats gives the surest estimate. A band is a 90% interval."
        )
        found.append(Chart(f"profile-{name.replace('_', '-')}", f"{title}: {subject}", how, figure, rows))
    return found
