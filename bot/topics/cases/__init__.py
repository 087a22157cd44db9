"""Filing and following claims, objections and questions in chat."""
