"""Labels that the tables and the figures share."""

ASSET_LABELS = {
    "stock": "Stock return",
    "nominal": "10-year nominal yield",
    "real": "10-year real yield",
}
