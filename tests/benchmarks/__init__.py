"""The benchmarks behind docs/figures.md, one module for each."""
