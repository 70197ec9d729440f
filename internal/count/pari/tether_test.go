//go:build unix

package pari

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// parents are ways to run gp. The last is a planted fault.
var parents = map[string]func(*testing.T, GP) error{
	"count": func(t *testing.T, gp GP) error {
		_, err := gp.Count(t.Context(), tinycurves.All()[0].Eta.Curve(), rand.Reader)
		return err
	},
	"watcher": func(_ *testing.T, gp GP) error { return tether(startWatched).run(exec.Command(string(gp)), "1\n") },
	"untied":  func(_ *testing.T, gp GP) error { return exec.Command(string(gp)).Run() },
}

// The test runs itself as the parent. The stand-in for gp holds a named pipe
// open, so the pipe ends when it does.
func TestGPEndsWithAKilledParent(t *testing.T) {
	if name := os.Getenv("PARI_TEST_PARENT"); name != "" {
		t.Fatal(parents[name](t, GP(os.Getenv("PARI_TEST_GP"))))
	}
	for name := range parents {
		t.Run(name, func(t *testing.T) {
			path := t.TempDir() + "/pipe"
			if err := exec.Command("mkfifo", path).Run(); err != nil {
				t.Skip("no named pipes: ", err)
			}
			gp := fakeGP(t, fmt.Sprintf("read script; exec >'%s'; echo $$; exec sleep 60", path))
			parent := exec.Command(os.Args[0], "-test.run=^TestGPEndsWithAKilledParent$")
			parent.Env = append(os.Environ(), "PARI_TEST_PARENT="+name, "PARI_TEST_GP="+string(gp))
			if err := parent.Start(); err != nil {
				t.Fatal(err)
			}
			pipe, err := os.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = pipe.Close() }()
			var pid int
			if _, err := fmt.Fscanln(bufio.NewReader(pipe), &pid); err != nil {
				t.Fatal(err)
			}
			_ = parent.Process.Kill()
			_ = parent.Wait()

			ended, patience := make(chan struct{}), 30*time.Second
			go func() { _, _ = io.Copy(io.Discard, pipe); close(ended) }()
			if name == "untied" {
				patience = 100 * time.Millisecond
			}
			outlived := false
			select {
			case <-ended:
			case <-time.After(patience):
				outlived = true
				_ = syscall.Kill(pid, syscall.SIGKILL)
			}
			if outlived != (name == "untied") {
				t.Errorf("gp outlived its parent: %v", outlived)
			}
		})
	}
}
