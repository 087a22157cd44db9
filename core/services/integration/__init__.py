"""What other systems need in order to call Luys: API keys and safe repeats."""
