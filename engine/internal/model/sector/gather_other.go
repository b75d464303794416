//go:build !amd64

package sector

func addSources(rows *block, sources []source) { addSourcesGo(rows, sources) }
