package dashboard

import (
	"sync/atomic"
	"time"
)

// News may use bytesPerSecond on a screen of up to budgetCells, and more in proportion above.
// That is 28 kbit/s, a round figure: less would hold the curves back, and more would let keys lag on a slow link.
const bytesPerSecond, budgetCells = 3500, 120 * 40

// redrawBudget keeps news within what a slow link carries.
type redrawBudget struct {
	written *atomic.Int64 // bytes sent to the terminal
	counted int64         // of those, the ones that excess includes
	excess  float64       // bytes sent ahead of the budget
	checked time.Time
}

// affords reports whether the frames so far are within the budget.
func (b *redrawBudget) affords(now time.Time, cells int) bool {
	rate := bytesPerSecond * max(float64(cells)/budgetCells, 1)
	written := b.written.Load()
	spent := float64(written - b.counted)
	earned := rate * now.Sub(b.checked).Seconds()
	mostSaved := rate * pollTime.Seconds() // so that a quiet spell pays for no burst

	b.excess = max(b.excess+spent-earned, -mostSaved)
	b.counted = written
	b.checked = now
	return b.excess <= 0
}

// reset keeps what the user's keys draw from holding the news back.
func (b *redrawBudget) reset() {
	b.counted = b.written.Load()
	b.excess = 0
}
