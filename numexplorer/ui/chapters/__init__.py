"""The tabs and their pages. A page's module is loaded when it is first shown."""

from dataclasses import dataclass
from importlib import import_module

from numexplorer.ui.page.page import AnyPage


@dataclass(frozen=True)
class Chapter:
    number: int  # in the course
    title: str
    package: str
    pages: dict[str, str]  # topic -> title; the module `<topic>_page` has the class `<Topic>Page`

    @property
    def manual(self) -> str:
        """Its page in the manual."""
        return self.title.lower().replace(" ", "-")


CHAPTERS = (
    Chapter(1, "Arithmetic", "floats", {"float": "Bits", "numberline": "Number line", "roundoff": "Round-off"}),
    Chapter(2, "Roots", "roots", {"roots": "Iteration", "basins": "Newton basins"}),
    Chapter(3, "Systems", "systems", {"linear": "Elimination", "cost": "Cost", "nonlinear": "Nonlinear"}),
    Chapter(4, "Least squares", "fitting", {"fit": "Fitting"}),
    Chapter(5, "Interpolation", "interpolation", {"interpolate": "Curves", "surface": "Two dimensions"}),
    Chapter(6, "Integration", "integration", {"quadrature": "Rules"}),
    Chapter(
        7,
        "ODEs",
        "odes",
        {"ivp": "Initial values", "derivative": "Differences", "bvp": "Boundary values", "eigen": "Eigenvalues"},
    ),
)
FIRST_TOPIC = "roots"


def chapter_of(topic: str) -> Chapter:
    return next(chapter for chapter in CHAPTERS if topic in chapter.pages)


def new_page(topic: str) -> AnyPage:
    module = import_module(f"{__name__}.{chapter_of(topic).package}.{topic}_page")
    return getattr(module, f"{topic.title()}Page")()


def default_title(page: AnyPage) -> str:
    name, methods = chapter_of(page.topic_name).pages[page.topic_name], page.topic.methods
    return f"{name}: {methods.get(page.scene.method, '')}" if len(methods) > 1 else name


def title_of(page: AnyPage) -> str:
    return page.scene.title or default_title(page)
