// Package chart draws a framed chart in exactly the cells it is given, whatever the data.
//
// A [Plot] goes into [Draw], and lines of text come out, with an [Area] that turns the mouse's cell back into data.
// Draw lays the axes over the cells (axis.go), draws the data in layers (area.go), and then the frame with its labels
// (frame.go). asciigraph draws the box-drawing lines. It has no bands, markers, log axes or clipping.
//
// A canvas counts x from the left and y, its rows, from the top. A position is a value in units of cells: a column
// from the left of the data, or a height from their bottom row. Whole positions are the middles of cells.
package chart
