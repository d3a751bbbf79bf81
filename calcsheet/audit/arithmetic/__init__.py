"""Cut maths into chains, and work out each member with its units and its rounding."""
