"""The five pages under the answer. Each shows one view at a time: an analysis with its chart."""
