"""Draw a `Plot`: on screen (`view`), and on paper or as a picture (`chart`, `images`)."""
