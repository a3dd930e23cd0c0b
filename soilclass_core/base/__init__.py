"""What every stage shares: errors, progress, units and safe output."""
