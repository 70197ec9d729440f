package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/etajac/etajac/internal/testkit"
)

// TestDocumentedCommands runs each page's sh blocks as one script.
func TestDocumentedCommands(t *testing.T) {
	testkit.SkipUnlessLong(t)
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip(err)
	}
	for _, page := range []string{"command.md", "custom-curves.md"} {
		t.Run(page, func(t *testing.T) {
			s := newSession(t)
			probe := s.process("version").start()
			probe.ends(0, "")
			bin := t.TempDir()
			s.check(os.Symlink(probe.Path, filepath.Join(bin, "etajac")))

			script := ""
			for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(s.read(filepath.Join(s.root, "docs", page)), -1) {
				if strings.HasPrefix(block[1], "etajac params search") && !strings.Contains(block[1], "--insecure") {
					t.Run("strong search", func(t *testing.T) { startsSearching(&session{T: t}, bash, probe.Path, block[1]) })
					continue
				}
				script += block[1]
			}
			p := s.program(bash, "-euo", "pipefail", "-c", script)
			p.Env = append(p.Env, "PATH="+bin+":"+os.Getenv("PATH"))
			p.start().ends(0, "")
			s.contains(p.stdout.String(), "Good signature")
		})
	}
}

// startsSearching checks that a search too long to finish here is accepted.
func startsSearching(s *session, bash, command, line string) {
	if _, err := exec.LookPath("gp"); err != nil {
		s.Skip("a strong set needs PARI/GP:", err)
	}
	p := s.program(bash, "-c", `exec "$0"`+strings.TrimPrefix(line, "etajac"), command)
	p.Stderr = nil
	stderr, err := p.StderrPipe()
	s.check(err)
	p.start()
	first, _ := bufio.NewReader(stderr).ReadString('\n')
	s.contains(first, "Counting points by PARI/GP")
	s.check(p.Process.Signal(syscall.SIGINT))
	p.dies(syscall.SIGINT, "")
}
