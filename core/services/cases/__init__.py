"""Claims, objections and questions: filing, deadlines and decisions."""
