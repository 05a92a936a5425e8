"""Tables to be read: one layout, which knows no format, and a writer for each format."""
