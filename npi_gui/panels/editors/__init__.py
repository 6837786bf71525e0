"""An editor for each kind of entry."""
