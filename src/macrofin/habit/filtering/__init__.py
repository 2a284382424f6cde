"""Infer surplus consumption from data, and measure how well that works."""
