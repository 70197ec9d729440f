package asm

import (
	"go/ast"
	goparser "go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Source is a file of assembly on disk.
type Source struct {
	Path, Text string
	Arch       string // from the end of its name
	// Declarations has the functions without bodies in its folder's files *_ARCH.go.
	Declarations map[string]Declaration
}

// Declaration is the Go declaration of a function that is written in assembly.
type Declaration struct {
	Path string
	Type *ast.FuncType
}

// Find reads every .s file below root, outside hidden folders.
func Find(root string) (sources []Source, err error) {
	err = filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() && path != root && d.Name()[0] == '.' {
			return fs.SkipDir
		}
		stem, isAssembly := strings.CutSuffix(path, ".s")
		if err != nil || !isAssembly {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		s := Source{Path: path, Text: string(text), Arch: stem[strings.LastIndex(stem, "_")+1:]}
		s.Declarations, err = declarations(filepath.Dir(path), s.Arch)
		sources = append(sources, s)
		return err
	})
	return sources, err
}

func declarations(dir, arch string) (map[string]Declaration, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	found := map[string]Declaration{}
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), "_"+arch+".go") {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		file, err := goparser.ParseFile(token.NewFileSet(), path, nil, goparser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		for _, d := range file.Decls {
			if f, ok := d.(*ast.FuncDecl); ok && f.Body == nil {
				found[f.Name.Name] = Declaration{path, f.Type}
			}
		}
	}
	return found, nil
}

// Role is what an argument is to the function that takes it.
type Role int

// The roles of arguments. All but Data are public.
const (
	Data    Role = iota
	Pointer      // also the base of a slice
	Length       // of a slice, or its capacity
	Count        // an int
)

// Roles returns the role of each name that assembly has for an argument. go vet
// checks that each name goes with its offset.
func (d Declaration) Roles() map[string]Role {
	roles := map[string]Role{}
	for _, parameter := range d.Type.Params.List {
		for _, name := range parameter.Names {
			switch t := parameter.Type.(type) {
			case *ast.StarExpr:
				roles[name.Name] = Pointer
			case *ast.ArrayType:
				if t.Len == nil {
					roles[name.Name+"_base"], roles[name.Name+"_len"], roles[name.Name+"_cap"] = Pointer, Length, Length
				}
			case *ast.Ident:
				if t.Name == "int" {
					roles[name.Name] = Count
				}
			}
		}
	}
	return roles
}
