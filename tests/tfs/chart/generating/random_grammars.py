"""Random grammars with semantics, each of which can be written in TDL and in CUF.

A grammar is a draw from the usual constructions. Then it is disturbed: daughters are shuffled, variables get
properties, and now and then one use of a variable is cut loose or tied to another.

A sign is written `CAT LTOP INDEX A1 A2`, as far as needed, and a relation `PRED LBL ROLE=VARIABLE ...`. A variable's
letter is its sort.
"""

import re
from dataclasses import dataclass, field

import cuf_parser
from tests.tfs.chart.small import load

ABSTRACT = {"animal": ["dog", "cat"], "size": ["big", "small"], "quantifier": ["the", "some"], "link": ["of", "with"]}
PLAIN = ["named", "sleep", "see", "not", "again"]
PROPERTIES = {"x": "NUM", "e": "TENSE"}
VALUES = {"NUM": ["sg", "pl"], "TENSE": ["past", "nonpast", "now", "soon"]}
CATEGORIES = ["s", "np", "n", "stem", "det", "adj", "vp", "tv", "root", "adv", "aux", "mark"]
VARIABLE = re.compile(r"\b[hxe]\d\b")

# A name, its chance, its sign, and its relations and qeqs
WORDS = [
    ("noun", 1.0, "n h1 x1; <animal> h1 ARG0=x1"),
    ("stem", 0.6, "stem h1 x1; <animal> h1 ARG0=x1"),
    ("big_noun", 0.3, "n h1 x1; <size> h1 ARG0=e1 ARG1=x1; <animal> h1 ARG0=x1"),
    ("name", 0.8, 'np h1 x1; named h1 ARG0=x1 CARG="Kim"'),
    ("full_name", 0.4, 'np h1 x1; <quantifier> h2 ARG0=x1 RSTR=h3; named h1 ARG0=x1 CARG="Lee"; qeq h3 h1'),
    ("determiner", 0.7, "det h1 x1; <quantifier> h2 ARG0=x1 RSTR=h3; qeq h3 h1"),
    ("idle_determiner", 0.3, "det h1 x1"),
    ("adjective", 0.7, "adj h1 x1; <size> h1 ARG0=e1 ARG1=x1"),
    ("other_adjective", 0.3, "adj h1 x1; <size> h1 ARG0=e1 ARG1=x1"),
    ("intransitive", 0.7, "vp h1 e1 x1; sleep h1 ARG0=e1 ARG1=x1"),
    ("verb_root", 0.9, "root h1 e1 x1; sleep h1 ARG0=e1 ARG1=x1"),
    ("transitive", 0.7, "tv h1 e1 x1 x2; see h1 ARG0=e1 ARG1=x1 ARG2=x2"),
    ("negation", 0.4, "adv h1 e1 h2; not h1 ARG0=e1 RSTR=h3; qeq h3 h2"),
    ("auxiliary", 0.5, "aux h1 e1"),
    ("mark", 0.5, "mark"),
]
# The same with `<-` and the daughters after the mother
LEXICAL_RULES = [
    ("plain_noun", 0.7, "n h1 x1 <- stem h1 x1"),
    ("suffixed_noun", 0.8, "n h1 x1 <- stem h1 x1"),
    ("suffixed_verb", 1.0, "vp h1 e1 x1 <- root h1 e1 x1"),
    ("prefixed_verb", 0.8, "root h1 e1 x1 <- root h1 e1 x1; again h1 ARG0=e2 ARG1=e1"),
    ("plain_phrase", 0.2, "np h1 x1 <- stem h1 x1; <quantifier> h2 ARG0=x1 RSTR=h3; qeq h3 h1"),
]
RULES = [
    ("subject", 1.0, "s h1 e1 <- np h2 x1, vp h1 e1 x1"),
    ("other_subject", 0.3, "s h1 e1 <- np h2 x1, vp h1 e1 x1"),
    ("no_subject", 0.4, "s h1 e1 <- vp h1 e1"),
    ("specifier", 0.8, "np h1 x1 <- det h1 x1, n h1 x1"),
    ("bare", 0.7, "np h1 x1 <- n h1 x1; <quantifier> h2 ARG0=x1 RSTR=h3; qeq h3 h1"),
    ("modifier", 0.8, "n h1 x1 <- adj h1 x1, n h1 x1"),
    ("other_modifier", 0.4, "np h1 x1 <- adj h1 x1, np h1 x1"),
    ("compound", 0.3, "np h1 x1 <- np h2 x2, np h1 x1; <link> h1 ARG0=e1 ARG1=x1 ARG2=x2"),
    ("possessive", 0.4, "np h1 x1 <- np h2 x2, mark, np h1 x1; <link> h1 ARG0=e1 ARG1=x1 ARG2=x2"),
    ("object", 0.8, "vp h1 e1 x1 <- tv h1 e1 x1 x2, np h2 x2"),
    ("no_object", 0.7, "vp h1 e1 x1 <- tv h1 e1 x1"),
    ("reflexive", 0.3, "vp h1 e1 x1 <- tv h1 e1 x1 x1, mark"),
    ("flat", 0.4, "s h1 e1 <- np h2 x1, tv h1 e1 x1 x2, np h3 x2"),
    ("scopal", 0.9, "vp h1 e1 x1 <- adv h1 e2 h2, vp h2 e1 x1"),
    ("tensed", 0.9, "vp h1 e1 x1 <- aux h1 e1, vp h1 e1 x1"),
    ("marks", 0.2, "mark <- mark, mark"),
]
AFFIXES = {"suffixed_noun": ("suffix", "s"), "suffixed_verb": ("suffix", "d"), "prefixed_verb": ("prefix", "re")}


@dataclass
class Statement:
    name: str
    signs: list  # the mother and the daughters
    relations: list
    qeqs: list
    values: dict  # of some of the variables' properties
    spelling: list = field(default_factory=list)


class RandomGrammar:
    def __init__(self, rng):
        self.rng = rng
        self.qeq_shares_skolem = rng.random() < 0.5
        self.has_late_rules = rng.random() < 0.5
        self.words, self.lexical_rules, self.rules = (
            [self._statement(name, text) for name, chance, text in pool if rng.random() < chance]
            for pool in (WORDS, LEXICAL_RULES, RULES)
        )
        for letter, word in zip("abcefghijklmnop", self.words, strict=False):
            word.spelling = rng.choice([[letter]] * 10 + [["a"], ["u", letter]])
        self.empty_words = {word.name for word in self.words if not word.relations}

    def _statement(self, name, text):
        rng = self.rng
        text = re.sub(r"<(\w+)>", lambda found: rng.choice(ABSTRACT[found[1]]), text)
        variables = sorted(set(VARIABLE.findall(text)))
        if variables and rng.random() < 0.15:
            use = rng.choice(list(VARIABLE.finditer(text)))
            letter = use[0][0]
            other = rng.choice([f"{letter}9", *(each for each in variables if each[0] == letter)])
            text = text[: use.start()] + other + text[use.end() :]
        signs, *elements = text.split(";")
        mother, *daughters = [sign.split() for sign in re.split("<-|,", signs)]
        rng.shuffle(daughters)
        rows = [element.split() for element in elements]
        relations = [(row[0], row[1], dict(role.split("=") for role in row[2:])) for row in rows if row[0] != "qeq"]
        chance = 0.1 if name in [rule for rule, _chance, _text in RULES] else 0.45
        marked = [each for each in variables if each[0] in PROPERTIES and rng.random() < chance]
        values = {each: rng.choice(VALUES[PROPERTIES[each[0]]]) for each in marked}
        return Statement(name, [mother, *daughters], relations, [row[1:] for row in rows if row[0] == "qeq"], values)

    def forms(self):
        """All that may be tokens, and more. Only the stems that take affixes get any."""
        forms = {token for word in self.words for token in word.spelling}
        for word in self.words:
            if word.signs[0][0] in ("stem", "root"):
                starts = [prefix + token for token in word.spelling for prefix in ("", "re")]
                forms.update(start + suffix for start in starts for suffix in ("", "s", "d"))
        return sorted(forms)


# TDL

TDL_TYPES = """
num := *top*.  sg := num.  pl := num.
tense := *top*.  past := tense.  nonpast := tense.  now := nonpast.  soon := nonpast.
semarg := *top* & [ INSTLOC string ].  h := semarg.  i := semarg.  x := i & [ NUM num ].  e := i & [ TENSE tense ].
relation := *top* & [ PRED predicate, LBL h, ARG0 i ].  named := relation & [ CARG string ].
arg1 := relation & [ ARG1 i ].  arg2 := arg1 & [ ARG2 i ].  scopal := relation & [ RSTR h ].
hook := *top* & [ LTOP h, INDEX i ].
mrs := *top* & [ HOOK hook, RELS diff-list, HCONS diff-list ].
sign := *top* & [ ORTH list, CAT cat, A1 semarg, A2 semarg, FRESH bool, CONT mrs, C-CONT mrs, ARGS list ].
bool := *top*.  + := bool.  - := bool.  cat := *top*.  predicate := *top*.
"""
TDL_SETTINGS = {
    "semantics-path": "CONT",
    "lex-rels-path": "CONT RELS",
    "rule-rels-path": "C-CONT RELS",
    "generation-roots": "root",
    "deleted-daughters": "ARGS C-CONT",
}


def in_tdl(model, folder):
    types = [TDL_TYPES, *(f"{name}-cat := cat." for name in CATEGORIES)]
    types += [f"{name}_rel := predicate." for name in [*ABSTRACT, *PLAIN]]
    types += [f"{name}_rel := {parent}_rel." for parent, names in ABSTRACT.items() for name in names]
    shared = " & [ INSTLOC #s ]" if model.qeq_shares_skolem else ""
    types.append(f"qeq := *top* & [ HARG h{shared}, LARG h{shared} ].")
    restrictor = model.rng.choice([None, "ORTH", "NUM", "A2 TENSE", "FRESH CAT"])
    return load(
        folder,
        types="\n".join(types),
        root="root := sign & [ CAT s-cat ].",
        lex_entry="\n".join(map(_tdl_statement, model.words)),
        lex_rule="\n".join(map(_tdl_statement, model.lexical_rules)),
        rule="\n".join(map(_tdl_statement, model.rules)),
        settings=TDL_SETTINGS | {"generation-packing-restrictor": restrictor},
    )


def _tdl_statement(statement):
    def variable(name):
        if name.startswith('"'):
            return name
        value = statement.values.get(name)
        return f"#{name} & {name[0]}" + (f" & [ {PROPERTIES[name[0]]} {value} ]" if value else "")

    def sign(category, *variables):
        paths = ["CONT.HOOK.LTOP", "CONT.HOOK.INDEX", "A1", "A2"]
        return [f"CAT {category}-cat", *(f"{p} {variable(name)}" for p, name in zip(paths, variables, strict=False))]

    def relation(predicate, label, roles):
        said = "".join(f", {role} {variable(name)}" for role, name in roles.items())
        return f"[ PRED {predicate}_rel, LBL {variable(label)}{said} ]"

    mother, *daughters = [sign(*each) for each in statement.signs]
    qeqs = [f"qeq & [ HARG {variable(hi)}, LARG {variable(lo)} ]" for hi, lo in statement.qeqs]
    for name, own in {"RELS": [relation(*each) for each in statement.relations], "HCONS": qeqs}.items():
        mother.append(f"{'C-CONT' if daughters else 'CONT'}.{name} <! {', '.join(own)} !>")
        if daughters:
            mother.append(f"CONT.{name} [ LIST #{name}0, LAST #{name}{len(daughters) + 1} ]")
            mother.append(f"C-CONT.{name} [ LIST #{name}0, LAST #{name}1 ]")
        for place, daughter in enumerate(daughters, 1):
            daughter.append(f"CONT.{name} [ LIST #{name}{place}, LAST #{name}{place + 1} ]")
    if statement.name == "prefixed_verb":  # as in CUF, it applies only once
        mother.append("FRESH -")
        daughters[0].append("FRESH +")
    if daughters:
        mother.append(f"ARGS < {', '.join(map(_bracketed, daughters))} >")
    else:
        mother.append(f"ORTH < {_quoted(statement.spelling)} >")
    affix = "%{} (* {})\n".format(*AFFIXES[statement.name]) if statement.name in AFFIXES else ""
    return f"{statement.name} := {affix}sign & {_bracketed(mother)}."


def _bracketed(parts):
    return f"[ {', '.join(parts)} ]"


def _quoted(strings):
    return ", ".join(f'"{each}"' for each in strings)


# CUF

CUF_TYPES = f""":- use(grammar).
sign :: CAT: category, A1: top, A2: top, L: list.
category = {{{", ".join(f"{name}_cat" for name in CATEGORIES)}}}.
entity_s :: NUM: num, TENSE: tense.
num = {{sg, pl}}.  tense = past | nonpast.  nonpast = now | soon.
relation :: ARG0: entity_s, ARG1: entity_s, ARG2: entity_s, RSTR: handel, CARG: string.
{" | ".join(f"{name}_rel" for name in [*ABSTRACT, *PLAIN])} < relation.
root sentence := CAT: s_cat.
"""


def in_cuf(model, _folder):
    lines = [CUF_TYPES, *(f"{a}_rel | {b}_rel < {parent}_rel." for parent, (a, b) in ABSTRACT.items())]
    lines += [_cuf_statement("word", each, is_late=False) for each in model.words]
    lines += [_cuf_statement("lexical", each, is_late=False) for each in model.lexical_rules]
    lines += [_cuf_statement("rule", each, model.has_late_rules and model.rng.random() < 0.6) for each in model.rules]
    return cuf_parser.loads("\n".join(lines))


def _cuf_statement(kind, statement, is_late):
    """A late rule has a goal that waits for its first daughter's L."""

    def variable(name):
        if name.startswith('"'):
            return name
        value = statement.values.get(name)
        return f"({name.upper()} & {PROPERTIES[name[0]]}: {value})" if value else name.upper()

    def sign(category, *variables):
        paths = ["CONT: HANDEL", "CONT: INDEX", "A1", "A2"]
        return [f"CAT: {category}_cat", *(f"{p}: {variable(name)}" for p, name in zip(paths, variables, strict=False))]

    def relation(predicate, label, roles):
        said = "".join(f" & {role}: {variable(name)}" for role, name in roles.items())
        return f"{predicate}_rel & HANDEL: {variable(label)}{said}"

    mother, *daughters = [sign(*each) for each in statement.signs]
    if statement.relations:
        mother.append(f"CONT: LISZT: [{', '.join(relation(*each) for each in statement.relations)}]")
    mother += [f"CONT: HCONS: [qeq & HARG: {variable(hi)} & LARG: {variable(lo)}]" for hi, lo in statement.qeqs]
    mother.append("L: append(Below, [])" if is_late else "L: []")
    if is_late:
        daughters[0].append("L: Below")
    if daughters:
        mother.append(f"DTRS: [{', '.join(' & '.join(each) for each in daughters)}]")
    else:
        mother.append(f"ORTH: [{_quoted(statement.spelling)}]")
    if statement.name in AFFIXES:
        mother.append('{}("", "{}")'.format(*AFFIXES[statement.name]))
    return f"{kind} {statement.name} := {' & '.join(mother)}."
