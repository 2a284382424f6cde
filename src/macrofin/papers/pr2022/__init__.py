"""Pflueger and Rinaldi (2022), Journal of Financial Economics 146(1), 71-89."""
