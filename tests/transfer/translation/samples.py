"""The bilingual example, and additions to it."""

from tests.paths import ROOT

BILINGUAL = ROOT / "examples/bilingual.cuf"

CAR = "Kim fährt das Auto."
BIKE = "Kim fährt das Rad."  # its first reading, with `drive`, is refused
BIKES = ["Kim rides the bike", "Kim rides the bicycle"]

# A Laster is a lorry, or a vice, which has no rule. Wagen is written twice, so it gives two parses with one MRS.
AMBIGUOUS = """
:- language(de).
laster_rel | lastwagen_rel | roller_rel | tretroller_rel | motorroller_rel < plain_rel.
word vice    := entry("Laster", n, car, laster_rel).
word laster  := entry("Laster", n, car, lastwagen_rel).
word wagen   := entry("Wagen", n, car, auto_rel).
word wagen_2 := entry("Wagen", n, car, auto_rel).
word kick    := entry("Roller", n, cycle, tretroller_rel).
word motor   := entry("Roller", n, cycle, motorroller_rel).
:- language(en).
lorry_rel < plain_rel.
word lorry := entry("lorry", n, car, lorry_rel).
:- transfer(de, en).
lorry := [lastwagen_rel] <=> [lorry_rel].
kick  := [tretroller_rel] -> [bike_rel].
motor := [motorroller_rel] -> [bike_rel].
"""

# Only a light Mofa is a bike.
ASSUMING = """
light_s < entity_s.
:- language(de).
mofa_rel < plain_rel.
word mofa := entry("Mofa", n, cycle, mofa_rel).
:- transfer(de, en).
moped := [mofa_rel & ARG0: light_s] -> [bike_rel].
"""

# The rules for the first sense of Karren never end.
ENDLESS = """
:- language(de).
karren_rel | karre_rel < plain_rel.
word cart   := entry("Karren", n, car, karren_rel).
word banger := entry("Karren", n, car, auto_rel).
word karre  := entry("Karre", n, car, karre_rel).
there := [karren_rel] => [karre_rel].
back  := [karre_rel] => [karren_rel].
"""


def extended(folder, additions, name="more.cuf"):
    path = folder / name
    path.write_text(f":- include('{BILINGUAL.as_posix()}').\n{additions}", encoding="utf-8")
    return path


def plain(texts):
    """Without the full stop, which is the generator's business."""
    return [str(text).removesuffix(".") for text in texts]
