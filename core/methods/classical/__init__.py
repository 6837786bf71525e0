"""The classical estimates of Geurts (1979) and of Meeker and Escobar (1998, chapter 3)."""
