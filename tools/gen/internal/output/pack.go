package output

import (
	"bytes"
	"regexp"
	"strings"
)

// lineWidth is the most characters that pack puts on a line.
const lineWidth = 160

var (
	// alone matches what keeps its own line: all that is not indented, comments,
	// and uses of arguments, which go vet checks line by line.
	alone = regexp.MustCompile(`^\S|^\s*$|//|#|:\s*$|\(FP\)`)
	// endsLine matches jumps and returns.
	endsLine = regexp.MustCompile(`^(?:J[A-Z]+|RET|B|B(?:EQ|NE|LT|LE|GT|GE|HI|HS|LO|LS)|[CT]BN?Z)\b`)
)

// pack joins runs of instructions with semicolons. Each line of assembly adds
// over two bytes to the line tables of every program that links it.
func pack(text []byte) []byte {
	var out bytes.Buffer
	var run string
	flush := func() {
		if run != "" {
			out.WriteString("\t" + run + "\n")
		}
		run = ""
	}
	for line := range strings.Lines(string(text)) {
		if alone.MatchString(line) {
			flush()
			out.WriteString(line)
			continue
		}
		instruction := strings.Join(strings.Fields(line), " ")
		if len(run)+len(instruction) > lineWidth {
			flush()
		}
		if run != "" {
			run += "; "
		}
		if run += instruction; endsLine.MatchString(instruction) {
			flush()
		}
	}
	flush()
	return out.Bytes()
}
