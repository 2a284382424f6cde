"""What the workflow needs besides economics: settings, stored results and checks."""
