package pane

import (
	"cmp"

	"weiss/tui/internal/report/words"
)

// window is the stretch of time that all the time charts show, and the cursor in it.
type window struct {
	from, to float64 // as zoomed or panned to; both zero until then
	usualEnd float64 // where it ends until then; zero is the last row
	cursor   *float64
}

// fewestRows are in view at any zoom.
const fewestRows = 4

// timeRounding is far more than float64 rounds a time by, and far less than the spacing of rows.
const timeRounding = 1e-9

// rowSpacing needs two rows. They start at t = 0, and are evenly spaced.
func rowSpacing(times []float64) float64 { return times[1] }

// bounds returns the window, held within the rows.
func (w window) bounds(times []float64) (from, to float64) {
	if len(times) < 2 {
		return 0, 1
	}
	end := times[len(times)-1]
	span := cmp.Or(w.to-w.from, w.usualEnd)
	if span <= 0 || span >= end {
		return 0, end
	}
	from = max(min(w.from, end-span), 0)
	return from, from + span
}

// row returns the row under the cursor.
func (w window) row(times []float64) (int, bool) {
	if w.cursor == nil || len(times) == 0 {
		return 0, false
	}
	return words.NearestRow(times, *w.cursor), true
}

// zoom scales the window about a time, which stays where it is on the screen.
func (w *window) zoom(times []float64, about, factor float64) {
	if len(times) < 2 {
		return
	}
	from, to := w.bounds(times)
	span := max((to-from)*factor, fewestRows*rowSpacing(times))
	w.from = about - (about-from)*span/(to-from)
	w.to = w.from + span
	if end := times[len(times)-1]; span >= end {
		w.from, w.to = 0, end
	}
}

func (w *window) pan(times []float64, by float64) {
	if from, to := w.bounds(times); by != 0 && !w.showsAll(times) {
		w.from, w.to = from+by, to+by
	}
}

// place puts the cursor on a row, and pans to keep it in view.
func (w *window) place(times []float64, row int) {
	t := times[max(min(row, len(times)-1), 0)]
	w.cursor = &t
	from, to := w.bounds(times)
	nearestInView := max(min(t, to), from)
	w.pan(times, t-nearestInView)
}

func (w window) showsAll(times []float64) bool {
	from, _ := w.bounds(times)
	return from == 0 && !w.stopsShort(times)
}

func (w window) stopsShort(times []float64) bool {
	_, to := w.bounds(times)
	return len(times) >= 2 && to < times[len(times)-1]*(1-timeRounding)
}

// toggleAll goes to the whole range, and from there to the usual one.
func (w *window) toggleAll(times []float64) {
	wasAll := w.showsAll(times)
	w.from, w.to = 0, 0
	if !wasAll {
		w.to = times[len(times)-1]
	}
}
