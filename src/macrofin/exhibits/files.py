"""The files that each table and figure is written to."""

FOLDERS_AND_EXTENSIONS = {
    "table": ("tables", "tex", "body.tex", "csv", "txt"),
    "figure": ("figures", "pdf", "png", "tex", "csv"),
}


def exhibit_files(scenario: str, name: str) -> list[str]:
    """Return the output paths of one table or figure, starting with the .tex or .pdf file."""
    folder, *extensions = FOLDERS_AND_EXTENSIONS[name.partition("_")[0]]
    return [f"{folder}/{scenario}/{name}.{extension}" for extension in extensions]
