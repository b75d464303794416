package cli

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"strings"
	"syscall"
	"testing"
)

func TestALongStepIsNamedAndTheStepOfferedWillDo(t *testing.T) {
	quench := strings.Fields("run fig7 --every 1 --t-max 2 --samples 2e4")
	r := mustSucceed(t, append(quench, "--dt", "1")...)
	wantText(t, r.stderr, "Step bias  0.0", "Trusted to t = 0. The step is the cause, and --dt ")
	wantText(t, r.stdout, "# trust end: 1 (step)\n", "\nt,norm,norm_err,mz,mz_err,logw_mean,logw_var,trusted\n")

	var got struct {
		End struct {
			Cause string
			Dt    json.Number `json:"suggested_dt"`
		} `json:"trust_end"`
		Rows []map[string]float64
	}
	asJSON := mustSucceed(t, append(quench, "--dt", "1", "--format", "json")...).stdout
	if err := json.Unmarshal([]byte(asJSON), &got); err != nil {
		t.Fatal(err)
	}
	const exact = -0.4138
	row := got.Rows[1]
	err := math.Hypot(row["mz_without_step_err"], row["mz_step_bias_err"])
	if got.End.Cause != "step" || !(err < 0.004) || math.Abs(row["mz"]-row["mz_step_bias"]-exact) > 4*err {
		t.Errorf("%+v: the value less its bias should be %g", got, exact)
	}
	wantText(t, r.stderr, "--dt "+got.End.Dt.String()+" would do.")
	wantText(t, mustSucceed(t, append(quench, "--dt", got.End.Dt.String())...).stderr, "Trusted to the end")
}

func TestSurprisesAreSaid(t *testing.T) {
	const bond = "[[bond]]\nsites = [0, 2]\naxes = 'zz'\nj = 1\n"
	for want, file := range map[string]string{
		"notice: [[bond]] #1 and #2 both join":    "sites = 3\n" + bond + bond,
		"notice: zz is the mean over the lattice": "lattice = 4\nobserve = 'zz'\n" + bond,
		"notice: j stays at its default of 1":     "lattice = 4\njx = 1",
		"too few samples to know their errors":    "lattice = 4",
	} {
		r := mustSucceed(t, "run", writeTemp(t, "q.toml", file), "--t-max", "0.2", "--samples", "64")
		if strings.Count(r.stderr, want) != 1 {
			t.Errorf("%q should be said once in:\n%s", want, r.stderr)
		}
	}
}

func TestABlockedStdinHoldsUpNeitherASignalNorTheTimeLimit(t *testing.T) {
	blocked, writer := io.Pipe()
	defer writer.Close()
	run := func(ctx context.Context, args ...string) (status int, stderr string) {
		var said strings.Builder
		root := newRootCommand()
		root.SetIn(blocked)
		root.SetErr(&said)
		return execute(ctx, root, args), said.String()
	}
	status, said := run(t.Context(), "run", "-", "--time-limit", "1ms")
	if status != exitFailed || !strings.Contains(said, "the time limit was up") {
		t.Errorf("exits %d: %s", status, said)
	}
	signalled, cancel := context.WithCancelCause(t.Context())
	cancel(signalError{syscall.SIGTERM})
	for _, command := range []string{"run", "scan", "exact"} {
		if status, said := run(signalled, command, "-"); status != exitSignal+int(syscall.SIGTERM) {
			t.Errorf("%s exits %d: %s", command, status, said)
		}
	}
}
