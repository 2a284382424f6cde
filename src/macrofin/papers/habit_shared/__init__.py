"""What the habit papers have in common."""
