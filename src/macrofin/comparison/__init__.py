"""The models and the data side by side, in common units."""

from macrofin.project.guard import refuse_first_release

# Projects of release 0.1.0 import this package before any other, so it must keep its name.
refuse_first_release()
