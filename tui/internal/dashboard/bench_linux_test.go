package dashboard_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"weiss/engine/runfile"
)

// BenchmarkTerminal measures the built program on a 120×40 pty. Run it with -benchtime 1x.
func BenchmarkTerminal(b *testing.B) {
	program := filepath.Join(b.TempDir(), "weiss")
	if output, err := exec.Command("go", "build", "-o", program, "weiss").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	big := setup{program: program, width: 120, height: 40}
	measure := func(name string, f func(*testing.B, setup)) {
		b.Run(name, func(b *testing.B) {
			f(b, big)
			b.ReportMetric(0, "ns/op")
		})
	}
	measure("first frame", firstFrame)
	measure("auto", autoStart)
	for _, preset := range []string{"fig5", "fig2a", "fig4b"} {
		measure("running "+preset, func(b *testing.B, s setup) { running(b, s, preset) })
	}
	measure("running maps", func(b *testing.B, s setup) { running(b, s, maps...) })
	measure("idle", idle)
	measure("drawing", func(b *testing.B, s setup) { drawing(b, s, "fig5") })
	measure("drawing maps", func(b *testing.B, s setup) { drawing(b, s, maps...) })
	measure("keys", keyLatency)
	for _, preset := range []string{"fig5", "fig7", "fig2a", "fig2b", "fig4a", "fig4b"} {
		measure("new curves "+preset, func(b *testing.B, s setup) { newCurves(b, s, preset) })
	}
	measure("stalled", stalled)
}

const many = "--samples=1e10"

// maps has both the light cone and the lattice, from some 600 columns.
var maps = strings.Fields("critical --lattice=20x20 --boundary=open --observe=corr_zz,each_x")

func reportTimes(b *testing.B, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1e3, "median-ms")
	b.ReportMetric(times[len(times)-1].Seconds()*1e3, "worst-ms")
}

// cpu adds up the time that the scheduler has given to the threads of the program.
func (p *terminal) cpu() (total time.Duration) {
	files, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", p.process.Process.Pid))
	for _, file := range files {
		text, _ := os.ReadFile(file)
		first, _, _ := strings.Cut(string(text), " ")
		nanoseconds, _ := strconv.ParseInt(first, 10, 64)
		total += time.Duration(nanoseconds)
	}
	return total
}

// use returns the output per second and the per cent of a core while do runs.
func (p *terminal) use(do func()) (bytes, percent float64) {
	began := time.Now()
	written := len(p.written())
	cpu := p.cpu()
	do()
	seconds := time.Since(began).Seconds()
	return float64(len(p.written())-written) / seconds, 100 * (p.cpu() - cpu).Seconds() / seconds
}

func sleep(d time.Duration) func() { return func() { time.Sleep(d) } }

func firstFrame(b *testing.B, s setup) {
	s.mute = true
	var times []time.Duration
	for range 9 {
		p := s.open(b)
		p.see("q quit")
		times = append(times, time.Since(p.began))
		p.close()
	}
	reportTimes(b, times)
}

// autoStart times the first frame and the first curves on 11×11, where pilot runs come first.
func autoStart(b *testing.B, s setup) {
	var frames, curves []time.Duration
	for range 5 {
		p := s.open(b, "critical")
		p.see("q quit")
		frames = append(frames, time.Since(p.began))
		p.see("Trust ends")
		curves = append(curves, time.Since(p.began))
		p.close()
	}
	reportTimes(b, curves)
	b.ReportMetric(slices.Max(frames).Seconds()*1e3, "worst-frame-ms")
}

// running covers the first seconds, in which the curves move the most.
func running(b *testing.B, s setup, quench ...string) {
	p := s.open(b, append(quench, many)...)
	p.see("q quit")
	bytes, _ := p.use(sleep(8 * time.Second))
	b.ReportMetric(bytes, "B/s")
}

func idle(b *testing.B, s setup) {
	paused := s.open(b, many)
	finished := s.open(b, "fig1")
	paused.see("Trusted")
	paused.send(" ")
	finished.see("done in")
	time.Sleep(3 * time.Second)
	for name, p := range map[string]*terminal{"paused": paused, "finished": finished} {
		bytes, percent := p.use(sleep(4 * time.Second))
		b.ReportMetric(bytes, name+"-B/s")
		b.ReportMetric(percent, name+"-%core")
	}
}

// drawing moves the cursor of a paused run, which draws every chart again, as often as news would.
func drawing(b *testing.B, s setup, quench ...string) {
	p := s.open(b, append(quench, many)...)
	p.see(" to t = ")
	time.Sleep(time.Second)
	p.send("t")
	time.Sleep(2 * time.Second)
	p.send(" ")
	time.Sleep(2 * time.Second)
	_, percent := p.use(func() {
		for range 20 {
			p.send("\x1b[D")
			time.Sleep(250 * time.Millisecond)
		}
	})
	b.ReportMetric(percent, "%core")
}

func keyLatency(b *testing.B, s setup) {
	p := s.open(b, "fig4b", many)
	p.see("Trusted")
	var times []time.Duration
	for i := range 60 {
		time.Sleep(73 * time.Millisecond)
		p.send("1")
		switched := func(screen string) bool { return strings.Contains(screen, "Norm drift") == (i%2 == 1) }
		times = append(times, p.until("the other layout", switched))
	}
	reportTimes(b, times)
}

// newCurves times a change of the delay, until the table shows a new run on screen with samples.
func newCurves(b *testing.B, s setup, preset string) {
	p := s.open(b, preset, many)
	p.see(" to t = ")
	var times []time.Duration
	for run := 2; run <= 6; run++ {
		time.Sleep(time.Second)
		p.send("D")
		listed := regexp.MustCompile(fmt.Sprintf(`#%d .*on screen`, run))
		times = append(times, p.until("new curves", func(screen string) bool {
			return listed.MatchString(screen) && strings.Contains(screen, " to t = ")
		}))
	}
	reportTimes(b, times)
}

// stalled compares the engine's rate, as its run file shows it, with the terminal reading and not.
func stalled(b *testing.B, s setup) {
	rate := func(stall bool) float64 {
		out := filepath.Join(b.TempDir(), "run.weiss")
		p := s.open(b, "fig4b", many, "--out", out)
		defer p.close()
		p.see("Trusted")
		if stall {
			p.reading.Lock()
			defer p.reading.Unlock()
		}
		for range 25 { // each asks for the whole screen, and together they overfill the pty
			p.send("\x0c")
			time.Sleep(20 * time.Millisecond)
		}
		time.Sleep(5 * time.Second)
		seconds := time.Since(p.began).Seconds()
		_ = p.process.Process.Signal(os.Interrupt)
		p.wait()
		state, err := runfile.Read(out)
		if err != nil {
			b.Fatal(err)
		}
		return float64(state.Progress().Samples) / seconds
	}
	b.ReportMetric(100*rate(true)/rate(false), "%rate")
}
