"""Showing what is proved: on a terminal, in a notebook, in a paper and in its supplement.

Data flow one way: result or certificate -> facts -> kind -> text, Markdown, HTML, CSV or LaTeX.
What is said about each kind of problem is in kinds/. The other files know no kind.
"""
