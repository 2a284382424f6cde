"""One function per panel, from the published files to its columns."""
