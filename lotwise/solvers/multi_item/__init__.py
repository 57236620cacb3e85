"""Many items share limited resources, and goals are ranked."""
