"""The look that all figures share."""

import io
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from report.files import Content

# Okabe and Ito's palette, which stays distinct for colour-blind readers.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")

matplotlib.rcParams.update(
    {
        "font.family": "STIXGeneral",
        "mathtext.fontset": "stix",
        "font.size": 11,
        "legend.fontsize": 9.5,
        "legend.frameon": False,
        "xtick.direction": "in",
        "ytick.direction": "in",
        "xtick.top": True,
        "ytick.right": True,
        "lines.linewidth": 1.3,
        "lines.markersize": 5,
        "axes.formatter.use_mathtext": True,
        "agg.path.chunksize": 10000,
        "pdf.fonttype": 42,
    }
)


def new_figure(width: float = 4.8, height: float = 3.5) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def figure_files(figure: Figure, stem: Path) -> dict[Path, Content]:
    files: dict[Path, Content] = {}
    for suffix, metadata in (("png", {}), ("pdf", {"CreationDate": None})):
        image = io.BytesIO()
        figure.savefig(image, format=suffix, dpi=200, metadata=metadata)
        files[stem.with_name(f"{stem.name}.{suffix}")] = image.getvalue()
    return files
