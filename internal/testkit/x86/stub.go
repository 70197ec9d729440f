package x86

import (
	"fmt"
	"os"
	"sync"
)

// LogVariable names the environment variable that names a file. Each [Stub]
// adds a line to that file when it first runs.
const LogVariable = "ETAJAC_EMULATE_LOG"

// Stub takes the place of a function, in a build that tools/emulate makes.
type Stub struct {
	File, Name string
	Program    func() (*Program, error)
	logged     sync.Once
}

// Lazily returns a function that parses source once.
func Lazily(source string) func() (*Program, error) {
	return sync.OnceValues(func() (*Program, error) { return Parse(source) })
}

// String is the stub's line in the log.
func (s *Stub) String() string { return s.File + ": " + s.Name }

// Call is [Program.Call], but it panics on a fault.
func (s *Stub) Call(arguments ...Argument) {
	s.logged.Do(s.log)
	p, err := s.Program()
	if err == nil {
		err = p.Call(s.Name, arguments...)
	}
	if err != nil {
		panic(fmt.Errorf("%s: %w", s.File, err))
	}
}

// log ignores errors: a function that is not logged counts as never run.
func (s *Stub) log() {
	if file, err := os.OpenFile(os.Getenv(LogVariable), os.O_WRONLY|os.O_APPEND, 0); err == nil {
		_, _ = fmt.Fprintln(file, s)
		_ = file.Close()
	}
}
