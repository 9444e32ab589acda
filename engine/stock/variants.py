"""The stock under other assumptions, for sensitivity runs."""

from dataclasses import replace

from .stock import Stock


def usual_runs(stock: Stock) -> dict[str, Stock]:
    """The kinds of run in Gilbert & Phillips (2003), Tables 7 and 14, that apply to this stock; and a steepness."""
    biology, recruitment, runs = stock.biology, stock.recruitment, {}
    for mortality in (0.8 * biology.natural_mortality, 1.2 * biology.natural_mortality):
        changed = replace(biology, natural_mortality=mortality)
        runs[f"Natural mortality {mortality:.3g}"] = replace(stock, biology=changed, estimate_natural_mortality=False)
    if len(stock.ages.years) and not stock.estimate_natural_mortality:
        runs["Natural mortality estimated"] = replace(stock, estimate_natural_mortality=True)
    steepness = 0.8 if biology.steepness > 0.9 else 1.0
    fixed = replace(stock.priors, steepness_sd=None)
    runs[f"Steepness {steepness:g}"] = replace(stock, biology=replace(biology, steepness=steepness), priors=fixed)
    main, right = stock.fleets[stock.catch_t.sum(axis=0).argmax()], round(5 / 6 * biology.plus_age)
    if main.age_full + 1 < right and main.age_right > biology.plus_age and "age_right" not in main.estimated:
        fleets = tuple(replace(fleet, age_right=right) if fleet is main else fleet for fleet in stock.fleets)
        runs[f"Selectivity of {main.name} halves by age {right}"] = replace(stock, fleets=fleets)
    simpler = {
        "free+temperature": {"temperature": "from temperature alone", "free": "free of temperature"},
        "free": {"constant": "all alike"},
        "temperature": {"constant": "all alike"},
    }
    for structure, words in simpler.get(recruitment.structure, {}).items():
        runs[f"Year classes {words}"] = replace(stock, recruitment=replace(recruitment, structure=structure))
    if recruitment.structure == "free":
        words = "need not average 1" if recruitment.averages_one else "average 1"
        other = replace(recruitment, averages_one=not recruitment.averages_one)
        runs[f"Year classes {words}"] = replace(stock, recruitment=other)
    if len(stock.ages.years) + len(stock.biomass.years) + len(stock.index.years) > 1:
        for factor, words in ((4.0, "a quarter"), (0.25, "four times")):
            runs |= {f"{data} {words} as much": run for data, run in _reweighted(stock, factor).items()}
    return runs


def _reweighted(stock: Stock, factor: float) -> dict[str, Stock]:
    """Each data type against the others. With only one, its weighting would change nothing."""
    runs = {}
    if len(stock.ages.years):
        fleets = tuple(replace(fleet, weighting=factor * fleet.weighting) for fleet in stock.fleets)
        runs["Ages count"] = replace(stock, fleets=fleets)
    if len(stock.biomass.years):
        biomass = replace(stock.biomass, weighting=factor * stock.biomass.weighting)
        runs["Biomass estimates count"] = replace(stock, biomass=biomass)
    if len(stock.index.years):
        runs["The index counts"] = replace(stock, index=replace(stock.index, weighting=factor * stock.index.weighting))
    return runs if len(runs) + stock.recruitment.is_free > 1 else {}
