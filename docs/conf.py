"""Configure Sphinx, which renders the Markdown pages and the docstrings as a manual."""

import re

from docutils import nodes

import nx_monotone

project = "nx-monotone"
release = nx_monotone.__version__
extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc"]

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
html_copy_source = False
html_static_path = ["_static"]
html_css_files = ["manual.css"]

# Quotes stay straight, since most of them delimit Python strings.
smartquotes = False
# This drops the empty line that ends each doctest in Markdown.
highlight_options = {"pycon": {"stripnl": True}}

# Headings get the anchors that they have in plain Markdown, so one link serves both.
myst_heading_anchors = 4

# In a docstring, `name` is set as code, and is a link if it names a public function.
default_role = "py:obj"
add_module_names = False
autodoc_typehints = "none"
numpydoc_show_class_members = False
# Each docstring of the reference must pass all of numpydoc's checks but GL01. That one
# wants the summary below the opening quotes, and networkx's style is beside them.
numpydoc_validation_checks = {"all", "GL01"}

_SCRIPT_LINK = re.compile(r"^Script: \[.+\]\((examples/\w+\.py)\)$", re.MULTILINE)


def _show_scripts(app, page, source):
    """Replace each of the gallery's links to a script with the script itself."""
    if page == "gallery":
        listing = r"```{literalinclude} \1\n:caption: docs/\1\n```"
        source[0] = _SCRIPT_LINK.sub(listing, source[0])


def _link_pictures(app, doctree):
    """Give each picture a width, which makes Sphinx link it to its full size."""
    for image in doctree.findall(nodes.image):
        image["width"] = "100%"


def setup(app):
    app.connect("source-read", _show_scripts)
    app.connect("doctree-read", _link_pictures)
