package cli

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestScanMeasuresTheBiasAndAvoidsIt(t *testing.T) {
	quench := strings.Fields("--lattice 4 --gamma 4 --t-max 1 --every 0.5 --observe mz")
	sampling := append(slices.Clone(quench), "--samples", "1e5")
	r := mustSucceed(t, slices.Concat([]string{"scan", "--vary", "dt=0.5,0.02", "--vary", "Delay=0,0.5"}, sampling)...)
	header, scan := readTable(t, r.stdout)
	if !slices.Equal(header[:2], []string{"dt", "delay"}) ||
		!slices.Equal(scan["dt"], []float64{0.5, 0.5, 0.02, 0.02}) ||
		!slices.Equal(scan["delay"], []float64{0, 0.5, 0, 0.5}) {
		t.Fatalf("got:\n%s", r.stdout)
	}
	if recommended := scan["recommended"]; recommended[0]+recommended[1] != 0 || recommended[2]+recommended[3] != 1 {
		t.Errorf("the coarse step is biased and the fine one is not, but:\n%s", r.stdout)
	}
	wantText(t, r.stderr, "Recommended  --dt 0.02 --delay ")

	_, exact := readTable(t, mustSucceed(t, append([]string{"exact"}, quench...)...).stdout)
	coarseRun := append([]string{"run", "--dt", "0.5", "--delay", "0"}, sampling...)
	_, coarse := readTable(t, mustSucceed(t, coarseRun...).stdout)
	bias := math.Hypot(coarse["mz"][1]-exact["mz"][1], coarse["mz"][2]-exact["mz"][2]) / math.Sqrt2
	if got := scan["step_err"][0]; got < bias/1.5 || got > bias*1.5 {
		t.Errorf("step_err = %g, but the run is %g from exact", got, bias)
	}
	var run struct{ Rows []map[string]float64 }
	asJSON := mustSucceed(t, append(coarseRun, "--format", "json")...).stdout
	if err := json.Unmarshal([]byte(asJSON), &run); err != nil {
		t.Fatal(err)
	}
	samplingErr := math.Hypot(run.Rows[1]["mz_without_step_err"], run.Rows[2]["mz_without_step_err"]) / math.Sqrt2
	if got := scan["sampling_err"][0]; math.Abs(got/samplingErr-1) > 1e-6 {
		t.Errorf("sampling_err = %g, but the run has %g", got, samplingErr)
	}
}

func TestScanWithoutAxesTriesStepsAndDelays(t *testing.T) {
	_, columns := readTable(t, mustSucceed(t, "scan", "--t-max", "0.3", "--samples", "2000").stdout)
	if len(slices.Compact(columns["dt"])) < 3 || !slices.Equal(columns["delay"][:2], []float64{0, 0.1}) {
		t.Errorf("got %v", columns)
	}
}

func TestASmallScanJudgesForTheFullRun(t *testing.T) {
	// A step of 0.1 has a bias of 5e-4: under the error at 4096 samples, and far above that at 1e6.
	scan := strings.Fields("scan fig7 --weiss resolved --t-max 1.6 --vary dt=0.1,0.01 --samples")
	_, small := readTable(t, mustSucceed(t, append(scan, "4096")...).stdout)
	r := mustSucceed(t, append(scan, "1048576", "--scan-samples", "4096")...)
	header, full := readTable(t, r.stdout)
	if header[len(header)-1] != "step_err_err" || !(full["step_err"][0] > 3*full["step_err_err"][0]) ||
		full["sampling_err"][0] != small["sampling_err"][0] ||
		math.Abs(full["sampling_err"][0]/full["full_sampling_err"][0]-16) > 1e-6 {
		t.Errorf("got:\n%s", r.stdout)
	}
	if !(small["step_err"][0] < small["sampling_err"][0]) || full["recommended"][0] != 0 {
		t.Errorf("the long step should do for the scan's samples alone, but:\n%s", r.stdout)
	}
	wantText(t, r.stdout, ",biased,", "# samples = 1048576\n")
}

func TestScanStopsAtItsTimeLimit(t *testing.T) {
	r := weiss(t, "scan", "--lattice", "4", "--vary", "dt=0.1", "--samples", "1e12", "--time-limit", "20ms")
	wantText(t, r.stderr, "the time limit was up before the first combination")
	if r.status != exitFailed {
		t.Errorf("exits %d", r.status)
	}
}
