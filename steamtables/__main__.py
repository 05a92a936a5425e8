"""`python -m steamtables`."""

from steamtables.cli import main

if __name__ == "__main__":
    main()
