"""Pflueger (2025), "Back to the 1980s or Not?", Journal of Financial Economics 167, 104027."""
