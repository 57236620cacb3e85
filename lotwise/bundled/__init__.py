"""What comes with Lotwise: the worked examples, the sample files and the translations."""
