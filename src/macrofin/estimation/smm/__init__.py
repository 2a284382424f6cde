"""The simulated method of moments: objectives, searches and standard errors."""
