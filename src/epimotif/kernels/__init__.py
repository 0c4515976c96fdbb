"""What the compiled loops share: the compiler's settings, random numbers and neighbour lists."""
