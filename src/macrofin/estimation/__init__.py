"""Simulated method of moments: objective, searches and standard errors."""
