"""What the commands that end in a generator need. It is apart, so that a plain transfer doesn't import the chart."""

from transfer._translation.loading import language_of
from transfer._translation.results import no_translation, refused_at_the_end, search_of
from transfer._translation.turns import in_turns

__all__ = ["in_turns", "language_of", "no_translation", "refused_at_the_end", "search_of"]
