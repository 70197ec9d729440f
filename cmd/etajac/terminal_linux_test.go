package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/etajac/etajac/internal/testkit"
)

// terminal is a pseudo-terminal and the person at it.
type terminal struct {
	s              *session
	person, device *os.File
	mu             sync.Mutex
	screen         string
	answered       int // the length of screen at the last prompt
}

func (s *session) terminal() *terminal {
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		s.Skip("no pseudo-terminal:", err)
	}
	s.check(unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	n, err := unix.IoctlGetUint32(fd, unix.TIOCGPTN)
	s.check(err)
	t := &terminal{s: s, person: os.NewFile(uintptr(fd), "ptmx")}
	t.device, err = os.OpenFile(fmt.Sprintf("/dev/pts/%d", n), os.O_RDWR|unix.O_NOCTTY, 0)
	s.check(err)
	settings := t.settings()
	s.Cleanup(func() {
		if t.settings() != settings {
			s.Error("the terminal was not restored")
		}
		_, _ = t.device.Close(), t.person.Close()
	})
	go func() {
		for buffer := make([]byte, 256); ; {
			n, err := t.person.Read(buffer)
			if err != nil {
				return
			}
			t.mu.Lock()
			t.screen += string(buffer[:n])
			t.mu.Unlock()
		}
	}()
	return t
}

func (t *terminal) settings() unix.Termios {
	settings, err := unix.IoctlGetTermios(int(t.device.Fd()), unix.TCGETS)
	t.s.check(err)
	return *settings
}

// process has t as its controlling terminal, and none of its streams there.
func (t *terminal) process(line string) *process { return t.control(t.s.process(line)) }

func (t *terminal) control(p *process) *process {
	p.ExtraFiles, p.SysProcAttr.Setctty, p.SysProcAttr.Ctty = []*os.File{t.device}, true, 3
	return p
}

func (t *terminal) shows(text string) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return strings.Contains(t.screen, text)
}

// answer types once prompt shows, after the prompts that were answered before.
func (t *terminal) answer(prompt, keys string) {
	t.s.eventually(prompt, func() bool {
		t.mu.Lock()
		defer t.mu.Unlock()
		i := strings.Index(t.screen[t.answered:], prompt)
		if i >= 0 {
			t.answered += i + len(prompt)
		}
		return i >= 0
	})
	_, err := t.person.WriteString(keys)
	t.s.check(err)
}

func TestTypedPassphrase(t *testing.T) {
	s := newSession(t)
	tty := s.terminal()
	p := tty.process("keygen -t sign -o s --passphrase")
	if testkit.Long() {
		p.Env = append(p.Env, atRealCosts+"=1")
	}
	p.start()
	tty.answer("New passphrase for s: ", "one\r")
	tty.answer("again: ", "two\r")
	tty.answer("differ; try again.\r\nNew passphrase for s: ", "s\u00e9same\tx\x7fouvre\r")
	tty.answer("again: ", "s\u00e9same\touvre\r")
	p.ends(0, "")
	if realCosts.String() != "m=32768,t=12,p=4" || strings.Contains(s.read("s"), realCosts.String()) != testkit.Long() {
		t.Errorf("the costs are %v, and the key is\n%s", realCosts, s.read("s"))
	}
	s.write("pass", "s\u00e9same\touvre\n")
	s.ok("pubkey s --passphrase-file pass")

	// One prompt serves every file, and standard input is data.
	s.write("m", "message\n")
	p = tty.process("sign -k s m -")
	p.Stdin = strings.NewReader("message\n")
	p.start()
	tty.answer("Passphrase for s: ", "s\u00e9sameouvre\r")
	tty.answer("try again.\r\nPassphrase for s: ", "s\u00e9same\touvre\r")
	p.ends(0, "")
	s.ok("verify -k s.pub m")
	if p.stdout.String() != s.read("m.sig") || p.stderr.Len() > 0 {
		t.Errorf("it printed %q and %q", &p.stdout, &p.stderr)
	}
	if tty.shows("ouvre") {
		t.Error("the passphrase was echoed")
	}

	p = tty.process("pubkey s").start()
	for range tries {
		tty.answer("Passphrase for s: ", "wrong\r")
	}
	p.ends(2, "wrong passphrase")
}

func TestShortenedPassphraseStillOpens(t *testing.T) {
	for name, c := range map[string]struct{ typed, kept string }{
		"shortened-koi8": {"\xd0\xc1\xd2\xcf\xcc\xd81", "1"},
		"shortened-tab":  {"left\tright", "leftright"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSession(t)
			if testkit.Long() { // the first release's own files, at their real costs
				s.write("s", s.read(s.testdata("keys/"+name+".key")))
				s.write("s.pub", s.read(s.testdata("keys/"+name+".pub")))
			} else {
				s.write("pass", c.kept)
				s.ok("keygen -t sign -o s --passphrase-file pass")
			}
			tty := s.terminal()
			p := tty.process("passphrase s").start()
			tty.answer("Passphrase for s: ", c.typed+"\r")
			tty.answer("New passphrase for s: ", "whole\r")
			tty.answer("again: ", "whole\r")
			p.ends(0, "warning: s is locked with a shortened passphrase")
			s.write("pass", "whole")
			if s.ok("pubkey s --passphrase-file pass").stdout != s.read("s.pub") {
				t.Error("the key has changed")
			}
		})
	}
}

func TestAbandonedPassphrase(t *testing.T) {
	for name, c := range map[string]struct {
		answers []string
		message string
		signal  syscall.Signal
	}{
		"mismatch": {slices.Repeat([]string{"one\r", "two\r"}, tries), "the passphrases differ", 0},
		"empty":    {[]string{"\r"}, "the passphrase is empty", 0},
		"KOI8-R":   {[]string{"\xd0\xc1\xd2\xcf\xcc\xd81\r"}, "set the terminal to UTF-8", 0},
		"arrow":    {[]string{"ac\x1b[Db\r"}, "control key", 0},
		"ctrl-d":   {[]string{"\x04"}, "interrupted", 0},
		"ctrl-c":   {[]string{"one\r", "on\x03"}, "interrupted", syscall.SIGINT},
		"sigterm":  {[]string{"on"}, "interrupted", syscall.SIGTERM},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSession(t)
			tty := s.terminal()
			p := tty.process("keygen -t kex -o k -p").start()
			for _, keys := range c.answers {
				tty.answer(": ", keys)
			}
			if c.signal == syscall.SIGTERM {
				s.check(p.Process.Signal(c.signal))
			}
			if c.signal == 0 {
				p.ends(2, c.message)
			} else {
				p.dies(c.signal, c.message)
			}
			s.unchanged(nil)
		})
	}
}

func TestCtrlCAtAPromptStopsAScript(t *testing.T) {
	s := newSession(t)
	const commands = `"$0" keygen -t kex -o k -p; echo >next`
	tty := s.terminal()
	p := tty.control(s.script("bash", commands)).start()
	tty.answer("New passphrase", "on\x03")
	p.dies(syscall.SIGINT, "interrupted")
	s.unchanged(nil)

	p = tty.control(s.script("bash", "trap '' INT; "+commands)).start()
	tty.answer("New passphrase", "on\x03two\r")
	tty.answer("again", "two\r")
	p.ends(0, "")
	s.contains(s.read("k"), "ENCRYPTED")
}

func TestProgressOnlyOnATerminal(t *testing.T) {
	s := newSession(t).furnish()
	tty := s.terminal()
	piped, shown := s.process("sign -k s -"), tty.process("sign -k s -")
	shown.Stderr = tty.device
	r, w, err := os.Pipe()
	s.check(err)
	piped.Stdin, shown.Stdin = r, r
	piped.start()
	shown.start()
	s.eventually("progress", func() bool { return tty.shows("B/s\rSigning: 0 B") })
	s.check(w.Close())
	piped.ends(0, "")
	shown.ends(0, "")
	s.check(r.Close())
	if piped.stderr.Len() > 0 || piped.stdout.String() != shown.stdout.String() {
		t.Errorf("off a terminal: %q and %q", &piped.stdout, &piped.stderr)
	}
}
