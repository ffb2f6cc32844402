from numexplorer.model.chapters.roots.basins.run import BasinRun
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.topic import Topic

TOPIC = Topic(
    "basins",
    "which root Newton's method reaches from each complex start",
    {"newton": "Newton"},
    (
        Field("f", "f(z)", "a formula in z, such as z^3 - 1", "formula"),
        Field("at", "z₀", "a start whose orbit is listed, such as -1+i", optional=True),
        Field("window", "Window", "xmin; xmax; ymin; ymax", "list", default="-2; 2; -2; 2"),
        Field("size", "Size", "the picture's pixels", default="800x800", in_form=False),
        Field("tol", "Tolerance", "the step to stop at", default="1e-8"),
        Field("max_steps", "Step limit", "the most steps from each start", default="64"),
        PARAMETERS,
    ),
    has_arithmetic=False,
    is_complex=True,
)
RUN = BasinRun
