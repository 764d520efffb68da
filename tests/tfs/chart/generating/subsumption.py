"""Whether one MRS of a random grammar subsumes another, by trying every pairing. It knows nothing of the toolkit."""

from tests.tfs.chart.generating.random_grammars import ABSTRACT

ATOMS = {
    "num": {"sg", "pl"},
    "tense": {"past", "now", "soon"},
    "nonpast": {"now", "soon"},
    "i": {"x", "e"},
    **{parent: set(names) for parent, names in ABSTRACT.items()},
}


def atoms(name):
    name = name.removesuffix("_rel")
    return ATOMS.get(name, {name})


def says_all(wanted, found):
    return atoms(found) <= atoms(wanted)


def is_compatible(wanted, found):
    return bool(atoms(found) & atoms(wanted))


def subsumes(wanted, found, value_fits, *, has_sorts):
    """One to one in relations and in variables. `value_fits` judges each sort and property of the wanted MRS."""

    def fits(ours, theirs):
        values = [
            (value, found.variables[theirs].get(key, key.lower())) for key, value in wanted.variables[ours].items()
        ]
        return all(value_fits(*pair) for pair in values) and (not has_sorts or value_fits(ours[0], theirs[0]))

    if len(wanted.rels) != len(found.rels):
        return False
    hooks = {hook: name for hook, name in [("top", wanted.top), ("index", wanted.index)] if _is_used(wanted, name)}
    pairings = _pairings(_facts(wanted, hooks), _facts(found, {"top": found.top, "index": found.index}), set())
    return any(all(fits(*pair) for pair in pairs) for pairs in pairings)


def _facts(mrs, hooks):
    """Each is a name, a constant or None, and variables by their roles."""
    facts = [("hooks", None, hooks)]
    for relation in mrs.rels:
        roles = {role: name for role, name in relation.args.items() if role != "CARG"}
        facts.append((relation.predicate, relation.carg, {"LBL": relation.label, **roles}))
    return facts + [(kind, None, {"hi": hi, "lo": lo}) for hi, kind, lo in mrs.hcons]


def _pairings(wanted, found, pairs):
    """The ways to give each wanted fact one of its own, as sets of the variables that then correspond."""
    if not len(pairs) == len({ours for ours, _ in pairs}) == len({theirs for _, theirs in pairs} - {None}):
        return
    if not wanted:
        yield pairs
        return
    (name, constant, roles), *others = wanted
    for place, (own_name, own_constant, own_roles) in enumerate(found):
        if says_all(name, own_name) and constant == own_constant:
            more = {(variable, own_roles.get(role)) for role, variable in roles.items()}
            yield from _pairings(others, found[:place] + found[place + 1 :], pairs | more)


def _is_used(mrs, variable):
    used = {name for relation in mrs.rels for name in [relation.label, *relation.args.values()]}
    used |= {name for constraint in mrs.hcons for name in (constraint.hi, constraint.lo)}
    return variable in used or bool(mrs.variables.get(variable))
