package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/etajac/etajac/internal/protocol/keyformat"
)

const (
	asCommand   = "ETAJAC_TEST_AS_COMMAND"
	sizeLimit   = "ETAJAC_TEST_FILE_SIZE_LIMIT"
	atRealCosts = "ETAJAC_TEST_REAL_COSTS"
	patience    = time.Minute // before a process counts as hung
)

// TestMain lets the test binary stand in for the command.
func TestMain(m *testing.M) {
	if os.Getenv(asCommand) == "" {
		for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGHUP} {
			if signal.Ignored(s) { // as in a background job; the commands would inherit that
				signal.Notify(make(chan os.Signal, 1), s)
			}
		}
		os.Exit(m.Run())
	}
	if limit, err := strconv.ParseUint(os.Getenv(sizeLimit), 10, 64); err == nil {
		must(unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: limit, Max: limit}))
	}
	if os.Getenv(atRealCosts) != "" {
		keyformat.WrittenCosts = realCosts
	}
	main()
}

// process is the command in a session of its own, so with no terminal.
type process struct {
	*exec.Cmd
	s              *session
	stdout, stderr bytes.Buffer
}

func (s *session) process(line string) *process {
	self, err := os.Executable()
	s.check(err)
	return s.program(self, strings.Fields(line)...)
}

func (s *session) program(path string, args ...string) *process {
	ctx, cancel := context.WithTimeout(s.Context(), patience)
	s.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, path, args...), s: s}
	p.Env = append(os.Environ(), asCommand+"=1", "GORACE=atexit_sleep_ms=0")
	p.Stdout, p.Stderr, p.SysProcAttr = &p.stdout, &p.stderr, &syscall.SysProcAttr{Setsid: true}
	return p
}

func (p *process) start() *process {
	p.s.Helper()
	if name, _ := os.ReadFile("/proc/self/comm"); bytes.HasPrefix(name, []byte("qemu")) {
		p.s.Skip("an emulated test binary cannot start itself")
	}
	p.s.check(p.Start())
	return p
}

// ends waits for the process, and expects that status and message.
func (p *process) ends(status int, message string) {
	p.s.Helper()
	err := p.Wait()
	if p.ProcessState.ExitCode() != status || !strings.Contains(p.stderr.String(), message) {
		p.s.Fatalf("%q: %v: %s\nwant status %d and %q", p.Args[1:], err, &p.stderr, status, message)
	}
}

// dies waits for the process, and expects that signal to end it.
func (p *process) dies(signal syscall.Signal, message string) {
	p.s.Helper()
	p.ends(-1, message)
	if got := p.ProcessState.Sys().(syscall.WaitStatus).Signal(); got != signal {
		p.s.Fatalf("%q died by %v, want %v", p.Args[1:], got, signal)
	}
}

// script is a shell's commands, in which $0 is the command.
func (s *session) script(shell, commands string) *process {
	path, err := exec.LookPath(shell)
	if err != nil {
		s.Skip(err)
	}
	return s.program(path, "-c", commands, s.process("").Path)
}

func (s *session) eventually(what string, happened func() bool) {
	s.Helper()
	for began := time.Now(); !happened(); time.Sleep(time.Millisecond) {
		if time.Since(began) > patience {
			s.Fatal("gave up waiting for", what)
		}
	}
}

func TestFullDisk(t *testing.T) {
	s := newSession(t).furnish()
	s.write("pass", "x")
	s.write("n", "another message")
	before := s.snapshot()
	for _, c := range []struct {
		limit         int
		line, message string
	}{
		{100, "keygen -t kex -o new", "new.pub: file too large"},
		// There is room for the public key, and not for the private one.
		{len(s.read("k.pub")), "keygen -t kex -o new", "new: file too large"},
		{100, "passphrase s --new-passphrase-file pass", "s: file too large"},
		{100, "sign -k s n", "n.sig: file too large"},
		{100, "sign -k s --force -o m.sig n", "m.sig: file too large"},
		{10, "params search --family mestre --genus 2 --field 101 --seed x --insecure -o c", "c.checkpoint: file too large"},
	} {
		p := s.process(c.line)
		p.Env = append(p.Env, fmt.Sprintf("%s=%d", sizeLimit, c.limit))
		p.start().ends(2, c.message)
		s.unchanged(before)
	}
}

func TestBrokenStandardOutput(t *testing.T) {
	s := newSession(t).furnish()
	r, closed, err := os.Pipe()
	s.check(err)
	s.check(r.Close())
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	s.check(err)
	for message, stdout := range map[string]*os.File{"broken pipe": closed, "no space left": full} {
		p := s.process("derive -k k --peer k.pub")
		p.Stdout = stdout
		p.start().ends(2, message)
		s.check(stdout.Close())
	}
}

func TestPipesAndDevices(t *testing.T) {
	s := newSession(t).furnish()
	s.refuses(2, "it is a device", "derive -k /dev/zero --peer k.pub")
	s.refuses(2, "it is a device", "sign -k s -o x /dev/zero")
	s.refuses(2, "it is empty", "inspect /dev/null")
	s.refuses(2, "not a regular file", "sign -k s -f -o /dev/null m")

	for _, path := range []string{"/dev/null", "/dev/fd/0", "/proc/self/fd/0", "/dev/../dev/null", "/dev/shm/../null"} {
		s.refuses(2, "needs --out", "sign -k s", path)
		s.refuses(2, "needs --sig", "verify -k s.pub", path)
	}
	s.check(os.Symlink("/dev", "devices"))
	s.refuses(2, "needs --out", "sign -k s devices/null")
	s.refuses(2, "needs --sig", "verify -k s.pub /dev/stdin")
	s.stdin = strings.NewReader("message")
	if got := s.ok("sign -k s /dev/stdin").stdout; got != s.read("m.sig") {
		t.Errorf("the signature of /dev/stdin is %q", got)
	}
	if !hasSiblings("/dev/shm/file") || !hasSiblings("/device") {
		t.Error("a plain folder is taken for /dev")
	}

	want, key, peer := s.ok("derive -k k --peer k.pub"), s.read("k"), s.read("k.pub")
	s.check(unix.Mkfifo("fifo", 0o600))
	go func() { _ = os.WriteFile("fifo", []byte(key), 0) }()
	r, w, err := os.Pipe() // what a shell makes of <(cat k.pub)
	s.check(err)
	_, err = w.WriteString(peer)
	s.check(errors.Join(err, w.Close()))
	if got := s.ok(fmt.Sprintf("derive -k fifo --peer /dev/fd/%d", r.Fd())); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	s.check(r.Close())

	s.stdin = readFunc(func(b []byte) (int, error) { return len(b), nil })
	s.refuses(2, "too large", "inspect -")
	s.refuses(2, "too large", "params check -")
}

func TestReadablePrivateKey(t *testing.T) {
	s := newSession(t).furnish()
	const warning = "readable by others"
	for mode, want := range map[os.FileMode]int{0o600: 0, 0o400: 0, 0o640: 1, 0o604: 1} {
		for _, path := range []string{"k", "s", "k.pub"} {
			s.check(os.Chmod(path, mode))
		}
		for _, line := range []string{"derive -k k --peer k.pub", "sign -k s -o - m", "pubkey k", "inspect k k.pub", "params show k"} {
			if o := s.ok(line); strings.Count(o.stderr, warning) != want {
				t.Errorf("mode %o, %s: %+v", mode, line, o)
			}
		}
	}

	// As after writing to a file system that ignores modes.
	s.check(os.Chmod("k", 0o755))
	var stderr bytes.Buffer
	s.app(&stderr).checkWritten("k")
	s.contains(stderr.String(), warning, "0755")
}

func TestRewritingKeepsLinksAndOwner(t *testing.T) {
	s := newSession(t).furnish()
	s.write("pass", "x")
	s.check(errors.Join(os.Symlink("s", "link"), os.Link("s", "twin"), os.Chmod("s", 0o444)))
	owner := os.Geteuid()
	if os.Chown("s", 4321, -1) == nil {
		owner = 4321
	}
	s.contains(s.ok("passphrase link --new-passphrase-file pass").stderr, "other hard links")
	s.contains(s.read("s"), "ENCRYPTED")
	info, err := os.Stat("link")
	s.check(err)
	if target, _ := os.Readlink("link"); target != "s" || info.Mode() != 0o400 || int(info.Sys().(*syscall.Stat_t).Uid) != owner {
		t.Errorf("the link is to %q, and the key is %+v", target, info.Sys())
	}
}

func TestFIPSOnly(t *testing.T) {
	if build, _ := debug.ReadBuildInfo(); strings.Contains(build.String(), "purego") {
		t.Skip("Go has no FIPS mode in this build")
	}
	s := newSession(t).furnish()
	s.write("pass", "x")
	s.ok("keygen -t sign -o locked --passphrase-file pass")
	const refusal = "GODEBUG=fips140=only forbids"
	for line, message := range map[string]string{
		"keygen -t kex -o new": "", "derive -k k --peer k.pub": "", "sign -k s -o - m": "", "verify -k s.pub m": "", "inspect locked": "",
		"keygen -t kex -o x -p": refusal, "pubkey locked": refusal, "passphrase s --new-passphrase-file pass": refusal,
	} {
		p := s.process(line)
		p.Env = append(p.Env, "GODEBUG=fips140=only")
		p.start().ends(min(len(message), 2), message)
	}
}
