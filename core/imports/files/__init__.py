"""Opening text files, workbooks and database tables as rows of cells."""
