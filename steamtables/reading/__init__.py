"""The one reader for users' tables: text files, workbooks, DataFrames and Datasets."""
