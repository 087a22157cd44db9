"""One module of policies for each subject, with `TITLE` naming it. They are found by this folder."""
