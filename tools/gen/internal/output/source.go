package output

import (
	"bytes"
	"fmt"
)

// Source is a file that is written line by line.
type Source struct {
	bytes.Buffer
	Indent string
}

// Emit appends lines.
func (s *Source) Emit(lines ...string) {
	for _, line := range lines {
		s.WriteString(s.Indent + line + "\n")
	}
}

// Emitf appends a formatted line.
func (s *Source) Emitf(format string, args ...any) { s.Emit(fmt.Sprintf(format, args...)) }
