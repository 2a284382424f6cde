"""Users' projects: create one, upgrade it, and check that it matches the installed release.

A project is a folder with a copy of the workflow, its settings and the archive.

- `shipped` lists the files that a release puts into a project, and `record` reads and writes
  macrofin.json, which holds their checksums. starter/ has a project's README and .gitignore.
- `create` is `macrofin init`, and `upgrade` is `macrofin upgrade`. For both, `decide` works out
  which files may be written, and `changes` writes them.
- `guard` stops the workflow when the project and the package do not match.

Every project's Snakefile starts with `from macrofin.project import require_release`. That path and
the function's argument must never change.
"""

from macrofin.project.create import create_project
from macrofin.project.guard import require_release
from macrofin.project.shipped import PARTS
from macrofin.project.upgrade import upgrade_project

__all__ = ["PARTS", "create_project", "require_release", "upgrade_project"]
