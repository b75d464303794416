package sector

import "golang.org/x/sys/cpu"

// addSourcesFMA keeps eight rows in registers while it goes through the sources. It needs at least one source.
//
//go:noescape
func addSourcesFMA(rows *block, sources []source)

func addSources(rows *block, sources []source) {
	if cpu.X86.HasAVX && cpu.X86.HasFMA && len(sources) > 0 {
		addSourcesFMA(rows, sources)
	} else {
		addSourcesGo(rows, sources)
	}
}
