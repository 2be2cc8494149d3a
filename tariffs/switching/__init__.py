"""When a customer can leave, and what it costs or saves. Pure, like the pricing."""
