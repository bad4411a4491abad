import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "_ext"))

project = "combpark"
extensions = ["sphinx.ext.autodoc", "catalog", "mathml", "pictures"]
exclude_patterns = ["_build"]
default_role = "math"
add_module_names = False
toc_object_entries_show_parents = "hide"
autodoc_typehints = "none"
autodoc_member_order = "alphabetical"
html_theme = "furo"
html_title = "combpark"
html_math_renderer = "mathml"
html_show_copyright = False
