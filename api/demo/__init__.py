"""`luys demo`: a made-up town, a phone and a clock around the real product."""
