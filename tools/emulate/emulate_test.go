//go:build amd64 && !purego

package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/asm"
)

const engine = "internal/engine/"

// emulate runs the command, with the first old in each file of the folder replaced by planted.
func emulate(t *testing.T, folder, old, planted string, flags ...string) (string, error) {
	t.Helper()
	t.Setenv("ETAJAC_CPU_OFF", "")
	t.Setenv("ETAJAC_LONG", "")
	root, sources, err := findAssembly()
	if err != nil {
		t.Fatal(err)
	}
	dir, changed := filepath.Join(root, folder), slices.Clone(sources)
	for i, source := range sources {
		if filepath.Dir(source.Path) == dir {
			changed[i].Text = strings.Replace(source.Text, old, planted, 1)
		}
	}
	if old != "" && slices.EqualFunc(sources, changed, func(a, b asm.Source) bool { return a.Text == b.Text }) {
		t.Fatalf("%s has no %s", folder, old)
	}
	var out strings.Builder
	err = run(parseOptions(append(flags, "-short", "-failfast", dir)), root, changed, &out)
	return out.String(), err
}

func TestAllNamesWhatDidNotRun(t *testing.T) {
	out, err := emulate(t, engine+"arith/p127", "", "", "-all")
	if !strings.Contains(out, "vnni+ifma.\nok") || err == nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if missed := err.Error(); !strings.Contains(missed, "VNNI") || strings.Contains(missed, "p127/") {
		t.Errorf("the IFMA field ran, and no VNNI did, but %s", missed)
	}
}

func TestUnknownInstructionIsAnError(t *testing.T) {
	if _, err := emulate(t, engine+"arith/p127", "VPADDQ", "VPCONFLICTQ", "-list"); err == nil || !strings.Contains(err.Error(), "unknown instruction") {
		t.Errorf("got %v", err)
	}
}

// TestPlantedFaults changes one instruction, and expects the package's own tests to fail.
func TestPlantedFaults(t *testing.T) {
	testkit.SkipUnlessLong(t)
	for _, test := range []struct {
		folder, old, planted, want string
		flags                      []string
	}{
		{"arith/p127", "VPMADD52HUQ", "VPMADD52LUQ", "--- FAIL", nil},
		{"arith/p127", "VMOVDQU64 128(", "VMOVDQU64 136(", "out of bounds", nil},
		{"kernel", "VPMADD52HUQ", "VPMADD52LUQ", "--- FAIL", nil},
		{"arith/smallchar", "VPDPBUSD", "VPDPWSSD", "--- FAIL", nil},
		{"arith/smallchar", "VPMADDUBSW", "VPMADDWD", "--- FAIL", []string{"-avx2"}},
	} {
		if out, err := emulate(t, engine+test.folder, test.old, test.planted, test.flags...); err == nil || !strings.Contains(out, test.want) {
			t.Errorf("%s with %s for %s: %v\n%s", test.folder, test.planted, test.old, err, out)
		}
	}
}
