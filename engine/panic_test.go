package engine

import (
	"strings"
	"testing"
)

func TestAWorkersPanicBecomesAnError(t *testing.T) {
	err := inParallel(2, 4, func(task int) error {
		if task == 2 {
			panic("broken kernel")
		}
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "broken kernel") {
		t.Errorf("got %v", err)
	}
}
