"""Meter photos: cleaning what a customer sent, and reading the display in it."""

import os

# ONNX Runtime reports to its maker over the network unless this is set before it loads.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
