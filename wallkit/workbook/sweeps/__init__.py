"""`wallkit sweep`: one notebook over a grid of parameters. See docs/sweeps.md."""
