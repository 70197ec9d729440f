package pari

import (
	"io"
	"os/exec"
)

// A tether starts a command so that it ends when this process does, however
// that happens. The same goroutine calls release once it has waited for it.
type tether func(*exec.Cmd) (release func(), err error)

// run gives the command its input only once it is tied. If this process dies
// sooner, the command finds its input empty and has nothing to do.
func (start tether) run(cmd *exec.Cmd, input string) error {
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	release, err := start(cmd)
	if err != nil {
		if cmd.Process != nil {
			_ = cmd.Process.Kill()
			_ = cmd.Wait()
		}
		return err
	}
	defer release()
	go func() { // Wait closes the pipe, and reports a command that did not read it
		_, _ = io.WriteString(stdin, input)
		_ = stdin.Close()
	}()
	return cmd.Wait()
}
