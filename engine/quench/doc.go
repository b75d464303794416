// Package quench says what to simulate and how: the lattice, the Hamiltonian, the start, the
// observables and the sampling method. It reads and writes settings files.
//
// Start with [Settings]. Take [Default] and fill in its fields, or give them as text, as the command line does:
//
//	s := quench.Default()
//	s.Lattice = []int{7, 7}
//	s.Gamma = quench.Constant(0.5)
//	err := s.Set("hz", "0.1*cos(3*t)")
//
// Then [Settings.Validate] checks them as a whole. [Load] and [Parse] read and check a settings file, and
// [Settings.TOML] writes one. Bad input gives an [*Error], which says where it is and what is allowed.
//
// [Keys] lists the settings by name, for a program that offers them as flags or in a form. [Settings.Columns] names
// the results that a run will give.
package quench

// A guide to the source.
//
// A file goes from bytes to text (encoding.go), to entries (document.go, value.go), and into the settings (reader.go).
// keys.go declares each setting as a property (property.go), which binds its name and its field to a codec (codec.go):
// the way to read and print that kind of value. tables.go does the same for tables such as [[bond]]. Flags, files,
// Set, Get, TOML and Differences all go through those declarations. validate.go then checks the values together.
