"""Each model's side of the comparison. The data's side and the exhibits use the common rules."""
