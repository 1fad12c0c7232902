"""Tables, figures, pages and the diff. It computes no physics."""
