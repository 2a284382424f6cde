"""Amisano and Tristani (2023): uncertainty regimes and long-term interest rates."""
