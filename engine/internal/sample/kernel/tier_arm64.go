package kernel

// Every arm64 processor has NEON.
func vectorTiers() []*Tier { return []*Tier{tierNEON()} }
