package output

import (
	"strings"
	"testing"
)

func TestPack(t *testing.T) {
	const (
		head  = "TEXT ·f(SB), $0-8\n\tMOVQ  p+0(FP), SI\n\n\t// A comment.\nagain:\n"
		loose = head + "\tADDQ  AX, AX\n\tDECQ  CX\n\tJNZ   again\n\tNOTQ  AX\n\tNEGQ  AX // why\n\tNOTQ  AX\nout:\n\tRET\n"
		tight = head + "\tADDQ AX, AX; DECQ CX; JNZ again\n\tNOTQ AX\n\tNEGQ  AX // why\n\tNOTQ AX\nout:\n\tRET\n"
	)
	if got := string(pack([]byte(loose))); got != tight {
		t.Errorf("got\n%s", got)
	}
	long := string(pack([]byte(strings.Repeat("\tADDQ AX, AX\n", 100))))
	if strings.Count(long, "ADDQ AX, AX") != 100 || strings.Count(long, "\n") != 9 {
		t.Errorf("got\n%s", long)
	}
}
