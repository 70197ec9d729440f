package pari

import (
	"os/exec"
	"unsafe"

	"golang.org/x/sys/windows"
)

// startTied puts the command in a job that is killed with its only handle.
func startTied(cmd *exec.Cmd) (release func(), err error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	release = func() { _ = windows.CloseHandle(job) }
	if err := startInJob(cmd, job); err != nil {
		release()
		return nil, err
	}
	return release, nil
}

func startInJob(cmd *exec.Cmd, job windows.Handle) error {

	if _, err := windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&killOnClose)), uint32(unsafe.Sizeof(killOnClose))); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	var assignErr error
	if err := cmd.Process.WithHandle(func(process uintptr) {
		assignErr = windows.AssignProcessToJobObject(job, windows.Handle(process))
	}); err != nil {
		return err
	}
	return assignErr
}

// killOnClose is passed as an integer, so it must not lie on a stack that can move.
var killOnClose = windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION{
	BasicLimitInformation: windows.JOBOBJECT_BASIC_LIMIT_INFORMATION{LimitFlags: windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE},
}
