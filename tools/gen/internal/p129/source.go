package p129

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"

	"github.com/etajac/etajac/tools/gen/internal/interval"
)

// elementFile is the Go arithmetic, from the generator's folder.
const elementFile = "../../internal/engine/arith/p129/element.go"

// movers are the functions of that file that only move words, choose between
// elements, or call the others. Every other one is analysed.
var movers = []string{"Load", "Store", "Select", "Neg", "Square"}

var (
	operators = map[token.Token]interval.Op{
		token.ADD: interval.Add, token.SUB: interval.Sub, token.MUL: interval.Mul, token.AND: interval.And, token.SHR: interval.ShiftRight,
		token.ADD_ASSIGN: interval.Add, token.SUB_ASSIGN: interval.Sub,
	}
	intrinsics = map[string]interval.Op{"bits.Add64": interval.Add, "bits.Sub64": interval.Sub, "bits.Mul64": interval.Mul}
)

// proveSource reads the Go arithmetic and returns the form of each function's
// result. It fails unless each takes any stored elements to a stored one without
// overflow, so that any sequence of calls is safe.
func proveSource(source []byte) (map[string]form, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "element.go", source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	prologue, forms := &reader{files: files}, map[string]form{}
	for _, d := range file.Decls {
		switch d := d.(type) {
		case *ast.GenDecl:
			prologue.declare(d)
		case *ast.FuncDecl:
			if name := d.Name.Name; !slices.Contains(movers, name) {
				if forms[name], err = prologue.prove(d); err != nil {
					return nil, fmt.Errorf("%s: %w", name, err)
				}
			}
		}
	}
	return forms, nil
}

// reader turns the little of Go that the arithmetic uses into instructions, and
// refuses the rest.
type reader struct {
	files    *token.FileSet
	elements []operand // the parameters, which are assigned to word by word
	code     []interval.Instruction
	err      error
}

func fields(name string) element { return element{name + ".w0", name + ".w1", name + ".w2"} }

func (r reader) prove(f *ast.FuncDecl) (form, error) {
	for _, parameter := range f.Type.Params.List {
		for _, name := range parameter.Names {
			r.elements = append(r.elements, operand{fields(name.Name), stored})
		}
	}
	for _, s := range f.Body.List {
		switch s := s.(type) {
		case *ast.DeclStmt:
			r.declare(s.Decl.(*ast.GenDecl))
		case *ast.AssignStmt:
			r.assign(s)
		case *ast.ReturnStmt:
			result := r.element(s.Results[0])
			if r.err != nil {
				return nil, r.err
			}
			// That two words times two words fit in four takes this many cases to see.
			const limit = 256
			f, err := analyse(r.code, r.elements, result, limit)
			if err != nil {
				return nil, err
			}
			return f, f.check(stored)
		default:
			r.refuse(s)
		}
	}
	return nil, fmt.Errorf("%v: no result", r.files.Position(f.End()))
}

func (r *reader) refuse(n ast.Node) {
	if r.err == nil {
		r.err = fmt.Errorf("%v: the analysis does not read this", r.files.Position(n.Pos()))
	}
}

func (r *reader) emit(at ast.Node, in interval.Instruction) string {
	if in.Low == "" {
		in.Low = fmt.Sprint("temporary ", len(r.code))
	}
	in.Source = r.files.Position(at.Pos()).String()
	r.code = append(r.code, in)
	return in.Low
}

func (r *reader) declare(d *ast.GenDecl) {
	for _, spec := range d.Specs {
		if v, ok := spec.(*ast.ValueSpec); ok {
			for i, name := range v.Names {
				in := interval.Instruction{Op: interval.Copy, Low: name.Name}
				if v.Values != nil {
					in.X = r.word(v.Values[i])
				}
				r.emit(v, in)
			}
		}
	}
}

func (r *reader) assign(s *ast.AssignStmt) {
	in := interval.Instruction{Low: types.ExprString(s.Lhs[0])}
	call, isCall := s.Rhs[0].(*ast.CallExpr)
	op, updates := operators[s.Tok]
	switch {
	case len(s.Rhs) != 1 || slices.ContainsFunc(r.elements, func(o operand) bool { return o.element == fields(in.Low) }):
		r.refuse(s)
	case isCall && len(s.Lhs) == 2:
		var known bool
		if in.Op, known = intrinsics[types.ExprString(call.Fun)]; !known {
			r.refuse(s)
			return
		}
		in.X, in.Y, in.High = r.word(call.Args[0]), r.word(call.Args[1]), types.ExprString(s.Lhs[1])
		if in.Op == interval.Mul {
			in.Low, in.High = in.High, in.Low
		} else {
			in.C = r.word(call.Args[2])
		}
		if in.High == "_" {
			in.High = ""
		}
	case updates:
		in.Op, in.X, in.Y = op, in.Low, r.word(s.Rhs[0])
	case s.Tok == token.ASSIGN || s.Tok == token.DEFINE:
		in.Op, in.X = interval.Copy, r.word(s.Rhs[0])
	default:
		r.refuse(s)
	}
	r.emit(s, in)
}

// word returns the variable or number that holds e.
func (r *reader) word(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Ident, *ast.SelectorExpr, *ast.BasicLit:
		return types.ExprString(e)
	case *ast.ParenExpr:
		return r.word(e.X)
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			return r.emit(e, interval.Instruction{Op: interval.Sub, Y: r.word(e.X)})
		}
	case *ast.BinaryExpr:
		if op, ok := operators[e.Op]; ok {
			return r.emit(e, interval.Instruction{Op: op, X: r.word(e.X), Y: r.word(e.Y)})
		}
	}
	r.refuse(e)
	return ""
}

func (r *reader) element(e ast.Expr) element {
	if literal, ok := e.(*ast.CompositeLit); ok && len(literal.Elts) == words {
		return element{r.word(literal.Elts[0]), r.word(literal.Elts[1]), r.word(literal.Elts[2])}
	}
	return fields(r.word(e))
}
