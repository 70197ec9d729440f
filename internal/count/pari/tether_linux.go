package pari

import (
	"os/exec"
	"runtime"
	"syscall"
)

// startTied asks the kernel to kill the command when the thread that started it
// ends, and keeps that thread until release.
func startTied(cmd *exec.Cmd) (release func(), err error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	runtime.LockOSThread()
	if err := cmd.Start(); err != nil {
		runtime.UnlockOSThread()
		return nil, err
	}
	return runtime.UnlockOSThread, nil
}
