"""Users' projects: make one, upgrade it, and check that it fits the installed release.

Every project's Snakefile starts with `from macrofin.project import require_release`. That path and
the function's argument must never change, and this package must stay quick to import.
"""

from macrofin.project.create import create_project
from macrofin.project.guard import require_release
from macrofin.project.shipped import PARTS
from macrofin.project.upgrade import upgrade_project

__all__ = ["PARTS", "create_project", "require_release", "upgrade_project"]
