"""One module for each model, named by its key, that defines `Tab`: only what is special to that model."""
