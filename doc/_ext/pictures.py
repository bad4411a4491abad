"""``.. picture:: expression`` draws a figure while the manual is built."""

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

import combpark


def figure(svg):
    return nodes.raw("", f'<div style="overflow-x: auto; margin: 1em 0">{svg}</div>', format="html")


class Picture(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True

    def run(self):
        names = {"cp": combpark, "maps": combpark.maps, "procedures": combpark.procedures}
        # The expression is the manual's own text.
        return [figure(eval(f"({self.arguments[0]})", names).to_svg())]


def setup(app):
    app.add_directive("picture", Picture)
    return {"parallel_read_safe": True}
