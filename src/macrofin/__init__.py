"""Reproduce, check and extend research on why monetary policy moves stocks and bonds."""
