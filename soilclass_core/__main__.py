"""`python -m soilclass_core` is the `soilclass` command."""

from .cli.main import main

raise SystemExit(main())
