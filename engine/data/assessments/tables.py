"""An assessment's output as the tables and settings that a user could have typed, with its self-check."""

import numpy as np
import pandas as pd

from ...stock import project
from ...stock.accepted import checks
from ...stock.accepted.assessment import ALL, AcceptedAssessment
from ...stock.accepted.dynamics import dead_per_f, spawning_of
from ...stock.dynamics import a_year_older
from ...stock.operating import MOST_CATCH_T
from .output import Output

_FORECAST_YEARS = 30


def settings_of(stock: AcceptedAssessment) -> dict[str, object]:
    settings = {
        "unfished_recruits": stock.curve.unfished_recruits,
        "unfished_spawning_biomass": stock.curve.unfished_spawning,
        "steepness": stock.curve.steepness,
        "bias_factor": stock.curve.bias_factor,
        "recruit_sd": stock.curve.sigma,
        "spawn_time": stock.biology.spawn_time,
        "spawning_cv": stock.spawning_cv,
        "spawning_unit": stock.unit,
        "spawning_biomass_msy": stock.spawning_msy,
        "msy": stock.msy_t,
        "f_msy": stock.f_msy,
        "assessed_with": stock.program,
    }
    return {name: value for name, value in settings.items() if value not in (None, "")}


def tables_of(stock: AcceptedAssessment) -> dict[str, pd.DataFrame]:
    biology, fleets, past = stock.biology, stock.fleets, stock.past
    at_age = {
        "age": biology.ages, "numbers": stock.numbers, "last_numbers": stock.last_numbers,
        "natural_mortality": biology.natural_mortality, "weight": biology.weights_kg, "spawning_output": biology.output,
        "length_cm": biology.lengths_cm, "length_cv": biology.length_cvs,
    }  # fmt: skip
    fishing = {
        "fleet": np.repeat(fleets.names, len(biology.ages)), "age": np.tile(biology.ages, len(fleets.names)),
        "f": fleets.f.ravel(), "catch_weight": fleets.weights_kg.ravel(),
    }  # fmt: skip
    history = {"year": past.years, "spawning_biomass": past.spawning, "recruits": past.recruits, "f": past.f}
    catch = pd.DataFrame({
        "year": np.repeat(past.years, len(fleets.names)), "fleet": np.tile(fleets.names, len(past.years)),
        "dead_weight": past.dead_t.ravel(), "kept_weight": past.kept_t.ravel(),
    })  # fmt: skip
    tables = {"stock_at_age": at_age, "fishing_at_age": fishing, "stock_history": history}
    frames = {name: pd.DataFrame(columns) for name, columns in tables.items()}
    frames["dead_catch"] = catch[catch["dead_weight"] != 0]
    return {name: frame.dropna(axis="columns", how="all") for name, frame in frames.items() if len(frame)}


def self_check(output: Output) -> pd.DataFrame:
    """The last ten years replayed from the file's recruits and F, and its forecast from its total catches."""
    stock, rows, numbers = output.stock, [], output.numbers[0]
    biology, past = stock.biology, stock.past
    for place, (recruits, f) in enumerate(zip(output.numbers[:, 0], output.f, strict=True), -len(output.f)):
        numbers, z = np.append(recruits, numbers[1:]), biology.natural_mortality + f.sum(axis=0)
        caught = ((f * stock.fleets.weights_kg) @ dead_per_f(numbers, z)).sum()
        rows.append(
            (checks.REPLAYED_SPAWNING, past.years[place], past.spawning[place], spawning_of(biology, numbers, z))
        )
        rows.append((checks.REPLAYED_CATCH, past.years[place], past.dead_t[place].sum(), caught))
        numbers = a_year_older(numbers * np.exp(-z), np.zeros(()))
    usable = (output.forecast_catch_t >= 0) & (output.forecast_catch_t <= MOST_CATCH_T) & (output.forecast_spawning > 0)
    if (years := int(np.cumprod(usable[:_FORECAST_YEARS]).sum())) and stock.fleets.f.any():
        future = project(stock, {ALL: output.forecast_catch_t[:years].tolist()}, years)
        pairs = zip(future.years, output.forecast_spawning[:years], future.spawning_draws[0], strict=False)
        rows += [(checks.FORECAST, *each) for each in pairs]
    return pd.DataFrame(rows, columns=checks.COLUMNS).sort_values("check", ascending=False, kind="stable")
