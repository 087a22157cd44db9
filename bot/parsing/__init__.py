"""Reading what customers type: command words, figures and months. Nothing here acts."""
