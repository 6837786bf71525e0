"""What every other folder uses: errors, arrays, labels, tables, number formats and safe writing."""
