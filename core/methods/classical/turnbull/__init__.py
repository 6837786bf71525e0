"""The Peto-Turnbull estimate. `curve` is the way in; the other modules are its solver."""
