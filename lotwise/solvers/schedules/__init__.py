"""What the models over a fixed horizon share: finding the best order times, and turning them into a timetable."""
