"""Files from Datasets: one writer per format, over one format-neutral table layout."""
