// Package pane turns results into the dashboard's numbered charts, and lays them out in a grid.
//
// A snapshot goes in as [Input], and lines of the screen come out of [Grid.Draw]. On the way, [Grid.Data] adds how the
// user is looking at it, and each [Pane] turns that [Data] into a chart.Plot. Start with variance.go, which is a whole
// pane, and pane.go, which lists them all.
//
// The [Grid] holds all the state. grid.go takes the keys, navigate.go the cursor and the mouse, and layout.go shares
// out the screen. The charts against time share one window (window.go), which follows the end of trust (range.go).
// extent.go fits their y axes.
//
// The thresholds here only decide what is shown, and never what is trusted. Unless a comment gives a source, they are
// round guesses.
package pane
