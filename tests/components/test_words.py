"""One warning, as the command line, a page and a paper each give it."""

from baglimit.components.reports import words
from baglimit.engine import Rank, rank_of, read_data_set
from baglimit.engine.caveats import of_rank


def test_only_the_command_line_names_the_flags_that_settle_a_question():
    data = read_data_set({"creel.csv": b"anglers,kept,Filleted\n2,3,1\n3,0,2\n"})
    (warning,) = of_rank(data.warnings, Rank.CRITICAL)
    doubt = 'Table trips: Column "Filleted" could count fish kept, but was not added to "kept".'
    assert warning.startswith(doubt) and "--ignore Filleted" in warning
    assert words.on_page(warning) == f"{doubt} Choose on the Data page."
    assert words.in_print(warning) == f"{doubt} This has not been settled."
    assert rank_of(words.in_print(warning)) is Rank.CRITICAL


def test_a_paper_leaves_out_a_remedy_that_is_a_flag():
    text = "The years differ by 1.5 waves. Keep those that all have, as with --where WAVE=6. Totals are too low."
    assert words.in_print(text) == "The years differ by 1.5 waves. Totals are too low."
