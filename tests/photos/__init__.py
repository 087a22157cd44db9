"""Tests of the meter photo reader, and of taking photos in."""
