"""Second-order solutions with Markov-switching regimes, and their filters."""
