"""What the two habit papers have in common."""
