package main

import (
	"log"
	"strings"
)

// mostInterleaved is the number of sites that a loop works on at once. More are no quicker.
const mostInterleaved = 2

// A routine is a kernel fitted to a target.
type routine struct {
	kernel   kernel
	target   target
	code     []instruction
	register map[value]int
}

// symbol returns the routine's name in Go, such as kick4AVX2 for Kick[4].
func (r routine) symbol() string {
	name := strings.NewReplacer("[", "", "]", "").Replace(r.kernel.name)
	return strings.ToLower(name[:1]) + name[1:] + r.target.name
}

// fit interleaves as many sites as there are registers for, and fills those left with constants.
func fit(k kernel, t target, constants *constantTable) routine {
	for interleave := mostInterleaved; interleave > 0; interleave-- {
		p := newProgram(k, t, constants, interleave)
		for hoisted := t.vectors; hoisted >= 0; hoisted-- {
			code := hoist(p.code, hoisted)
			if register := allocate(code, p.isInteger, t); register != nil {
				return routine{kernel: k, target: t, code: code, register: register}
			}
		}
	}
	log.Fatalf("%s needs more registers than %s has", k.name, t.name)
	return routine{}
}

// A frame is the arguments on the stack, under the names that Go's assembler gives them.
type frame struct {
	offsets map[string]int // a slice has the words name_base and name_len
	bytes   int
}

// frame lays out the kernel's parameters, each of which is a slice or a single word.
func (k kernel) frame() frame {
	const word = 8
	f := frame{offsets: map[string]int{}}
	for parameter := range strings.SplitSeq(k.parameters, ", ") {
		name, kind, _ := strings.Cut(parameter, " ")
		if strings.HasPrefix(kind, "[]") {
			f.offsets[name+"_base"] = f.bytes
			f.offsets[name+"_len"] = f.bytes + word
			f.bytes += 3 * word
		} else {
			f.offsets[name] = f.bytes
			f.bytes += word
		}
	}
	return f
}
