"""A little English in TDL and in CUF, with one meaning for each sentence in both, and ways to write inputs."""

import re

import cuf_parser
from tests.tfs.chart.small import load
from tfs.chart import Generator

TYPES = """
bool := *top*.  + := bool.  - := bool.
cat := *top*.  s := cat.  np := cat.  det := cat.  n := cat.  noun-stem := cat.  adj := cat.
verbal := cat.  vp := verbal.  tv := verbal.  aux := cat.  filler := cat.
form := *top*.  base := form.  finite := form.
number := *top*.  singular := number.  plural := number.
tense := *top*.  past := tense.  nonpast := tense.  present := nonpast.  future := nonpast.
png := *top* & [ NUMBER number ].
semarg := *top* & [ INSTLOC string ].  handle := semarg.  individual := semarg.
event := individual & [ TNS tense ].  ref-ind := individual & [ PNG png ].
quant_rel := *top*.  the_rel := quant_rel.  some_rel := quant_rel.
relation := *top* & [ PRED *top*, LBL handle, ARG0 individual ].
arg1 := relation & [ ARG1 individual ].  arg2 := arg1 & [ ARG2 individual ].
named := relation & [ CARG string ].  quantifier := relation & [ RSTR handle, BODY handle ].
qeq := *top* & [ HARG handle & [ INSTLOC #s ], LARG handle & [ INSTLOC #s ] ].
info := *top* & [ IARG1 individual, IARG2 individual ].  topic := info.  focus := info.
hook := *top* & [ LTOP handle, INDEX individual ].
mrs := *top* & [ HOOK hook, RELS diff-list, HCONS diff-list, ICONS diff-list ].
sign := *top* & [ ORTH list, CAT cat, FORM form, SUBJ individual, OBJ individual, IDIOM bool,
                  CONT mrs, C-CONT mrs, ARGS list ].

lexeme := sign & [ CONT.ICONS <! !> ].
empty := lexeme & [ CONT [ RELS <! !>, HCONS <! !> ] ].
content := lexeme & [ CONT [ HOOK [ LTOP #l, INDEX #i ], RELS.LIST.FIRST [ LBL #l, ARG0 #i ], HCONS <! !> ] ].
noun := content & [ CAT noun-stem, CONT.RELS <! [ ARG0 ref-ind ] !> ].
name := content & [ CAT np, CONT.RELS <! named & [ PRED "named_rel", ARG0.PNG.NUMBER singular ] !> ].
adjective := content & [ CAT adj, SUBJ #x, CONT.RELS <! [ ARG0 event, ARG1 #x ] !> ].
intransitive := content & [ CAT vp, FORM base, SUBJ #x, CONT.RELS <! [ ARG0 event, ARG1 #x ] !> ].
transitive := content & [ CAT tv, FORM base, SUBJ #x, OBJ #y, CONT.RELS <! [ ARG0 event, ARG1 #x, ARG2 #y ] !> ].
determiner := lexeme & [ CAT det, CONT [ HOOK [ LTOP #l, INDEX #x ], RELS <! [ ARG0 #x, RSTR #r ] !>,
                                         HCONS <! qeq & [ HARG #r, LARG #l ] !> ] ].

unary := sign & [ CONT [ HOOK #hook, RELS [ LIST #r1, LAST #r3 ], HCONS [ LIST #h1, LAST #h3 ], ICONS #icons ],
  C-CONT [ RELS [ LIST #r2, LAST #r3 ], HCONS [ LIST #h2, LAST #h3 ] ], SUBJ #subject, OBJ #object, IDIOM #idiom,
  ARGS < [ CONT [ HOOK #hook, RELS [ LIST #r1, LAST #r2 ], HCONS [ LIST #h1, LAST #h2 ], ICONS #icons ],
           SUBJ #subject, OBJ #object, IDIOM #idiom ] > ].
plain-unary := unary & [ C-CONT [ RELS <! !>, HCONS <! !> ] ].
noun-form := plain-unary & [ CAT n, ARGS < [ CAT noun-stem ] > ].
verb-form := plain-unary & [ CAT #cat & verbal, FORM finite, ARGS < [ CAT #cat, FORM base ] > ].
binary := sign & [ CONT [ RELS [ LIST #r1, LAST #r3 ], HCONS [ LIST #h1, LAST #h3 ], ICONS [ LIST #i0, LAST #i3 ] ],
  C-CONT [ RELS <! !>, ICONS [ LIST #i0, LAST #i1 ] ],
  ARGS < [ CONT [ RELS [ LIST #r1, LAST #r2 ], HCONS [ LIST #h1, LAST #h2 ], ICONS [ LIST #i1, LAST #i2 ] ] ],
         [ CONT [ RELS [ LIST #r2, LAST #r3 ], HCONS [ LIST #h2, LAST #h3 ], ICONS [ LIST #i2, LAST #i3 ] ] ] > ].
final := binary & [ CONT.HOOK #hook, SUBJ #x, IDIOM #idiom, ARGS < sign, [ CONT.HOOK #hook, SUBJ #x, IDIOM #idiom ] > ].
plain-final := final & [ C-CONT.ICONS <! !> ].

flags := *top* & [ OPTIONAL bool, EQUAL list, SUBSUME list, TRIGGER string, TRIGGER-CONSTRAINT *top* ].
mtr := *top* & [ CONTEXT mrs, INPUT mrs, FILTER mrs, OUTPUT mrs, FLAGS flags ].
mapping := *top* & [ +INPUT list, +CONTEXT list, +OUTPUT list, +POSITION string ].
"""
RULES = """
clause := plain-final & [ CAT s, ARGS < [ CAT np, CONT.HOOK.INDEX #x ], [ CAT vp, FORM finite, SUBJ #x ] > ].
specifier := plain-final & [ CAT np, ARGS < [ CAT det, CONT.HOOK #hook ], [ CAT n, CONT.HOOK #hook ] > ].
modifier := plain-final & [ CAT n, ARGS < [ CAT adj, SUBJ #x, CONT.HOOK.LTOP #l ],
                                          [ CAT n, CONT.HOOK [ LTOP #l, INDEX #x ] ] > ].
object := binary & [ CAT vp, FORM #form, SUBJ #x, CONT.HOOK #hook, C-CONT.ICONS <! !>,
  ARGS < [ CAT tv, FORM #form, SUBJ #x, OBJ #y, CONT.HOOK #hook ], [ CAT np, CONT.HOOK.INDEX #y ] > ].
no-object := plain-unary & [ CAT vp, FORM #form, ARGS < [ CAT tv, FORM #form ] > ].
auxiliary := plain-final & [ CAT vp, FORM finite,
  ARGS < [ CAT aux, CONT.HOOK #hook ], [ CAT vp, FORM base, CONT.HOOK #hook ] > ].
"""
LEXICAL_RULES = """
singular-noun := noun-form & [ CONT.HOOK.INDEX.PNG.NUMBER singular ].
plural-noun := %suffix (* s) (y ies) noun-form & [ CONT.HOOK.INDEX.PNG.NUMBER plural ].
singular-verb := %suffix (* s) verb-form & [ CONT.HOOK.INDEX.TNS present, SUBJ.PNG.NUMBER singular ].
plural-verb := verb-form & [ CONT.HOOK.INDEX.TNS present, SUBJ.PNG.NUMBER plural ].
past-verb := %suffix (* ed) verb-form & [ CONT.HOOK.INDEX.TNS past ].
"""
VPM = """
event <> e
ref-ind <> x
individual <> i
handle <> h
PNG.NUMBER : NUM
  singular <> sg
  plural <> pl
TNS : TENSE
  past <> past
  present <> pres
  future <> fut
  nonpast <> nonpast
"""
SEMI = """
properties:
  nonpast.
  pres < nonpast.
  fut < nonpast.
predicates:
  dog < animal.
  mouse < animal.
  animal < thing.
  city < thing.
  the < quant.
  some < quant.
"""
SETTINGS = {
    "semantics-path": "CONT",
    "lex-rels-path": "CONT RELS",
    "rule-rels-path": "C-CONT RELS",
    "generation-roots": "root",
    "deleted-daughters": "ARGS C-CONT",
    "variable-property-mapping": '"semi.vpm"',
    "semantic-interface-2016": '"semi.smi"',
    "irregular-forms": '"irregs.tab"',
    "enable-icons": "yes",
}
FILES = {"semi.vpm": VPM, "semi.smi": SEMI, "irregs.tab": "mice plural-noun mouse\nsaw past-verb see\n"}
ROOTS = "root := sign & [ CAT s ].  fragment := sign & [ CAT np ].  literal := sign & [ IDIOM - ]."


def entry(kind, spelling, predicate=None, name=None, more=""):
    orth = ", ".join(f'"{each}"' for each in spelling.split())
    relation = f'PRED "{predicate or spelling}_rel"'
    name = name or spelling.replace(" ", "_")
    return f"{name} := {kind} & [ ORTH < {orth} >, CONT.RELS <! [ {relation} ] !>{more} ].\n"


WORDS = (
    'the := determiner & [ ORTH < "the" >, CONT.RELS <! [ PRED the_rel ] !> ].\n'
    'a := determiner & [ ORTH < "a" >, CONT.RELS <! [ PRED some_rel, ARG0.PNG.NUMBER singular ] !> ].\n'
    'kim := name & [ ORTH < "Kim" >, CONT.RELS <! [ CARG "Kim" ] !> ].\n'
    'will := empty & [ ORTH < "will" >, CAT aux, CONT.HOOK.INDEX.TNS future ].\n'
    + "".join(entry("noun", each) for each in ("dog", "mouse", "city"))
    + "".join(entry("adjective", each) for each in ("big", "old"))
    + entry("intransitive", "bark")
    + entry("transitive", "see")
)


def in_tdl(folder, *, words="", rules="", lexical_rules="", settings=None, files=None, **parts):
    """The same with more statements, or with other settings and files."""
    return load(
        folder,
        types=TYPES + parts.pop("types", ""),
        root=ROOTS,
        lex_entry=WORDS + words,
        rule=RULES + rules,
        lex_rule=LEXICAL_RULES + lexical_rules,
        settings=SETTINGS | (settings or {}),
        files=FILES | (files or {}),
        **parts,
    )


CUF = """:- use(grammar).
sign :: CAT: cat, FORM: form, SUBJ: entity_s, OBJ: entity_s.
cat = {s, np, det, n, noun_stem, adj, vp, tv, aux, filler}.
form = {base, finite}.
entity_s :: NUM: num, TENSE: tense.
num = {sg, pl}.  tense = past | nonpast.  nonpast = pres | fut.
relation :: ARG0: entity_s, ARG1: entity_s, ARG2: entity_s, RSTR: handel, BODY: handel, CARG: string.
quant_rel | thing_rel | named_rel | big_rel | old_rel | bark_rel | see_rel < relation.
the_rel | some_rel < quant_rel.  animal_rel | city_rel < thing_rel.  dog_rel | mouse_rel < animal_rel.

hook(H, I) := CONT: (HANDEL: H & INDEX: I).
content(Orth, Cat, Rel) := ORTH: Orth & CAT: Cat & hook(H, I) & CONT: LISZT: [Rel & HANDEL: H & ARG0: I].
noun(Orth, Rel) := content(Orth, noun_stem, Rel).
adjective(Orth, Rel) := content(Orth, adj, Rel & ARG1: X) & SUBJ: X.
verb(Orth, Cat, Rel) := content(Orth, Cat, Rel & ARG1: X) & SUBJ: X & FORM: base.
determiner(Orth, Rel) := ORTH: Orth & CAT: det & hook(H, X)
    & CONT: (LISZT: [Rel & HANDEL: _ & ARG0: X & RSTR: R & BODY: _] & HCONS: [qeq & HARG: R & LARG: H]).

word the := determiner("the", the_rel).
word a := determiner("a", some_rel & ARG0: NUM: sg).
word kim := content("Kim", np, named_rel & CARG: "Kim" & ARG0: NUM: sg).
word will := ORTH: "will" & CAT: aux & CONT: INDEX: TENSE: fut.
word dog := noun("dog", dog_rel).  word mouse := noun("mouse", mouse_rel).  word city := noun("city", city_rel).
word big := adjective("big", big_rel).  word old := adjective("old", old_rel).
word bark := verb("bark", vp, bark_rel).
word see := verb("see", tv, see_rel & ARG2: Y) & OBJ: Y.

lexical singular_noun := DTRS: [CAT: noun_stem] & CAT: n & CONT: INDEX: NUM: sg.
lexical plural_noun := DTRS: [CAT: noun_stem] & CAT: n & CONT: INDEX: NUM: pl & (suffix("", "s") ; suffix("y", "ies")).
tensed(Tense) := DTRS: [CAT: (vp ; tv) & FORM: base] & FORM: finite & CONT: INDEX: TENSE: Tense.
lexical singular_verb := tensed(pres) & SUBJ: NUM: sg & suffix("", "s").
lexical plural_verb := tensed(pres) & SUBJ: NUM: pl.
lexical past_verb := tensed(past) & suffix("", "ed").
irregular plural_noun := ["mouse", "mice"].  irregular past_verb := ["see", "saw"].

rule clause := CAT: s & hook(H, E) & DTRS: [CAT: np & hook(_, X), CAT: vp & FORM: finite & SUBJ: X & hook(H, E)].
rule specifier := CAT: np & hook(H, X) & DTRS: [CAT: det & hook(H, X), CAT: n & hook(H, X)].
rule modifier := CAT: n & hook(H, X) & DTRS: [CAT: adj & SUBJ: X & hook(H, _), CAT: n & hook(H, X)].
rule object := CAT: vp & FORM: F & SUBJ: X & hook(H, E)
    & DTRS: [CAT: tv & FORM: F & SUBJ: X & OBJ: Y & hook(H, E), CAT: np & hook(_, Y)].
rule no_object := CAT: vp & FORM: F & SUBJ: X & hook(H, E) & DTRS: [CAT: tv & FORM: F & SUBJ: X & hook(H, E)].
rule auxiliary := CAT: vp & FORM: finite & SUBJ: X & hook(H, E)
    & DTRS: [CAT: aux & hook(H, E), CAT: vp & FORM: base & SUBJ: X & hook(H, E)].
root sentence := CAT: s.
"""


def in_cuf(more="", **options):
    return cuf_parser.loads(CUF + more, **options)


# An open class of names in each notation
GENERIC = {
    "generic_lex_entry": 'any_name := name & [ ORTH < "_name_" > ].  unlisted := name & [ ORTH < "_other_" > ].',
    "settings": {"generic-les-for-semantic-index": "any_name"},
}
NAMES = r"""word any_name := matching("\\p{Lu}\\S*", Text) & CAT: np & hook(H, X & NUM: sg)
    & CONT: LISZT: [named_rel & HANDEL: H & ARG0: X & CARG: Text]."""
KIM = 'named h3 x4 CARG/"Kim"'


def will_if(relations, more=""):
    """A trigger rule."""
    return f'will_rule := mtr & [ CONTEXT.RELS <! {relations} !>, FLAGS.TRIGGER "will"{more} ].\n'


def generator_in(notation, folder, *, tdl=None, cuf="", **options):
    """`tdl` and `cuf` say what each notation has besides."""
    return Generator(in_tdl(folder, **(tdl or {})) if notation == "tdl" else in_cuf(cuf), **options)


def mrs(*relations, hook="INDEX: e2", hcons="", icons=""):
    """In SimpleMRS, from relations such as `the h5 x4:NUM=pl RSTR/h6`. Roles without names count from ARG0."""
    written = []
    for relation in relations:
        predicate, label, *arguments = relation.split()
        roles = [each.replace("/", ": ") if "/" in each else f"ARG{n}: {each}" for n, each in enumerate(arguments)]
        written.append(f"[ {predicate} LBL: {label} {' '.join(roles)} ]")
    rels = re.sub(r"(([a-z])\d+):(\w+)=([\w-]+)", r"\1 [ \2 \3: \4 ]", " ".join(written))
    return f"[ {hook} RELS: < {rels} > HCONS: < {hcons} >" + (f" ICONS: < {icons} > ]" if icons else " ]")


def barking(noun="dog", *adjectives, number="sg", tense="pres", quantifier="the", verb="bark", **options):
    """As for *the dog barks*. A property of None is left out."""
    x = f"x4:NUM={number}" if number else "x4"
    e = f"e2:TENSE={tense}" if tense else "e2"
    modifiers = [f"{each} h3 e{10 + place} x4" for place, each in enumerate(adjectives)]
    relations = [f"{quantifier} h5 x4 RSTR/h6", *modifiers, f"{noun} h3 {x}", f"{verb} h1 {e} x4"]
    return mrs(*relations, **{"hcons": "h6 qeq h3", **options})


def named(name, tense="pres"):
    """As for *Kim barks*."""
    return mrs(KIM, f"bark h1 e2:TENSE={tense} x4").replace("Kim", name)


def texts(generator, value, **options):
    """In their order, and with a small first letter, which only CUF writes as a capital."""
    return [each.text[0].lower() + each.text[1:] for each in generator.generate(value, **options)]
