from numexplorer.model.chapters.roots.roots.methods import METHODS
from numexplorer.model.chapters.roots.roots.run import RootRun
from numexplorer.model.checking.marks import attempt_field
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.topic import Topic

_TWO_STARTS = tuple(name for name, method in METHODS.items() if method.starts == 2)

TOPIC = Topic(
    "roots",
    "solve f(x) = 0, or x = f(x) by fixed-point",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("f", "f(x)", "a formula in x, such as x^2 - 2", "formula", leads=True),
        Field("x0", "x₀", "the starting value"),
        Field("x1", "x₁", "the second starting value", methods=_TWO_STARTS),
        Field("tol", "Tolerance", "the relative step to stop at; 1e-12 in double", optional=True),
        Field("max_steps", "Step limit", "the most steps to take", default="200"),
        PARAMETERS,
        attempt_field("x0, x1, and so on"),
    ),
)
RUN = RootRun
