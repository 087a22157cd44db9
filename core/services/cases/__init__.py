"""Claims, objections, questions and requests: filing, deadlines and decisions."""
