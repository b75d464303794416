package main

import "fmt"

// loopLabels names the loops of an assembly file as they open and close.
type loopLabels struct {
	open  []string
	count int
}

func (l *loopLabels) begin() string {
	l.count++
	label := fmt.Sprint("loop", l.count)
	l.open = append(l.open, label)
	return label
}

func (l *loopLabels) end() string {
	label := l.open[len(l.open)-1]
	l.open = l.open[:len(l.open)-1]
	return label
}
