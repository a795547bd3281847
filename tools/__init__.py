"""What the make targets run. None of it is part of the package."""
