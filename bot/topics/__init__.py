"""One module for each subject of the conversation. Open dialogs store the names of its handlers."""
