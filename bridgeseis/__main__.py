"""`python -m bridgeseis`, which needs no script on the path."""

from bridgeseis.cli import program

if __name__ == "__main__":
    program()
