"""Words that the tables and the figures share."""

ANNOUNCED = {
    "stock": "Stock return",
    "nominal": "10-year nominal yield",
    "real": "10-year real yield",
}
