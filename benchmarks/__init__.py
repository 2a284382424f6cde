"""Speed and accuracy, measured against plain baselines that the tests also use as oracles."""
