"""Why a rule didn't fire, or a relation is untranslated: a clash, a failed condition, or the rule that won."""
