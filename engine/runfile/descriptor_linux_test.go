package runfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func openLog(t *testing.T, flag int) *os.File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log")
	must(t, os.WriteFile(path, []byte("before,"), 0o600))
	log, err := os.OpenFile(path, flag, 0)
	must(t, err)
	t.Cleanup(func() { log.Close() })
	_, err = log.Seek(0, io.SeekEnd)
	must(t, err)
	return log
}

func wantLog(t *testing.T, log *os.File, want string) {
	t.Helper()
	got, err := os.ReadFile(log.Name())
	if err != nil || string(got) != want {
		t.Errorf("the log holds %q, not %q (%v)", got, want, err)
	}
}

func TestADescriptorIsWrittenWhereItStands(t *testing.T) {
	for _, folder := range []string{"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd", "/dev/../dev//fd"} {
		for _, flag := range []int{os.O_WRONLY, os.O_WRONLY | os.O_APPEND} {
			log := openLog(t, flag)
			name := fmt.Sprint(folder, "/", log.Fd())
			link := filepath.Join(t.TempDir(), "link")
			must(t, os.Symlink(name, link))
			must(t, WriteFile(name, []byte("table,"), 0o666))
			must(t, WriteFile(link, []byte("linked,"), 0o666))
			_, err := log.WriteString("after")
			must(t, err)
			wantLog(t, log, "before,table,linked,after")
		}
	}
}

func TestAnotherProcessesDescriptorIsAddedTo(t *testing.T) {
	log := openLog(t, os.O_WRONLY|os.O_APPEND)
	other := exec.Command("cat")
	other.Stdout = log
	input, err := other.StdinPipe()
	must(t, err)
	must(t, other.Start())
	err = WriteFile(fmt.Sprintf("/proc/%d/fd/1", other.Process.Pid), []byte("table"), 0o666)
	must(t, errors.Join(err, input.Close(), other.Wait()))
	wantLog(t, log, "before,table")
}

func TestADescriptorThatIsNotForWritingIsRefused(t *testing.T) {
	log := openLog(t, os.O_RDONLY)
	for _, descriptor := range []uintptr{log.Fd(), 999_999} {
		err := WriteFile(fmt.Sprint("/dev/fd/", descriptor), []byte("table"), 0o666)
		if !errors.Is(err, errNotWritable) {
			t.Errorf("descriptor %d: got %v", descriptor, err)
		}
	}
	wantLog(t, log, "before,")
}

func TestARunIsNotSavedToADescriptorWithoutAPath(t *testing.T) {
	reader, pipe, err := os.Pipe()
	must(t, err)
	defer reader.Close()
	defer pipe.Close()
	deleted := openLog(t, os.O_WRONLY)
	must(t, os.Remove(deleted.Name()))
	for file, want := range map[*os.File]string{pipe: "pipe", deleted: "deleted"} {
		_, err := Open(fmt.Sprint("/dev/fd/", file.Fd()))
		if !isBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	wantFolder(t, filepath.Dir(deleted.Name()))
}
