"""Users' files, read into each method's typed inputs."""

from .account import Account, Answer, Question
from .choices import Choices
from .dataset import DataSet
from .inputs.accepted import accepted_input
from .inputs.bags import bags_input
from .inputs.effort import effort_input
from .inputs.harvest import harvest_input
from .inputs.limits import limits_input
from .inputs.options import options_input
from .inputs.outlook import outlook_input
from .inputs.plan import plan_input
from .inputs.review import review_input
from .inputs.stock import stock_input
from .inputs.trips import trips_input
from .proposal import Proposal, read_proposal
from .reader import read_data_set

__all__ = [
    "Account",
    "Answer",
    "Choices",
    "DataSet",
    "Proposal",
    "Question",
    "accepted_input",
    "bags_input",
    "effort_input",
    "harvest_input",
    "limits_input",
    "options_input",
    "outlook_input",
    "plan_input",
    "read_data_set",
    "read_proposal",
    "review_input",
    "stock_input",
    "trips_input",
]
