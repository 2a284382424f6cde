"""The tables and figures of Pflueger (2025)."""
