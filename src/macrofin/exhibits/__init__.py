"""Tables, figures and the scorecard. Formatting only: no result is computed here."""
