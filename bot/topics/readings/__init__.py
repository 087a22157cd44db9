"""READ: taking a meter reading, typed or photographed."""
