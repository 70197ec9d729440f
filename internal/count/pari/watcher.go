//go:build !windows

package pari

import (
	"os/exec"
	"strconv"
)

// startWatched is the tether of systems whose kernel offers none. A shell reads
// a pipe that only this process holds, and kills the command when it closes.
func startWatched(cmd *exec.Cmd) (release func(), err error) {
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	watcher := exec.Command("/bin/sh", "-c", `trap "" HUP INT QUIT TERM; read line; kill -9 "$0"`, strconv.Itoa(cmd.Process.Pid))
	if _, err := watcher.StdinPipe(); err != nil {
		return nil, err
	}
	if err := watcher.Start(); err != nil {
		return nil, err
	}
	return func() {
		_ = watcher.Process.Kill()
		_ = watcher.Wait()
	}, nil
}
