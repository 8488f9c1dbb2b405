"""Fills the demo's clinic, in a process of its own so that stopping the demo never waits for it."""

import sys

import django

from clinic.manage import use_settings

if __name__ == "__main__":
    use_settings()
    django.setup()

    from clinic.demo.populate import populate

    populate(days=int(sys.argv[1]))
