package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/params"
)

// realCosts is what the command writes. The tests' own keys open at once.
var realCosts = keyformat.WrittenCosts

func init() { keyformat.WrittenCosts = keyformat.Costs{MemoryKiB: 8, Passes: 1, Lanes: 1} }

// session runs the command in this process, in a new folder, with no terminal.
type session struct {
	*testing.T
	root  string // of the repository
	stdin io.Reader
}

type outcome struct {
	status         int
	stdout, stderr string
}

func newSession(t *testing.T) *session {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	return &session{T: t, root: root, stdin: strings.NewReader("")}
}

func (s *session) app(stderr io.Writer) *app {
	return &app{
		ctx: s.Context(), stdin: s.stdin, stderr: stderr,
		openTerminal: func() (_, _ *os.File, _ error) { return nil, nil, errors.ErrUnsupported },
	}
}

// run takes a line to split at spaces, and then arguments to keep whole.
func (s *session) run(line string, whole ...string) outcome {
	var stdout, stderr bytes.Buffer
	status := s.app(&stderr).run(append(strings.Fields(line), whole...), &stdout)
	return outcome{status, stdout.String(), stderr.String()}
}

func (s *session) ok(line string, whole ...string) outcome {
	s.Helper()
	o := s.run(line, whole...)
	if o.status != 0 {
		s.Fatalf("%s %q: status %d: %s", line, whole, o.status, o.stderr)
	}
	return o
}

// refuses expects that status and message, no result, and no change to a file.
func (s *session) refuses(status int, message, line string, whole ...string) {
	s.Helper()
	before := s.snapshot()
	o := s.run(line, whole...)
	if o.status != status || !strings.Contains(o.stderr, message) || o.stdout != "" {
		s.Errorf("%s %q: got %+v, want status %d and %q", line, whole, o, status, message)
	}
	s.unchanged(before)
}

// snapshot lists every file with its contents.
func (s *session) snapshot() []string {
	entries, err := os.ReadDir(".")
	s.check(err)
	var files []string
	for _, e := range entries {
		if files = append(files, e.Name()); e.Type().IsRegular() {
			files = append(files, s.read(e.Name()))
		}
	}
	return files
}

func (s *session) unchanged(before []string) {
	s.Helper()
	if after := s.snapshot(); !slices.Equal(before, after) {
		s.Errorf("the files were %.40q, and are now %.40q", before, after)
	}
}

func (s *session) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *session) read(path string) string {
	s.Helper()
	data, err := os.ReadFile(path)
	s.check(err)
	return string(data)
}

func (s *session) write(path, text string) {
	s.Helper()
	s.check(os.WriteFile(path, []byte(text), 0o600))
}

func (s *session) contains(text string, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			s.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func (s *session) testdata(path string) string { return filepath.Join(s.root, "testdata", path) }

// furnish makes the kex key k, the sign key s, and m with its signature m.sig.
func (s *session) furnish() *session {
	s.write("m", "message")
	s.ok("keygen -t kex -o k")
	s.ok("keygen -t sign -o s")
	s.ok("sign -k s m")
	return s
}

func TestUsageErrors(t *testing.T) {
	s := newSession(t).furnish()
	for line, message := range map[string]string{
		"":                                "needs a command",
		"params":                          "needs a command",
		"completion":                      "needs a command",
		"keygne":                          `did you mean "keygen"`,
		"params nonsense":                 "unknown command",
		"completion csh":                  "unknown command",
		"help nonsense":                   "unknown command",
		"version --nonsense":              "unknown flag",
		"keygen":                          "needs --out and --type",
		"keygen -t rsa -o x":              "kex or sign",
		"keygen -t kex -o -":              "cannot be -",
		"keygen -t kex -o x --set p256":   "mestre5-p127",
		"keygen -t kex -o x --set=":       "--set is empty",
		"keygen -t kex -o none/x":         "cannot create it",
		"keygen -t kex -o ./":             "folder",
		"sign -k s":                       "takes one file",
		"sign -k s -o x m k.pub":          "there are 2",
		"verify -k s.pub -s m.sig m m":    "there are 2",
		"verify -k s.pub":                 "takes one file",
		"verify -k s.pub --key= m":        "--key is empty",
		"inspect":                         "takes one file",
		"passphrase":                      "takes one private key",
		"sign -k s -o x .":                "folder",
		"sign -k s -o x absent":           "absent: ",
		"verify -k s.pub -":               "needs --sig",
		"verify -k s.pub -s absent m":     "absent: ",
		"verify -k s.pub -s m.sig absent": "absent: ",
		"pubkey":                          "takes one private key",
	} {
		s.refuses(2, message, line)
	}
	s.refuses(2, "the most is 255", "sign -k s -o x m --context", strings.Repeat("c", 256))
	s.refuses(2, "a?[2J?b", "inspect", "a\x1b[2J\nb")
	s.stdin = strings.NewReader(s.read("s"))
	s.refuses(2, "only one file can be standard input", "sign -k - -")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space") }

func TestResultsGoToStandardOutput(t *testing.T) {
	s := newSession(t).furnish()
	for _, line := range []string{
		"derive -k k --peer k.pub", "sign -k s -o - m", "verify -k s.pub m", "pubkey k", "inspect k", "version", "--version",
		"--help", "help params search", "completion bash", "completion zsh", "completion fish", "completion powershell",
		"params list", "params show as5-5e37", "params check mestre5-p127",
	} {
		if o := s.ok(line + " --insecure"); o.stdout == "" || o.stderr != "" {
			t.Errorf("%s: %+v", line, o)
		}
		var stderr bytes.Buffer
		if status := s.app(&stderr).run(strings.Fields(line), fullDisk{}); status != 2 {
			t.Errorf("%s: status %d after a failed write", line, status)
		}
		s.contains(stderr.String(), "standard output: no space")
	}
}

func TestRepeatedFlag(t *testing.T) {
	s := newSession(t).furnish()
	s.contains(s.ok("keygen -t kex -t sign -o x").stderr, "--type is given more than once")
	s.contains(s.read("x.pub"), "Purpose: sign")
	if o := s.ok("keygen -t kex -t kex -o y"); o.stderr != "" {
		t.Errorf("the same value twice: %+v", o)
	}
}

func TestCompletion(t *testing.T) {
	s := newSession(t)
	for _, line := range []string{"keygen --set", "params show", "params check"} {
		s.contains(s.ok("__complete "+line, "").stdout, params.Names()...)
	}
	s.contains(s.ok("__complete keygen --type", "").stdout, "kex", "sign")
	s.contains(s.ok("__complete params search --family", "").stdout, "artin-schreier")
	if got := s.ok("__complete keygen --set ./").stdout; got != ":0\n" {
		t.Errorf("a path is not left to the shell: %q", got)
	}
}

func TestVersion(t *testing.T) {
	if got := version(&debug.BuildInfo{Main: debug.Module{Version: "v1.2.3"}}, true); !strings.HasPrefix(got, "v1.2.3 go") {
		t.Error(got)
	}
	if got := version(nil, false); !strings.HasPrefix(got, "(unknown) go") {
		t.Error(got)
	}
}
