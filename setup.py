"""Build the description for a package index. setup.cfg has all other metadata.

An index cannot follow links into the repository. So the README loses its pictures and
its table of pages, and any other such link becomes its text.
"""

import re
from pathlib import Path

from setuptools import setup

text = Path(__file__).with_name("README.md").read_text("utf-8")
text = re.sub(r"(?m)^!\[.*\)\n\n", "", text)
manual = "## Docs\n\nThe manual is in the folder `docs` of the source distribution.\n\n"
text = re.sub(r"(?ms)^## Docs\n.*?(?=^## )", manual, text)
setup(long_description=re.sub(r"\[([^\]]+)\]\((?!https?:)[^)]+\)", r"\1", text))
