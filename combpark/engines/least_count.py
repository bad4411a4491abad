"""A quick number that is at most a class's count, but for very bad luck. It serves only to refuse a list early."""

import random
from collections.abc import Hashable
from typing import Any

from combpark.core.counting import capped_power
from combpark.core.limits import is_within
from combpark.core.scouting import least_paths, least_share
from combpark.engines.listing import Listing
from combpark.engines.offers import Offers
from combpark.engines.planner import LARGEST_SIZED_UP, Planner

# The most letters that are drawn, and the most moves that are looked at.
_EFFORT = 200_000
_MOST_DRAWS = 1000


def least_count(listing: Listing[Any], planner: Planner) -> int:
    offers = listing.offers
    if offers.restriction.is_empty and offers.formula:
        # A class with a formula is taken to be huge at a huge size.
        return capped_power(2, offers.size) if offers.size > LARGEST_SIZED_UP and not offers.bound else 0
    if offers.restriction.is_empty and not is_within("listing", offers.least_count):
        return offers.least_count
    if not offers.automaton or is_within("listing", planner.crude_bound() or 0):
        return 0
    if not planner.count().is_affordable or planner.counts_quickly():
        return 0
    walked = _by_walks(listing)
    return max(walked, _by_draws(offers)) if is_within("listing", walked) else walked


def _by_walks(listing: Listing[Any]) -> int:
    """Return a bound from random walks through the words that meet the restriction on the cars."""
    words = listing.restricted
    if words is None or listing.offers.restriction.tests or words.width * words.length > _EFFORT:
        return 0

    def following(state: Hashable, depth: int) -> list[Hashable]:
        return [after for _, _, after in words.moves(state, depth)]

    return least_paths(words.start, following, words.length, _EFFORT)


def _by_draws(offers: Offers[Any]) -> int:
    """Return a bound from the share of the whole class that meets the restriction."""
    draws, generator = min(_EFFORT // max(offers.size, 1), _MOST_DRAWS), random.Random(0)
    sampler, encoding = offers.sampler, offers.encoding
    if not (draws and sampler and encoding and offers.formula) or is_within("listing", whole := offers.formula.count()):
        return 0
    hits = sum(offers.restriction.admits(encoding.element(*sampler.draw(generator))) for _ in range(draws))
    return int(whole * least_share(hits, draws))
