"""From an input to its readings.

    control                    the stages in order; `rewriting` runs the nonterminal ones
    round                      one stage's covers of one input, and their results
    preparing                  what depends on which rules match: last resorts, and the order of rules
    backtracking               the next few covers
    greedy                     the best cover
    components, covers, merge  all covers
    effects                    what a cover does, with `targets`, `properties`, `overwrites` and `redirects`
    matching                   one rule's matches, with `conditions`, `assumptions` and `replay`
    input                      a stage's input, in a workspace

A line imports only from those below it.
"""
