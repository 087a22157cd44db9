"""Drawing PDFs and charts from what the services return."""
