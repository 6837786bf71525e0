"""From one next unit to plans: batches, demonstration tests, fleets in service, and one group against another."""
