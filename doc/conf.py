"""Builds the manual. It needs no network, and neither do the pages that it writes."""

import inspect
import textwrap
import tomllib
from pathlib import Path

import sage.all  # noqa: F401  (upstream Sage must be imported as a whole, before its parts)
from docutils import nodes
from latex2mathml.converter import convert
from pygments.lexers.python import PythonLexer
from pygments.token import Generic
from sphinx.util.docutils import SphinxDirective

from sage_algpoly.backend.classes import Polyhedron_algpoly

project = "sage_algpoly"
metadata = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
release = metadata["project"]["version"]

extensions = ["sphinx.ext.autodoc", "myst_nb"]
exclude_patterns = ["_build", "speed/*", "notebooks/answers", "**/.ipynb_checkpoints"]
highlight_language = "sage-session"
autodoc_typehints = "none"

# The notebooks are shown with their stored outputs, which the tests compare with fresh ones.
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
myst_enable_extensions = ["dollarmath"]

html_theme = "furo"
html_math_renderer = "mathml"
html_title = f"{project} {release}"
html_show_copyright = False
html_copy_source = False


class SessionLexer(PythonLexer):
    """Python after each of Sage's prompts, and output on all other lines."""

    def get_tokens_unprocessed(self, text):
        start = 0
        for line in text.splitlines(keepends=True):
            if line.startswith(("sage: ", "....: ")):
                yield start, Generic.Prompt, line[:6]
                for offset, token, value in super().get_tokens_unprocessed(line[6:]):
                    yield start + 6 + offset, token, value
            else:
                yield start, Generic.Output, line
            start += len(line)


class PolyhedronMethods(SphinxDirective):
    """Documents methods as ``P.name``: the classes that hold them are private."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self):
        entries = map(self.entry, self.arguments[0].split())
        return self.parse_text_to_nodes("\n\n".join(entries))

    @staticmethod
    def entry(name):
        method = getattr(Polyhedron_algpoly, name)
        function = getattr(method, "f", method)  # where a cached method keeps it
        _, *parameters = inspect.signature(function).parameters.values()
        signature = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
        text = textwrap.indent(inspect.getdoc(function), "   ")
        return f".. method:: P.{name}{signature}\n\n{text}"


def write_mathml(translator, node):
    """Browsers typeset MathML themselves, where MathJax would come from the network."""
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    translator.body.append(convert(node.astext(), display=display))
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
    app.add_lexer("sage-session", SessionLexer)
    app.add_directive("polyhedron-methods", PolyhedronMethods)
