"""Operating models: what a projection needs of a stock, from our own fit or from an accepted assessment."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import TypeVar

import numpy as np

from ..arrays import Booleans, Floats, Integers, divide
from ..errors import InputError, Problem, quoted, refuse, suggest
from . import dynamics
from .accepted import dynamics as baranov
from .accepted.assessment import AcceptedAssessment
from .accepted.checks import draw_warnings
from .assessment import Assessment
from .dynamics import CORNER, HIGHEST_RATE
from .posterior import Posterior
from .stock import Stock

DEFAULT_YEARS = 10
MOST_YEARS_AHEAD = 100
MOST_CATCH_T = 1e10
MOST_F_MULTIPLIER = 100
USUAL_TARGET = 0.4
"""The share of the unfished spawning biomass that is the target where no B_MSY is known."""

Basis = Assessment | Posterior | AcceptedAssessment
"""A best fit gives a deterministic projection, and a posterior a stochastic one."""
Catches = Mapping[str, float | Sequence[float]]
"""Tonnes by fleet: the same every year, or a figure for each."""

_Rows = TypeVar("_Rows")


def rows_of(whole: _Rows, rows: Integers) -> _Rows:
    """The same dataclass, with these rows of each of its arrays."""
    return replace(whole, **{each.name: getattr(whole, each.name)[rows] for each in fields(whole)})  # type: ignore[type-var, arg-type]


@dataclass(frozen=True, eq=False)
class Fishing:
    """What the fleets are to do. Those in no group fish at `f_multiplier` times their last year's F."""

    members: Booleans
    """Groups × fleets."""
    catch_t: Floats
    """Years × groups."""
    f_multiplier: float

    def one_more_year(self) -> "Fishing":
        return replace(self, catch_t=np.vstack([self.catch_t, self.catch_t[-1]]))

    def without(self, fleets: Booleans) -> "Fishing":
        """With no catch and no F for these fleets."""
        others = ~(self.members & fleets).any(axis=1)
        catches = np.column_stack([self.catch_t[:, others], np.zeros(len(self.catch_t))])
        return replace(self, members=np.vstack([self.members[others], fleets]), catch_t=catches)


@dataclass(frozen=True, eq=False)
class Run:
    """The arrays are rows × years. Those of biomass have one year more than the others."""

    biomass: Floats
    spawning: Floats
    relative_f: Floats
    short: Booleans
    catch_t: Floats
    """Years × fleets: those asked for, or else the median taken. Only for a run of every draw."""
    numbers: list[Floats]
    """For each year, rows × ages at its start."""


class RuledFleets(ABC):
    """Fleets whose fishing a rule decides, year by year, in place of a catch or an F."""

    @abstractmethod
    def wanted(self, ahead: int, numbers: Floats) -> Floats:
        """At age, from the stock at the start of a year: the share killed in our own model, and else a factor on F."""

    @abstractmethod
    def took(self, outcome: Floats) -> None:
        """Told the outcome: the share of it that the cap allowed in our own model, and else the tonnes killed."""


class OperatingModel(ABC):
    """A stock that can be run ahead. Arrays of reference points have a value for each draw."""

    fleets: tuple[str, ...]
    current_year: int
    last_catch_t: dict[str, float]
    """By the names that a user is offered, which may each stand for several fleets."""
    fleet_catch_t: Floats
    is_stochastic: bool
    bmsy: Floats
    msy_t: Floats
    unfished: Floats
    """Spawning biomass."""
    standing_t: float
    """The most that any draw's whole stock weighs now."""
    target: float | None
    warnings: tuple[str, ...]

    @abstractmethod
    def members(self, name: str) -> Booleans:
        """The fleets that a name stands for."""

    @abstractmethod
    def _strengths(self, years: int, seed: int) -> Floats: ...

    @abstractmethod
    def run(
        self, fishing: Fishing, strengths: Floats, rows: Integers | None = None, ruled: RuledFleets | None = None
    ) -> Run:
        """The years of `fishing`, on each draw or on these. `strengths` has a column for every draw."""

    def strengths(self, years: int, seed: int) -> Floats:
        """Year class strengths as years × draws, with enough to spare for a run of one year more."""
        if not 1 <= years <= MOST_YEARS_AHEAD:
            remedy = f"Ask for 1 to {MOST_YEARS_AHEAD}."
            raise InputError(Problem(f"A projection cannot run for {years:,} years.", remedy))
        return self._strengths(years + 2, seed)

    def status(self, run: Run, rows: Integers | slice = slice(None)) -> Floats:
        """The stock ÷ its target."""
        if self.target:
            return run.spawning / (self.target * self.unfished[rows, None])
        return run.biomass / self.bmsy[rows, None]

    def by_fleet(self, fishing: Fishing, catch_t: Floats) -> Floats:
        """The groups' catches as years × fleets, in the shares of the last catch. NaN for a fleet held at an F."""
        weights = fishing.members * (self.fleet_catch_t + dynamics.TINY)
        catches = catch_t @ divide(weights, weights.sum(axis=1, keepdims=True))
        return np.where(fishing.members.any(axis=0) | (self.fleet_catch_t == 0), catches, np.nan)

    def fishing(self, catch_t: Catches, years: int, f_multiplier: float | None) -> Fishing:
        if f_multiplier is not None and not 0 <= f_multiplier <= MOST_F_MULTIPLIER:
            remedy = f"Use a number from 0 to {MOST_F_MULTIPLIER}, where 1 is the last year's F."
            raise InputError(Problem(f"It cannot be {f_multiplier:g}.", remedy, setting="f_multiplier"))
        groups, problems = {}, []
        for name, given in catch_t.items():
            members, tonnes = self.members(name), np.asarray(given, dtype=float)
            if tonnes.shape not in ((), (years,)):
                message = f"There are {tonnes.size} catches for {quoted(name)}, and {years} years."
                problems.append(Problem(message, "Give one catch, or one for each year."))
            elif not np.all((tonnes >= 0) & (tonnes <= MOST_CATCH_T)):
                message = f"The catch for {quoted(name)} is out of range."
                problems.append(Problem(message, f"Use tonnes, from 0 to {MOST_CATCH_T:,.0f}."))
            else:
                groups[tuple(members)] = np.broadcast_to(tonnes, years)
        refuse(problems)
        members = np.array(list(groups), dtype=bool).reshape(len(groups), len(self.fleets))
        catches = np.array(list(groups.values())).reshape(len(groups), years).T
        return Fishing(members, catches, 1.0 if f_multiplier is None else f_multiplier)


def operating_model(basis: Basis, target: float | None = None) -> OperatingModel:
    if target is not None and not 0 < target < 1:
        remedy = "Use a share of the unfished spawning biomass, above 0 and under 1."
        raise InputError(Problem(f"It cannot be {target:g}.", remedy, setting="target"))
    return AcceptedModel(basis, target) if isinstance(basis, AcceptedAssessment) else FittedModel(basis, target)


def fleet_named(stock: Stock, name: str) -> int:
    """The position of a fishing fleet, whatever the capitals."""
    for position, fleet in enumerate(stock.fleets):
        if fleet.name.casefold() == name.casefold() and not fleet.is_survey:
            return position
    raise InputError(Problem(f"No fleet with a catch is called {quoted(name)}.", suggest(name, stock.last_catch_t)))


def _columns(years: Sequence[Iterable[Floats | Booleans]]) -> list[Floats]:
    """Figures that were gathered a year at a time, each as rows × years."""
    return [np.stack(each, axis=1) for each in zip(*years, strict=True)]


class FittedModel(OperatingModel):
    """Our own model, in which each fleet takes its catch in the middle of the year."""

    def __init__(self, basis: Assessment | Posterior, target: float | None = None) -> None:
        self.stock, self.states, self.target = basis.model.stock, basis.states, target
        self.fleets = tuple(fleet.name for fleet in self.stock.fleets)
        self.current_year, self.last_catch_t = self.stock.current_year, self.stock.last_catch_t
        self.is_stochastic, self.bmsy, self.msy_t = isinstance(basis, Posterior), self.states.bmsy_t, self.states.msy_t
        self.fleet_catch_t = self.stock.catch_t[-1]
        biology, survival = self.stock.biology, dynamics.half_year_survival(self.states.natural_mortality) ** 2
        unfished = dynamics.per_recruit(survival * np.ones(biology.plus_age)) @ self.stock.mature_weights_t
        self.unfished = self.states.virgin_recruits * unfished
        self.standing_t = float(np.max(self.states.numbers @ biology.weights_t))
        alike = (
            "Every year class is the same size in this model, so the projection leaves out good and bad years, and "
            "looks surer than it is."
        )
        self.warnings = (alike,) if self.is_stochastic and np.ptp(self.states.past_ycs) == 0 else ()

    def members(self, name: str) -> Booleans:
        return np.arange(len(self.fleets)) == fleet_named(self.stock, name)

    def fishing(self, catch_t: Catches, years: int, f_multiplier: float | None) -> Fishing:
        last = self.last_catch_t if f_multiplier is None else {}
        given = {self.fleets[fleet_named(self.stock, name)]: tonnes for name, tonnes in catch_t.items()}
        return super().fishing({**last, **given}, years, f_multiplier)

    def _strengths(self, years: int, seed: int) -> Floats:
        """From temperature where it is known; otherwise resampled for a posterior, and 1 for a best fit."""
        draws, choices = self.states.past_ycs.shape
        ycs = np.ones((years, draws))
        if self.is_stochastic:
            picks = (np.random.default_rng(seed).random((years, draws)) * choices).astype(int)
            ycs = self.states.past_ycs[np.arange(draws), picks]
        coming = self.states.coming_ycs.T[:years]
        np.copyto(ycs[: len(coming)], coming, where=~np.isnan(coming))
        return ycs

    def run(
        self, fishing: Fishing, strengths: Floats, rows: Integers | None = None, ruled: RuledFleets | None = None
    ) -> Run:
        states, strengths = (
            (self.states, strengths) if rows is None else (rows_of(self.states, rows), strengths[:, rows])
        )
        biology, catches = self.stock.biology, fishing.catch_t @ fishing.members
        held = ~fishing.members.any(axis=0) & (self.stock.catch_t[-1] > 0)
        numbers, half = states.numbers, dynamics.half_year_survival(states.natural_mortality)
        selected = partial(dynamics.selected_biomass, selectivity=states.selectivity, weights_t=biology.weights_t)
        last_rates = dynamics.allowed_rates(self.stock.catch_t[-1] / selected(states.previous_numbers * half))
        stocks, years = [numbers], []
        for ahead, (catch, strength) in enumerate(zip(catches, strengths, strict=False), 1):
            mid_year = numbers * half
            available = selected(mid_year)
            wanted = np.where(held, fishing.f_multiplier * last_rates, catch / available)
            # A ruled fleet's exploitation rate is that of the age that it hits hardest.
            killed = ruled.wanted(ahead, numbers) if ruled else np.zeros((1, 1))
            total = wanted.sum(axis=1) + killed.max(axis=1)
            short = total > HIGHEST_RATE - CORNER
            allowed = np.where(short, dynamics.capped(total)[0] / np.maximum(total, CORNER), 1.0)
            removed = allowed[:, None] * (dynamics.share_removed(wanted, states.selectivity) + killed)
            if ruled:
                ruled.took(allowed)
            if held.any() and rows is None:
                catch[held] = np.median(allowed[:, None] * wanted * available, axis=0)[held]
            recruits = dynamics.recruits(
                biology, numbers, states.virgin_recruits * strength, states.virgin_biomass_t, states.steepness
            )
            numbers = dynamics.a_year_older(mid_year * (1 - removed) * half, recruits)
            stocks.append(numbers)
            years.append((divide(allowed * total, last_rates.sum(axis=1), np.nan), short))
        weights = np.column_stack([biology.recruited_weights_t, self.stock.mature_weights_t])
        (biomass, spawning), (relative_f, shorts) = _columns([(each @ weights).T for each in stocks]), _columns(years)
        return Run(biomass, spawning, relative_f, shorts > 0, catches, stocks)


class AcceptedModel(OperatingModel):
    """An accepted assessment, in which the fleets fish all through the year."""

    def __init__(self, stock: AcceptedAssessment, target: float | None = None) -> None:
        each = np.ones(len(stock.draws))
        self.stock, self.fleets, self.is_stochastic = stock, stock.fleets.names, stock.scales is not None
        self.current_year, self.last_catch_t = stock.current_year, stock.last_catch_t
        self.fleet_catch_t = stock.fleet_catch_t
        self.bmsy, self.msy_t = each * (stock.spawning_msy or np.nan), each * (stock.msy_t or np.nan)
        self.unfished = each * stock.curve.unfished_spawning
        self.standing_t = float(stock.draws.max() * (stock.numbers @ stock.biology.weights_kg))
        self.target = target or (None if stock.spawning_msy else USUAL_TARGET)
        self.warnings = tuple(draw_warnings(stock))

    def members(self, name: str) -> Booleans:
        return self.stock.members(name)

    def fishing(self, catch_t: Catches, years: int, f_multiplier: float | None) -> Fishing:
        refuse(
            Problem(
                f"{quoted(name)} did not fish in {self.stock.last_year}, so the ages that it catches are not known.",
                "Leave its catch out.",
            )
            for name, tonnes in catch_t.items()
            if np.any(tonnes) and not self.stock.fleets.f[self.members(name)].any()
        )
        return super().fishing(catch_t, years, f_multiplier)

    def _strengths(self, years: int, seed: int) -> Floats:
        return baranov.future_strengths(self.stock, years, seed)

    def run(
        self, fishing: Fishing, strengths: Floats, rows: Integers | None = None, ruled: RuledFleets | None = None
    ) -> Run:
        """The fish may spawn after some of a year's fishing, so the last year is fished too, as the one before was."""
        stock, asked = self.stock, fishing.catch_t
        scales, strengths = (stock.draws, strengths) if rows is None else (stock.draws[rows], strengths[:, rows])
        held, groups = baranov.group_mortality(stock, fishing.members, fishing.f_multiplier)
        marked = baranov.Mortality.of(stock, np.isin(self.fleets, stock.recreational))
        numbers, spawning = scales[:, None] * stock.numbers, scales * stock.past.spawning[-1]
        fished, years, at_age, stocks = asked.any(axis=0), [], [], []
        groups = rows_of(groups, np.flatnonzero(fished))
        for ahead, (catch, strength) in enumerate(zip(fishing.one_more_year().catch_t, strengths, strict=False), 1):
            start, own = baranov.with_recruits(stock, numbers, spawning, strength), None
            if ruled and (ahead <= len(asked) or stock.biology.spawn_time):
                own = marked.times(ruled.wanted(ahead, start))
            year = baranov.fish(stock, start, held + own if own else held, groups, catch[fished])
            if ruled and own:
                ruled.took((year.dead_per_f * own.weighted).sum(axis=1))
            numbers, spawning = year.next_numbers, year.spawning
            years.append((spawning, year.relative_f, year.short))
            at_age.append(year.dead_per_f)
            stocks.append(start)
        biomass, relative_f, short = _columns(years)
        catches = self._taken(fishing, np.stack(at_age[:-1])) if rows is None else np.zeros(0)
        return Run(biomass, biomass, relative_f[:, :-1], short[:, :-1] > 0, catches, stocks)

    def _taken(self, fishing: Fishing, dead_per_f: Floats) -> Floats:
        """A group's catch is shared among its fleets as their F would share it."""
        at_last_f = np.median(dead_per_f @ (self.stock.fleets.f * self.stock.fleets.weights_kg).T, axis=1)
        multipliers = divide(fishing.catch_t, at_last_f @ fishing.members.T) @ fishing.members
        return at_last_f * np.where(fishing.members.any(axis=0), multipliers, fishing.f_multiplier)
