#!/usr/bin/env python
from gascompare.cli import main

if __name__ == "__main__":
    main()
