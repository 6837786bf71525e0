"""Nonparametric predictive inference for combined competing risks (Coolen-Maturi and Coolen, 2014)."""
