"""Who may use the portal. These go by the real clock, whatever time the workspace is set to."""
