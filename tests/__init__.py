"""The tests, one folder for each subject, with the benchmarks beside them."""
