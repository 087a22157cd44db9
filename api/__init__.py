"""The ways in: command line, REST, staff console, webhooks and demo. It wires everything once."""
