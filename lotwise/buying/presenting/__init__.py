"""What buying says to the planner: sentences, tables and plots."""
