package etajac

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

const module = "github.com/etajac/etajac"

// layers lists folders from the top down. A package belongs to the nearest
// listed folder that holds it. It may import from that folder and from lower
// rows. The first two rows are for developers, so the library imports neither.
var layers = [][]string{
	{"tools"},
	{"internal/testkit"},
	{"cmd", "examples"},
	{"group/circlgroup", "hybrid/agehybrid", "hybrid/circlhybrid", "kex/circlkem", "kex/noisedh", "sign/circlsign"},
	{"keyfile"},
	{"internal/protocol/keyformat"},
	{"hybrid"},
	{"internal/protocol/xwing"},
	{"kex", "sign"},
	{"internal/protocol"},
	{"group"},
	{"internal/engine", "hec/jacobian"},
	{"params"},
	{"internal/count"},
	{"glv"},
	{"encoding", "endo"},
	{"hec"},
	{"field"},
	{".", "internal/engine/limbs", "internal/notation", "internal/protocol/labelled", "internal/protocol/textfile"},
}

// layerOf returns the listed folder that dir belongs to, and its row or -1.
func layerOf(dir string) (folder string, row int) {
	for folder = dir; ; folder = path.Dir(folder) {
		row = slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, folder) })
		if row >= 0 || !strings.Contains(folder, "/") {
			return folder, row
		}
	}
}

// wrongImports reads every Go file but tests, whatever its build tags and its
// module. It returns the breaches of the rule, and how many imports it judged.
func wrongImports(tree fs.FS) (faults []string, judged int, err error) {
	err = fs.WalkDir(tree, ".", func(name string, d fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case d.IsDir() && name != "." && (d.Name() == "testdata" || d.Name()[0] == '.'):
			return fs.SkipDir
		case d.IsDir() || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		folder, row := layerOf(path.Dir(name))
		if row < 0 {
			faults = append(faults, name+" is in no layer")
			return nil
		}
		source, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if dir, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, "\"`"), module+"/"); ours {
				judged++
				if target, targetRow := layerOf(dir); target != folder && targetRow <= row {
					faults = append(faults, fmt.Sprintf("%s imports %s, which is not below it", name, dir))
				}
			}
		}
		return nil
	})
	return faults, judged, err
}

func TestImportsPointDown(t *testing.T) {
	faults, judged, err := wrongImports(os.DirFS("."))
	if err != nil || judged == 0 {
		t.Fatalf("judged %d imports: %v", judged, err)
	}
	for _, fault := range faults {
		t.Error(fault)
	}
}

func TestPlantedImportsAreFound(t *testing.T) {
	for _, test := range []struct {
		file, imports string
		allowed       bool
	}{
		{"kex/a.go", "group", true},
		{"internal/engine/new/a.go", "internal/engine/vm", true},
		{"tools/new/a.go", "internal/testkit/vectors", true},
		{"field/a_test.go", "internal/testkit", true},
		{"field/a.go", "hec", false},
		{"kex/a.go", "sign", false},
		{"group/a.go", "internal/protocol/keys", false},
		{"internal/engine/vm/a_arm64.go", "group", false},
		{"internal/engine/limbs/a.go", "internal/engine/vm", false},
		{"internal/count/new/a.go", "params", false},
		{"group/a.go", "internal/testkit", false},
		{"cmd/etajac/a.go", "internal/testkit/vectors", false},
		{"kex/noisedh/a.go", "tools/bench", false},
		{"a.go", "tools/bench", false},
		{"unlisted/a.go", "field", false},
		{"internal/unlisted/a.go", "field", false},
	} {
		source := fmt.Appendf(nil, "package p\nimport _ %q\n", module+"/"+test.imports)
		faults, _, err := wrongImports(fstest.MapFS{test.file: {Data: source}})
		if err != nil || (len(faults) == 0) != test.allowed {
			t.Errorf("%s importing %s: %q, %v", test.file, test.imports, faults, err)
		}
	}
}
