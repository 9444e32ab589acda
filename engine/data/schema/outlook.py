"""Settings that join the limits model to the stock assessment."""

from .spec import Setting, Table

SETTINGS = (
    Setting(name="recreational_fleet", label="Fleet that the limits apply to", kind="text",
            help="In a projection, the fish that the rule kills take the place of this fleet's catch.",
            when_absent="the fleet called recreational, or the only one"),
    Setting(name="recreational_catch", label="What that fleet's catch counts", kind="choice",
            choices=("dead", "harvest"), default="dead",
            help="Dead is the fish kept and the released fish that die. Harvest is the fish kept alone."),
    Setting(name="trip_trend", label="Change in trips each year", kind="share", low=-0.5, high=0.5, default=0.0,
            help="In a projection under a rule. At 2%, there are 2% more trips each year than in the one before."),
)  # fmt: skip

TABLES: tuple[Table, ...] = ()
