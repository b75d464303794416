package main

import (
	"fmt"
	"go/format"
	"log"
	"slices"
	"strings"
)

const (
	longestLine      = 120 // as in .golangci.yml
	constantsPerLine = 8
)

// declarations is the Go side of one architecture's assembly.
type declarations struct {
	tiers strings.Builder // a constructor of a kernel.Tier for each target
	stubs strings.Builder // a function without a body for each routine
}

func (d *declarations) addTier(t target, routines []routine) {
	fmt.Fprintf(&d.tiers, "func tier%s() *Tier {\n", t.name)
	fmt.Fprintf(&d.tiers, "t := &Tier{Name: %q}\n", strings.ToLower(t.name))
	for _, r := range routines {
		fmt.Fprintf(&d.tiers, "t.%s = %s\n", r.kernel.name, r.symbol())
		fmt.Fprintf(&d.stubs, "//go:noescape\n%s\n\n", signature(r))
	}
	d.tiers.WriteString("return t\n}\n\n")
}

// signature gives each parameter a line of its own if they do not fit on one.
func signature(r routine) string {
	oneLine := fmt.Sprintf("func %s(%s)", r.symbol(), r.kernel.parameters)
	if len(oneLine) <= longestLine {
		return oneLine
	}
	return fmt.Sprintf("func %s(\n%s,\n)", r.symbol(), strings.ReplaceAll(r.kernel.parameters, ", ", ",\n"))
}

// source returns the formatted Go file.
func (d *declarations) source(constants constantTable) string {
	var file strings.Builder
	file.WriteString(header + "package kernel\n\n")

	file.WriteString("var constants = [...]uint32{ //nolint:unused // the assembly reads it\n")
	for line := range slices.Chunk(constants, constantsPerLine) {
		for _, bits := range line {
			fmt.Fprintf(&file, "0x%08x, ", bits)
		}
		file.WriteString("\n")
	}
	file.WriteString("}\n\n")

	file.WriteString(d.tiers.String())
	file.WriteString(d.stubs.String())

	formatted, err := format.Source([]byte(file.String()))
	if err != nil {
		log.Fatal(err)
	}
	return string(formatted)
}
