"""The tables and figures. Each is made by the function of its name in tables or figures."""
