package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/testkit/asm"
	"github.com/etajac/etajac/internal/testkit/x86"
)

// overlay holds the files that go test sees in the place of those on disk.
type overlay struct {
	root     string
	files    map[string]string // the text for each path
	required []string          // the stubs that a full check must run
}

const featuresFile = `package cpufeature

func init() {
	features := (detect() | %d) &^ switchedOff()
	available = func() Set { return features }
}
`

func newOverlay(root string, interpreted cpufeature.Set) *overlay {
	path := filepath.Join(root, "internal", "engine", "cpufeature", "emulated.go")
	return &overlay{root: root, files: map[string]string{path: "//go:build !purego\n\n" + fmt.Sprintf(featuresFile, uint(interpreted))}}
}

// replace puts stubs in the place of the functions of that level and above. The
// assembly stays under other names, since native functions may call it.
func (v *overlay) replace(source asm.Source, from x86.Level) error {
	program, err := x86.Parse(source.Text)
	if err != nil {
		return err
	}
	file, err := filepath.Rel(v.root, source.Path)
	if err != nil {
		return err
	}
	file = filepath.ToSlash(file)
	var renames []string
	var shared string // the variable that holds the program
	for _, f := range program.Functions {
		level, err := program.Level(f)
		if err != nil {
			return err
		}
		d, declared := source.Declarations[f.Name]
		if level < from || !declared {
			continue
		}
		text, err := v.importing(d.Path)
		if err != nil {
			return err
		}
		if shared == "" {
			shared = "emulatedFile_" + f.Name
			text += fmt.Sprintf("\nvar %s = emulator.Lazily(%q)\n", shared, source.Text)
		}
		text = strings.Replace(text, "\nfunc "+f.Name+"(", "\nfunc native_"+f.Name+"(", 1)
		text += fmt.Sprintf("\nvar emulated_%s = emulator.Stub{File: %q, Name: %[1]q, Program: %[3]s}\n", f.Name, file, shared)
		v.files[d.Path] = text + stub(f.Name, d.Type)
		renames = append(renames, "·"+f.Name+"(SB)", "·native_"+f.Name+"(SB)")
		// The kits have only loops to be timed.
		if !program.IsSubroutine(f) && !strings.HasPrefix(file, "internal/testkit/") {
			v.required = append(v.required, (&x86.Stub{File: file, Name: f.Name}).String())
		}
	}
	if renames != nil {
		v.files[source.Path] = strings.NewReplacer(renames...).Replace(source.Text)
	}
	return nil
}

var packageClause = regexp.MustCompile(`(?m)^package \w+`)

// importing returns the text of a Go file, which imports the interpreter.
func (v *overlay) importing(path string) (string, error) {
	if text, ok := v.files[path]; ok {
		return text, nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text := string(data)
	end := packageClause.FindStringIndex(text)[1]
	return text[:end] + `; import emulator "github.com/etajac/etajac/internal/testkit/x86"` + text[end:], nil
}

// stub returns a Go function of type t that calls the interpreter.
func stub(name string, t *ast.FuncType) string {
	var arguments []string
	declare := func(list *ast.FieldList, pass string) string {
		if list == nil {
			return ""
		}
		var variables []string
		for _, field := range list.List {
			for range max(1, len(field.Names)) {
				variable := "arg" + strconv.Itoa(len(arguments))
				variables = append(variables, variable+" "+types.ExprString(field.Type))
				arguments = append(arguments, "emulator."+pass+"(&"+variable+")")
			}
		}
		return strings.Join(variables, ", ")
	}
	parameters, results := declare(t.Params, "In"), declare(t.Results, "Out")
	return fmt.Sprintf("\n//go:noinline\nfunc %s(%s) (%s) {\n\temulated_%[1]s.Call(%[4]s)\n\treturn\n}\n", name, parameters, results, strings.Join(arguments, ", "))
}

// write writes the files to dir, and returns the value of go's flag -overlay.
func (v *overlay) write(dir string) (string, error) {
	paths := map[string]string{}
	for path, text := range v.files {
		paths[path] = filepath.Join(dir, strconv.Itoa(len(paths))+filepath.Base(path))
		if err := os.WriteFile(paths[path], []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	index, err := json.Marshal(struct{ Replace map[string]string }{paths})
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, "overlay.json")
	return path, os.WriteFile(path, index, 0o600)
}
