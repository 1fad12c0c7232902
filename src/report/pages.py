"""What the HTML pages share. Each is one file that needs no network."""

import base64
import platform
import subprocess
from datetime import UTC, datetime
from pathlib import Path

import jinja2

from report.files import run_program

ROOT = Path(__file__).resolve().parents[2]


def render(template: str, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(values)


def embedded(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _commit() -> str:
    if (ROOT / "commit.txt").exists():  # written by the installation
        return (ROOT / "commit.txt").read_text().strip() or "unknown: not a git checkout"
    if not (ROOT / ".git").exists():
        return "unknown: not a git checkout"
    command = ["git", "-C", str(ROOT), "describe", "--always", "--abbrev=40", "--dirty"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown: git did not answer"


def provenance(polmesh: Path, constants: str) -> dict[str, str]:
    version, _, built_with = run_program(polmesh, "--version").strip().partition("\nbuilt with ")
    compiler, _, libraries = built_with.partition(", ")
    return {
        "Program": version,
        "Commit": _commit(),
        "Compiler": compiler,
        "Libraries": libraries,
        "Constants": constants,
        "System": f"{platform.system()} {platform.machine()}, Python {platform.python_version()}",
        "Written": f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
    }
