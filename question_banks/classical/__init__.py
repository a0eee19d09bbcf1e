"""Classical control: loops, frequency response and compensators."""
