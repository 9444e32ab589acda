"""The estimate worked boat by boat in plain Python, as a check on the arrays. It suits `random_tables`."""

from statistics import mean, median

import numpy as np

KEYS = ("cod_number", "cod_weight_kg", "fisher_hours")


def hour(text):
    return int(text.split(":")[0])


def boats_with_copies(interviews):
    """The rows of every fishing boat, a list for each boat and copy."""
    sessions = {}
    for row in interviews.to_dict("records"):
        sessions.setdefault((row["date"], row["ramp"]), {}).setdefault(row["boat"], []).append(row)
    for session in sessions.values():
        boats = sorted(session.values(), key=lambda rows: hour(rows[0]["returned"]))
        for place, rows in enumerate(boats):
            suitable = ["interviewed"] if rows[0]["status"] == "refused_fishing" else ["interviewed", "not_fishing"]
            source = next((boat for boat in boats[place:] + boats[:place][::-1] if boat[0]["status"] in suitable), None)
            if source and source[0]["status"] == "interviewed":
                yield source


def totals(flights, interviews, days, strata):
    """The totals of KEYS, or None if some stratum has no usable day."""
    weighed = interviews[interviews["cod_kg"] > 0]
    mean_kg = weighed["cod_kg"].sum() / weighed["cod"].sum()
    rows = [row for boat in boats_with_copies(interviews) for row in boat]
    total = np.zeros(3)
    for area in flights["area"].unique():
        ours = flights[flights["area"] == area]
        ramps = set(interviews.loc[interviews["area"] == area, "ramp"])
        cells = []
        for date, day_type in zip(days["date"], days["day_type"], strict=True):
            flown, here = ours[ours["date"] == date], [r for r in rows if (r["date"], r["area"]) == (date, area)]
            if flown.empty and not ramps & set(interviews.loc[interviews["date"] == date, "ramp"]):
                continue
            times = list(map(hour, flown["time"])) or [median(map(hour, ours["time"]))]
            seen = mean(sum(hour(r["start"]) <= time < hour(r["end"]) for r in here) for time in times)
            catch = np.zeros(3)
            for r in here:
                kg = r["cod"] * mean_kg if np.isnan(r["cod_kg"]) else r["cod_kg"]
                catch += r["cod"], kg, r["fishers"] * (hour(r["end"]) - hour(r["start"]))
            count = None if flown.empty else flown["boats"].mean()
            usable = seen > 0 and (count is None or count / seen < 30)
            cells.append(
                {"type": day_type, "count": count, "seen": seen, "catch": catch, "usable": usable, "any": here}
            )
        points = [cell for cell in cells if cell["usable"] and cell["count"] is not None]
        if not points:
            return None
        slope = sum(cell["count"] * cell["seen"] for cell in points) / sum(cell["seen"] ** 2 for cell in points)
        for day_type, available in zip(strata["day_type"], strata["days"], strict=True):
            own, harvests = [cell for cell in cells if cell["type"] == day_type], []
            good = [cell for cell in own if cell["usable"]]
            for cell in own:
                if cell["count"] is None:
                    harvests.append(max(slope, 1) * cell["catch"])
                elif cell["usable"]:
                    harvests.append(max(cell["count"] / cell["seen"], 1) * cell["catch"])
                elif not cell["count"] and not cell["any"]:
                    harvests.append(np.zeros(3))
                elif not good:
                    return None
                else:
                    harvests.append(cell["count"] * sum(c["catch"] for c in good) / sum(c["seen"] for c in good))
            total += available * np.mean(harvests, axis=0)
    return dict(zip(KEYS, total, strict=True))
