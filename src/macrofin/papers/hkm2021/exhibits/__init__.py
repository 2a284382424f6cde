"""The paper's exhibits. Each is made by the function of the same name in `tables` or `figures`."""
