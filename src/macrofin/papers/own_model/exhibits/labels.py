"""Words that the tables and the figures share."""

PARTS = {"overall": "Overall", "risk_neutral": "Risk-neutral", "risk_premium": "Risk premium"}
ANNOUNCED = {
    "stock": "Stock return",
    "nominal": "10-year nominal yield",
    "real": "10-year real yield",
}
