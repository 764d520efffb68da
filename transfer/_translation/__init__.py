"""Text to text: a parser, transfer rules and a generator in a row. It is imported on first use.

loading      the three stages, from one grammar or from three
translator   what users hold
search       the candidates of one sentence, and what became of each
turns        the order of several candidates' realisations
results      translations, as users hold them
explaining   how a translation came about, or why there is none
"""
