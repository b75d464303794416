package dashboard

import (
	"sync/atomic"
	"testing"
	"time"
)

func TestTheBudgetHoldsBackNewsButNotKeys(t *testing.T) {
	start := time.Now()
	p := redrawBudget{written: new(atomic.Int64), checked: start}
	p.written.Store(2 * bytesPerSecond)
	if p.affords(start.Add(time.Second), budgetCells) || !p.affords(start.Add(2*time.Second), budgetCells) {
		t.Error("two seconds' bytes do not take two seconds")
	}
	p.written.Add(1 << 20)
	p.reset()
	if !p.affords(start.Add(2*time.Second), budgetCells) {
		t.Error("what a key drew holds back the news")
	}
}
