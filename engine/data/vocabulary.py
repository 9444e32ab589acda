"""What headers and values are about.

Nothing depends on these lists being complete. A word that is here lets the reader use a column, or pass it over,
without asking. A column whose words are not here is judged by its values, and asked about if it could matter.
"""

import re
from functools import lru_cache

from .words import spaced

_FISH = (
    "albacore amberjack barracuda barramundi bass bluefish bluegill bocaccio bonito bream bullhead burbot carp catfish "
    "char chinook chub chum cisco cobia cod coho crab crappie croaker cutthroat dolphin dorado drum eel emperor "
    "flathead flounder fluke gag garfish grayling grouper gurnard haddock hake halibut herring kahawai kingfish "
    "kokanee largemouth lingcod ling lobster mackerel mahi marlin mullet mulloway muskellunge muskie musky perch "
    "pickerel pike pink plaice pollack pollock pompano porgy pumpkinseed rainbow redfish roach rockfish sablefish "
    "salmon sauger saugeye scup seabass seatrout shad shark sheefish sheepshead smallmouth smelt snapper snook sockeye "
    "sole splake squid steelhead striper sturgeon sunfish tailor tarakihi tarpon tautog tench trevally triggerfish "
    "trout tuna wahoo walleye weakfish whitefish whiting wrasse yelloweye yellowtail zander wae yep nop lmb smb blg "
    "rbt bnt bkt lkt brochet dore perchaude truite saumon sandre hecht barsch forelle lachs dorsch trucha lucio lubina"
)
_FISH_NAME = re.compile(rf"\b({_FISH.replace(' ', '|')})(e?s)?\b")

_TOPICS = {
    "id": r"\b(id|key|seq|sequence|serial|g?u?uid|ref|record|row|line|page|form|sheet|card|tag|entry|unnamed|folio)\b"
          r"|(sample|trip|fish|party|boat|int|interview|survey|rec|object)(id|key|no|num)\b"
          r"|\b(sample|trip|interview|int|party|boat|vessel|fish|specimen|survey|contact|group|flight|angler|scale|obs"
          r"|envelope|haul|site|station|licen[cs]e|permit|creel) (no|num|number|nr|nbr)$|^(sample|specimen|flight)$",
    "trip": r"\b(trip|interview|intv?|party|contact|intercept|outing|creel|survey|entrevue|entrevista|encuesta|viaje"
            r"|sortie|form)(id|key|no|num)?\b",
    "length": r"\b(len|lgth|lngth|lng|lgt|size|[tfs]l|tlen|flen|longueur|taille|talla|largo|longitud|laenge|lange"
              r"|lengte|lengde|langd|comprimento|lunghezza|inch group|mid ?point|bin)s?\b|length",
    "weight": r"weigh|\b(wt|wgt|wght|mass|kgs?|lbs?|pounds|grams|oz|tonnes|poids|peso|gewicht|vekt|vikt)\b|[a-z]wt\b",
    "count": r"\b(count|cnt|number|numbers|num|no|nos|n|nb|nr|nbr|qty|quant\w*|freq\w*|tally|amount|measured|sampled"
             r"|fish|individuals|total|tot|pieces|anzahl|stuck|nombre|effectif|cantidad|numero|frecuencia|antall?"
             r"|aantal|how many|occurrences?)\b",
    "percent": r"\b(percent\w*|pct|perc|prop|proportion|share|fraction)\b",
    "kept": r"kept|keep|harv|retain|landed|landing|kill|creeled|bagged|\b(taken|take(?! ?off)|hvst?|bag|in possession"
            r"|conserves?|gardes?|recoltes?|behalten|entnommen|retenid[oa]s?|cosecha)\b|^[hk] [a-z]",
    "released": r"releas|rlsd|discard|thrown|throwback|put back|let go|\b(rel|rels|rls|returned|remis|remises"
                r"|relaches?|liberad[oa]s?|devuelt[oa]s?|zuruck\w*)\b"
                r"|(?<!macke)(?<!picke)(?<!bar)(?<!squir)rel(und|ovr)?\b|^r [a-z]",
    "caught": r"catch|caught|captur|\b(prises?|fang|gefangen)\b|^c [a-z]",
    "anglers": r"angl|fisher(s|m[ae]n)|\b(people|persons?|pax|pob|rods|clients?|clientdays|passengers|contributors"
               r"|cntrbtrs|party|(group|crew) size|pecheurs?|pescador(es)?|personen|personas)\b"
               r"|^num (ind|ang)$|^(no|num|number|n) (fishing|in (boat|group))$",
    "days": r"days\b|\b(jours|dias|tage)\b",
    "expansion": r"expan|raising|\b(wp|exp fac\w*|exp wt|multiplier|weighting|inflation|rf|scaler)\b"
                 r"|\b(survey|sampl\w*|design|stat\w*|trip|case|final) (weight|wt|wgt)|weight factor",
    "fate": r"\b(fate|disp|dispo\w*|devenir|destino|verbleib)\b|(kept|harv\w*|\bk|\bh) (or )?(rel\w*|r)$",
    "outcome": r"\b(status|outcome|result|action|code|catch type|category)\b",
    "species": r"species|\b(spp?|spec|spc|taxon|taxa|common|scientific|especes?|especies?|fischart|art|soort"
               r"|fish (name|type|code))\b",
    "unit": r"\b(units?|uom|unite|unidad|einheit)\b",
    "date": r"date|\b(fecha|datum|dato|timestamp)\b",
    "year": r"\b(year|yr|yy|yyyy|annee|ano|jahr|jaar)\b",
    "month": r"\b(month|mon|mo|mth|mois|mes|monat|maand)\b|^mm$",
    "day": r"\b(day|dd|dy|dom|jour|dia|tag|dag)\b",
    "time": r"time|\b(hours?|hrs?|hh|minutes|mins?|duration|effort|soak|heures?|horas?|zeit|stunden)\b|(hh|hrs)\b"
            r"|(start|stop|end) ?mm",
    "start": r"start|begin|began|depart|launch|take ?off|\b(from|out|left|debut|inicio)\b",
    "end": r"stop|finish|\b(end|ended|to|fin|ende)\b",
    "place": r"\b(site|ramp|port|harbou?r|marina|location|loc|area|zone|region|district|stratum|strata|section|reach"
             r"|lake|river|stream|water|waterbody|station|county|state|village|access|route|lac|lieu|lugar|ort)\b|area",
    "series": r"\b(series|name|source|survey|indicator|label)\b",
    "error": r"\b(se|sd|stderr|std ?err\w*|standard error|sem|[pr]se)\b",
    "derived": r"\b([chr]pue|rate|per|mean|avg|average|ratio|estimated?|potential|limit|goal|planned|quota|max|minimum"
               r"|maximum|cum\w*|running|last|past|previous|prior|annual|expected|avid\w*|x)\b",
    "target": r"target|sought|seeking|pursued|prim \d|prefer",
    "other": r"\b(age|ageconf|ageerr|sex|gender|maturity|stage|comments?|remarks?|notes?|clerk|surveyor|interviewer"
             r"|observer|sampler|initials|weather|wind|temp\w*|depth|tide|lat|latitude|lon|long|longitude|zip|postcode"
             r"|resid\w*|res|gear|method|bait|lure|hook|mesh|net|cars?|trailers?|week\w*|dow|wave|season|origin|marked"
             r"|clip\w*|girth|gonad|otolith|stomach|price|cost|distance|miles|satisf\w*|success|complete\w*|guided"
             r"|gutted|dressed|netwt|daytype|day type|q \d+|sexe|sexo|edad|alter"
             r"|aged|birth|born|licen[cs]e|year class)\b",
    "vessel": r"boat|vessel",
}  # fmt: skip
_NEGATED = re.compile(r"\b(?:not|non|un|didn t|never) ?(?:(kept|keep|retain|harv|kill|land|taken)|releas)\w*")
_PATTERNS = {topic: re.compile(pattern) for topic, pattern in _TOPICS.items()}

_RELEASED = re.compile(
    r"\b(rel|rls|rlsd|rlse|reld|releas\w*|discard\w*|disc?|return\w*|rtn|rtnd|thrown|throwback|tossed|back|let go|freed"
    r"|too (small|short|big|large|long)|under ?siz\w*|sub ?legal|short|over ?siz\w*|c r|cr"
    r"|remise?s?|relache\w*|liberad\w*|devuelt\w*|soltad\w*|zuruck\w*|teruggezet)\b|^r$"
)
_KEPT = re.compile(
    r"\b(kept|kpt|kep|home|keep\w*|harv\w*|hvst?|retain\w*|land(ed|ings?)|lan|kill\w*|creel\w*|taken|bagged"
    r"|cooler|live ?well|stringer|eaten"
    r"|conserve\w*|garde\w*|recolte\w*|retenid\w*|behalten|entnommen|meegenomen)\b|^[kh]$"
)
_FLEETS = re.compile(r"private|charter|head ?boat|party ?boat|for ?-?hire|shore|bank|pier|kayak|guided|rental", re.I)
_MEASURES = {"fork": r"fl|f|fork( len\w*)?", "total": r"tl|t|(max\w* |natural )?total( len\w*)?"}
_TOTAL = re.compile(
    r"(.{0,40} )?(sub ?)?(totals?|totaux|totale[sn]?|tot|sum|summe|somme|gesamt|totaal|totalt|suma)( .{0,25})?|σ"
    r"|(all|any|alle|tous|toutes|todos|todas)( .{0,20})?"
    r"|both|combined|overall|pooled|(daily |grand )?(mean|average|avg)"
)


def _affirmed(text: str) -> str:
    """The words of a text, with `not kept` as `released` and `not released` as `kept`."""
    return _NEGATED.sub(lambda found: "released" if found[1] else "kept", spaced(text))


@lru_cache(maxsize=8192)
def topics_of(header: str) -> frozenset[str]:
    """All that a header's words could be about. `fish name` stands for the name of a species."""
    words = _affirmed(header)
    found = {topic for topic, pattern in _PATTERNS.items() if pattern.search(words)}
    if names_a_fish(header):
        found.add("fish name")
    if "anglers" in found and re.search("(party|group|crew) size", words):
        found -= {"length", "trip"}
    if re.search(r"\bmeasure\w* (in )?(mm|cm|in|inches)$", words):
        found = (found | {"length"}) - {"count"}
    if "expansion" in found:
        found -= {"weight", "trip"}
    if "id" in found and not re.search(r"\b(of|count|qty|quantity)\b", words):
        found -= {"count", "anglers"}
    return frozenset(found)


def without_topics(header: str, *topics: str) -> str:
    """What is left of a header without those words: the `Walleye` of `No. Walleye kept`."""
    words = re.sub(r"^[hkrc] |let go|(put|thrown) back", "", _affirmed(header))
    words = re.sub(r"(?<=[a-z]{2})(kept|harv|(?<!macke)(?<!picke)rel)\b", r" \1", words)
    left = [word for word in words.split() if word != "of" and not any(_PATTERNS[t].search(word) for t in topics)]
    return " ".join(left)


def names_a_fish(text: str) -> bool:
    return bool(_FISH_NAME.search(spaced(text)))


def is_latin_name(text: str) -> bool:
    return bool(re.fullmatch(r"[A-Z][a-z]{3,} [a-z]{3,}(us|is|ii|um|ens|a|es)", text))


def day_type_named(text: str) -> str | None:
    """`weekday` or `weekend`, if the text says which. Holidays go with weekends."""
    words = spaced(text)
    if re.fullmatch(r"w ?d|wkdy?|wkday|(mid ?)?week( ?days?)?|work ?day|mon fri|semaine", words):
        return "weekday"
    return "weekend" if re.fullmatch(r"w ?e( h)?|wkn?d|wkend|week ?end.*|(public )?holiday|sat sun", words) else None


def names_a_fleet(text: str) -> bool:
    return bool(_FLEETS.search(text[:100]))


def fate_named(text: str) -> str | None:
    """`kept` or `released`, if the text says which."""
    words = _affirmed(text)
    if _RELEASED.search(words):
        return "released"
    return "kept" if _KEPT.search(words) else None


def measure_named(text: str) -> str | None:
    """`fork` or `total`, if the text is the name of a way to measure a fish."""
    return next((name for name, pattern in _MEASURES.items() if re.fullmatch(pattern, spaced(text))), None)


def names_a_total(text: str) -> bool:
    """Whether a row with this label may sum up others: `North subtotal`, `All fish`."""
    return len(text) < 70 and bool(_TOTAL.fullmatch(spaced(text)))
