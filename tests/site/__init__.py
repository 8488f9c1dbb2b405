"""An application that only the tests install."""
