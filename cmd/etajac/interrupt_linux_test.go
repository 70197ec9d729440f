package main

import (
	"io"
	"os"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

// startReading returns once the process is reading its standard input.
func (p *process) startReading() io.Closer {
	pipe, err := p.StdinPipe()
	p.s.check(err)
	p.start()
	_, err = pipe.Write(make([]byte, 1<<20+1)) // more than a pipe holds
	p.s.check(err)
	return pipe
}

func TestInterruptWhileSigning(t *testing.T) {
	s := newSession(t).furnish()
	before := s.snapshot()
	for signal, message := range map[syscall.Signal]string{
		syscall.SIGINT: "interrupted", syscall.SIGTERM: "interrupted", syscall.SIGHUP: "interrupted", syscall.SIGKILL: "",
	} {
		for _, writerDies := range []bool{false, true} {
			p := s.process("sign -k s -o new.sig -")
			pipe := p.startReading()
			s.check(p.Process.Signal(signal))
			if writerDies {
				s.check(pipe.Close())
			}
			p.dies(signal, message)
			s.unchanged(before)
		}
	}
}

// Bash goes on after a command that merely exits at an interrupt.
func TestInterruptStopsAScript(t *testing.T) {
	s := newSession(t).furnish()
	before := s.snapshot()
	p := s.script("bash", `"$0" sign -k s -o new.sig -; echo >next`)
	p.startReading()
	s.check(syscall.Kill(-p.Process.Pid, syscall.SIGINT))
	p.dies(syscall.SIGINT, "interrupted")
	s.unchanged(before)
}

func TestIgnoredSignalsStayIgnored(t *testing.T) {
	s := newSession(t).furnish()
	p := s.script("sh", `trap '' INT QUIT HUP; exec "$0" sign -k s -`)
	pipe := p.startReading()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGQUIT, syscall.SIGHUP} {
		s.check(p.Process.Signal(signal))
	}
	s.check(pipe.Close())
	p.ends(0, "")
	s.contains(p.stdout.String(), "ETAJAC SIGNATURE")
}

func TestInterruptWhileMakingAKey(t *testing.T) {
	s := newSession(t)
	s.check(unix.Mkfifo("pass", 0o600))
	before := s.snapshot()
	p := s.process("keygen -t kex -o k --passphrase-file pass").start()
	fifo, err := os.OpenFile("pass", os.O_WRONLY, 0) // returns once the command has it open
	s.check(err)
	s.check(p.Process.Signal(syscall.SIGINT))
	p.dies(syscall.SIGINT, "interrupted")
	s.check(fifo.Close())
	s.unchanged(before)
}

func TestInterruptWhileSearching(t *testing.T) {
	const (
		search = "params search --family mestre --genus 2 --field 11^31 --seed x --jobs 1 --gp ./gp --out c.json"
		resume = "interrupted; run the same command to resume"
	)
	for signal, message := range map[syscall.Signal]string{syscall.SIGINT: resume, syscall.SIGTERM: resume, syscall.SIGKILL: ""} {
		t.Run(signal.String(), func(t *testing.T) {
			s := newSession(t)
			s.check(os.WriteFile("gp", []byte("#!/bin/sh\necho $$ >pid.new; mv pid.new pid; exec sleep 600\n"), 0o700))
			p := s.process(search).start()
			s.eventually("gp", func() bool { return exists("pid") })
			s.check(p.Process.Signal(signal))
			p.dies(signal, message)
			gone := func() bool { // an orphan stays a zombie until init reaps it
				stat, err := os.ReadFile("/proc/" + strings.TrimSpace(s.read("pid")) + "/stat")
				return err != nil || strings.Contains(string(stat), ") Z ")
			}
			if signal == syscall.SIGKILL {
				s.eventually("the end of gp", gone)
				return
			}
			if !gone() {
				t.Error("gp outlived the search")
			}
			if exists("c.json") {
				t.Error("an interrupted search wrote its output")
			}
			s.refuses(2, "another family, genus, field or seed", search+" --seed y")
		})
	}
}
