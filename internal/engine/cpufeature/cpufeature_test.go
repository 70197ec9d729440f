package cpufeature

import "testing"

func TestSwitchingOff(t *testing.T) {
	for list, want := range map[string]string{
		"":           "portable",
		"ifma, VNNI": "vnni+ifma",
		"mulx,what":  "mulx",
		"all":        "mulx+avx2+vnni+ifma+arm64",
	} {
		if got := parse(list).String(); got != want {
			t.Errorf("%q names %s, want %s", list, got, want)
		}
	}
}

func TestPathsShrinkToPortable(t *testing.T) {
	paths := Paths()
	t.Log("CPU paths:", paths)
	for i, path := range paths[1:] {
		if path == paths[i] || !paths[i].Has(path) {
			t.Errorf("%v follows %v", path, paths[i])
		}
	}
	if paths[0] != Available() || paths[len(paths)-1] != 0 {
		t.Errorf("the paths are %v", paths)
	}
}
