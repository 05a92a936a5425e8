"""The programs that generate the fitted tables of steamtables/gas. `make fits` runs them."""
