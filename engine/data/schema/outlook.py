"""Settings that join the limits model to the stock assessment."""

from .spec import Setting, TableSchema

SETTINGS = (
    Setting(name="recreational_fleet", label="Fleet that the limits apply to", kind="text",
            help="In a projection, the fish that the rule kills take the place of this fleet's catch. In an "
                 "accepted assessment, list every recreational fleet and its discards, with commas between them.",
            when_absent="the fleet called recreational, or the only one"),
    Setting(name="recreational_catch", label="What that fleet's catch counts", kind="choice",
            choices=("dead", "harvest"), default="dead",
            help="Dead is the fish kept and the released fish that die. Harvest is the fish kept alone."),
    Setting(name="trip_trend", label="Change in trips each year", kind="share", low=-0.5, high=0.5, default=0.0,
            help="In a projection under a rule. At 2%, there are 2% more trips each year than in the one before."),
    Setting(name="maturity_age", label="Age at maturity", unit="years", low=1, high=100,
            help="In our own fit, fish of this age and older make up the spawning biomass.",
            when_absent="the age at recruitment"),
    Setting(name="target_share", label="Target", kind="share", low=0.01, high=0.99, when_absent="B_MSY",
            help="As a share of the unfished spawning biomass, such as 40%."),
    Setting(name="soft_limit", label="Soft limit", kind="share", low=0, high=0.99, default=0.2,
            help="As a share of the unfished spawning biomass. Below it the stock is overfished. 0 is none."),
    Setting(name="hard_limit", label="Hard limit", kind="share", low=0, high=0.99, default=0.1,
            help="As a share of the unfished spawning biomass. Below it the stock has collapsed. 0 is none."),
)  # fmt: skip

TABLES: tuple[TableSchema, ...] = ()
