"""What trains the photo reader and the classifier of topics. It is not in the wheel."""
