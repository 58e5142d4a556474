"""The words in a heading that speak of a column's role. Each pattern matches a whole heading."""

import re
import unicodedata
from functools import lru_cache

from rsconstants.readers.conventions import INDEX_NAMES, REMARK_NAMES

_NUMBERED = r"(?: ?(?:no|nr|num|number|id|index|idx))?"
INDEX = re.compile(rf"|{INDEX_NAMES}|unnamed 0 \d|idx")
SEED = re.compile(r"(?:.* )?(?:random)?seed(?: [a-z]+)?|rng|random state")
RUN = re.compile(
    r"(?:(?:sim|simulation|macro|cv|mc|rng) ?)?"
    rf"(?:rep|repl|replica(?:te|tion)?|repeat|repetition|run|trial|fold|reali[sz]ation){_NUMBERED}"
)
COUNTER = re.compile(
    rf"(?:{RUN.pattern}|obs|observation|iter|iteration|sample|row|case|seed|id|no|nr|num|number)"
    rf"s?{_NUMBERED}"
)
"""These number the replications if nothing is called a run. They often count other things."""
STEP = re.compile(
    r"(?:(?:sim|simulation|time|model|elapsed|global) ?)?(?:step|tick|time|t|second|minute|hour|"
    r"day|week|month|year|period|clock|epoch|episode|round|generation|gen|timestamp|elapsed|date|"
    rf"datetime|iter|iteration)s?{_NUMBERED}(?: (?:s|ms|secs?|seconds|mins?|minutes|h|hours|days))?"
)
ENTITY = re.compile(rf"who|(?:entity|customer|patient){_NUMBERED}|(?:agent|person|unique) ?id")
SYSTEM = re.compile(
    r"(?:system|sys|scenario|alternative|policy|design|config|configuration|option|group|treatment|"
    r"name|variable|model)s?(?: ?(?:no|name|number|id))?"
)
VALUE = re.compile(r"values?|observations?|obs|response|output|result")
MEASURE = re.compile(r".*(?:response|statistic|metric|measure|output|kpi|data ?item).*")
"""A column of words that says what each row measures."""
REMARK = re.compile(REMARK_NAMES)
TOTAL = re.compile(r"(?:(?:grand|sub) ?)?totals?|overall")
STATISTIC = re.compile(
    r"(?:sample |grand |overall )?(?:mean|average|avg|median|total|sum|min(?:imum)?|max(?:imum)?|"
    r"count|n|s[2d]?|se|sem|std|stdev|(?:std?|standard) ?(?:dev(?:iation)?|err(?:or)?)|"
    r"var(?:iance)?|half ?width)"
)


@lru_cache(maxsize=4096)
def words_of(heading: str) -> str:
    """In lower case, with one space between words: `[MacroRep#]` gives `macro rep`."""
    if heading.strip() in ("#", "...1"):
        return "index"
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])|[^\w%]|_", " ", unicodedata.normalize("NFKC", heading[:200])
    )
    return " ".join(spaced.lower().split()) or heading


def says(pattern: re.Pattern[str], heading: str) -> bool:
    return bool(pattern.fullmatch(words_of(heading)))
