"""`baglimit trips`."""

from baglimit.components.reports import words
from baglimit.components.reports.trips import tables
from baglimit.engine import trips
from baglimit.engine.data import trips_input
from baglimit.engine.data.schema.limits import BAG_LIMIT, MIN_SIZE
from baglimit.engine.data.schema.trips import SCENARIO

from .options import Commands, Options, add_command, add_flags, flag, load
from .output import Result, tabled

(BOAT_LIMIT,) = SCENARIO


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "trips", replay)
    add_flags(parser, BAG_LIMIT, MIN_SIZE, BOAT_LIMIT)
    parser.add_argument("--working", action="store_true", help="also give the selectivity and discard tables")


def replay(options: Options) -> Result:
    data = load(options, "trips")
    records = trips_input(data)
    current, unit = records.current, records.unit
    rule = trips.Rule(flag(options, BAG_LIMIT, current.bag_limit), flag(options, MIN_SIZE, current.min_size, unit))
    boat = flag(options, BOAT_LIMIT, records.current_boat_limit)
    found = trips.predict(records, rule, boat)
    name = words.rule(rule.bag_limit, rule.min_size, None, unit) + ("" if boat is None else f", up to {boat} a boat,")
    change = float("nan") if found.harvest_change is None else found.harvest_change
    landed = f"{words.whole(found.harvest_number)} fish"
    landed += f" over {len(records.years)} years" if len(records.years) > 1 else tables.period(records)
    text = [
        words.capital(f"{name} {words.effect(change, 'landings', landed)}."),
        tabled(tables.by_year(found), 2),
    ]
    values = {"bag_limit": rule.bag_limit, "min_size": rule.min_size, "boat_limit": boat, **vars(found)}
    if records.stock:
        text.append(tabled(tables.legal_shares(records, rule, boat), 2))
        others = trips.by_legal_share(records, rule, boat)
        values["harvest_number_by_legal_share"] = {method: each.harvest_number for method, each in others.items()}
    if options.working:
        values["working"] = working = trips.discard_tables(records, None, rule.min_size or 0)
        text += map(tabled, tables.working(working, unit))
    return Result(values, "\n\n".join(text), found.warnings, data)
