"""Pictures of a Wraith, SPECTER or GHOST run, and a reader of its fields."""

from wraith_plot.fields import open_run

__all__ = ["open_run"]
