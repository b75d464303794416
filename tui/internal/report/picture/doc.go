// Package picture draws runs and figures as SVG, PNG or PDF files.
//
// An image is a [Sheet] of [Panel] values, each of which holds curves, a map of colours, or the sites of a lattice.
// The paper's figures fill in a Sheet themselves, and [Run] makes one from a snapshot. Start at [Sheet.Write], and
// follow it to Panel.draw.
//
// gonum/plot supplies the canvases, fonts, clipping, palettes and axes. Its ticks, legend and heat map do not suit
// these images, for reasons that stand at roundTicks, legend and frame.paint.
//
// Lengths are in points.
package picture
