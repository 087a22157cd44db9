"""What customers, staff and jobs do, one package for each subject. Chat, console and REST share it."""
