//go:build unix

package dashboard_test

import (
	"io"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"weiss/tui/internal/cli"
)

// actAsWeiss makes the test binary the program.
const actAsWeiss = "WEISS_TEST_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(actAsWeiss) != "" {
		os.Exit(cli.Main(os.Args[1:]))
	}
	m.Run()
}

// terminal is a program on a pty, with an emulator at the other end.
type terminal struct {
	t              testing.TB
	process        *exec.Cmd
	master, device *os.File
	modes          *term.State
	began          time.Time
	exited         chan struct{}
	changed        chan struct{}
	reading        sync.Mutex // held to stall the terminal

	mutex    sync.Mutex
	emulator *vt.Emulator
	output   []byte
}

type setup struct {
	program       string // the test binary as weiss if empty
	env           []string
	width, height int
	mute          bool // answer no query
}

func self(t testing.TB) string {
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func (s setup) open(t testing.TB, args ...string) *terminal {
	t.Helper()
	master, device, err := pty.Open()
	if err != nil {
		t.Skip("no pty:", err)
	}
	if s.program == "" {
		s.program = self(t)
	}
	if s.width == 0 {
		s.width, s.height = 80, 24
	}
	p := &terminal{
		t:        t,
		process:  exec.Command(s.program, args...),
		master:   interruptible(t, master),
		device:   device,
		exited:   make(chan struct{}),
		changed:  make(chan struct{}, 1),
		emulator: vt.NewEmulator(s.width, s.height),
	}
	p.resize(s.width, s.height)
	p.modes, _ = term.GetState(int(device.Fd()))
	p.process.Dir = t.TempDir()
	p.process.Env = append([]string{
		actAsWeiss + "=1",
		"TERM=xterm-256color",
		"LANG=C.UTF-8",
		"PATH=" + os.Getenv("PATH"),
		"XDG_STATE_HOME=" + t.TempDir(),
	}, s.env...)
	p.process.Stdin, p.process.Stdout, p.process.Stderr = device, device, device
	p.process.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	p.began = time.Now()
	if err := p.process.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.process.Wait()
		close(p.exited)
	}()
	replies := io.Writer(p.master)
	if s.mute {
		replies = io.Discard
	}
	go func() {
		_, _ = io.Copy(replies, p.emulator)
		_, _ = io.Copy(io.Discard, p.emulator)
	}()
	go p.read()
	t.Cleanup(p.close)
	return p
}

// interruptible returns the file in a form whose Close ends a Read, and so hangs the terminal up.
func interruptible(t testing.TB, file *os.File) *os.File {
	defer file.Close()
	descriptor, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err == nil {
		err = unix.SetNonblock(descriptor, true)
	}
	if err != nil {
		t.Fatal(err)
	}
	return os.NewFile(uintptr(descriptor), file.Name())
}

func (p *terminal) close() {
	_ = p.process.Process.Kill()
	_ = p.master.Close()
	_ = p.device.Close()
	<-p.exited
}

func (p *terminal) read() {
	buffer := make([]byte, 1<<16)
	for {
		n, err := p.master.Read(buffer)
		if err != nil {
			return
		}
		p.reading.Lock()
		p.mutex.Lock()
		p.output = append(p.output, buffer[:n]...)
		_, _ = p.emulator.Write(buffer[:n])
		p.mutex.Unlock()
		p.reading.Unlock()
		select {
		case p.changed <- struct{}{}:
		default:
		}
	}
}

func (p *terminal) resize(width, height int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.emulator.Resize(width, height)
	if err := pty.Setsize(p.device, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}); err != nil {
		p.t.Fatal(err)
	}
}

func (p *terminal) screen() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.emulator.String()
}

func (p *terminal) written() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return string(p.output)
}

func (p *terminal) send(keys string) {
	if _, err := p.master.WriteString(keys); err != nil {
		p.t.Fatal(err)
	}
}

// until waits for a screen, and returns how long that took.
func (p *terminal) until(what string, done func(screen string) bool) time.Duration {
	p.t.Helper()
	began := time.Now()
	deadline := time.After(time.Minute)
	for !done(p.screen()) {
		select {
		case <-p.changed:
		case <-time.After(50 * time.Millisecond):
		case <-deadline:
			p.t.Fatalf("never saw %s:\n%s", what, p.screen())
		}
	}
	return time.Since(began)
}

func (p *terminal) see(text string) time.Duration {
	p.t.Helper()
	return p.until(text, func(screen string) bool { return strings.Contains(screen, text) })
}

func (p *terminal) wait() int {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(time.Minute):
		p.t.Fatalf("still running:\n%s", p.screen())
	}
	return p.process.ProcessState.ExitCode()
}

// wantSane waits until the screen, the cursor, the mouse and the line discipline are as they were.
func (p *terminal) wantSane() {
	p.t.Helper()
	p.until("a sane terminal", func(string) bool {
		output := p.written()
		modes, err := term.GetState(int(p.device.Fd())) // macOS revokes the device when its leader ends
		p.mutex.Lock()
		defer p.mutex.Unlock()
		sameModes := err != nil || reflect.DeepEqual(modes, p.modes)
		mouseOff := strings.LastIndex(output, "\x1b[?1002l") > strings.LastIndex(output, "\x1b[?1002h")
		return sameModes && mouseOff && !p.emulator.IsAltScreen() && !p.emulator.CursorHidden()
	})
}
