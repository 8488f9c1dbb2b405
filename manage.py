#!/usr/bin/env python
"""Django's commands, from a checkout. Once installed, `kstride manage` does the same."""

from clinic.manage import manage

if __name__ == "__main__":
    manage()
