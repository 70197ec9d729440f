package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"math/big"
	mathrand "math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/params"
)

// suite holds the secrets of one set. Each list starts with the cases that
// differ most, because -cases keeps only the first few.
type suite struct {
	g     *group.Group
	limit int

	scalars    []namedScalar
	elements   []namedElement
	pairs      []pair
	products   []product      // on the identity and on bases with a sound table
	traps      []product      // those of products whose base was chosen for the scalar
	degenerate []product      // on bases that may take the slow path
	point      *group.Element // random
}

type namedScalar struct {
	name string
	*group.Scalar
}

type namedElement struct {
	name string
	*group.Element
}

type pair struct {
	name string
	p, q *group.Element
}

type product struct {
	name string
	kind string // the case in the vector file
	k    *group.Scalar
	p    *group.Element
}

func newSuite(file string, limit int) *suite {
	data := must(os.ReadFile(file))
	g := must(group.FromParams(must(params.Parse(data))))
	s := &suite{g: g, limit: limit}
	s.addScalars()

	random, identity, generator := s.scalars[0].Scalar, g.NewIdentity(), g.NewGenerator()
	p := g.HashToElement(nil, nil)
	s.point = p
	s.elements = []namedElement{{"random", p}, {"identity", identity}, {"generator", generator}}
	s.pairs = []pair{
		{"random", p, generator}, {"equal", p, p}, {"opposite", p, g.NewIdentity().Negate(p)},
		{"identity on the right", p, identity}, {"identity on the left", identity, p}, {"both identity", identity, identity},
	}
	s.products = []product{{name: "random", k: random, p: p}, {name: "0 times the identity", k: g.NewScalar(), p: identity}}
	if g.Params().IsNamed() {
		s.addVectors(data)
	} else {
		for _, k := range s.scalars[1:] {
			s.products = append(s.products, product{name: k.name, k: k.Scalar, p: p})
		}
	}
	s.products = append(s.products, product{name: "the identity", k: random, p: identity}, product{name: "the generator", k: random, p: generator})
	return s
}

func (s *suite) addScalars() {
	n, lambda := s.g.Order(), s.g.Params().Lambda()
	add := func(name string, x *big.Int, offset int64) {
		k := s.g.NewScalar().SetBigIntVarTime(new(big.Int).Add(x, big.NewInt(offset)))
		s.scalars = append(s.scalars, namedScalar{name, k})
	}
	top := new(big.Int).Lsh(big.NewInt(1), uint(n.BitLen()-1))
	s.scalars = []namedScalar{{"random", s.g.HashToScalar([]byte{1}, nil)}}
	add("0", n, 0)
	add("n-1", n, -1)
	add("1", n, 1)
	add("lambda", lambda, 0)
	add("2", n, 2)
	add("n-lambda", new(big.Int).Neg(lambda), 0)
	add("(n+1)/2", new(big.Int).Rsh(n, 1), 1)
	add("the top bit", top, 0)
	add("all bits below the top", top, -1)
	s.scalars = append(s.scalars, namedScalar{"another random", s.g.HashToScalar([]byte{2}, nil)})
}

func (s *suite) addVectors(data []byte) {
	var f vectors.File
	if err := json.Unmarshal(data, &f); err != nil {
		log.Panic(err)
	}
	element := func(b []byte) *group.Element { return must(s.g.NewIdentity().SetBytes(b)) }
	for _, row := range f.Elements {
		s.elements = append(s.elements, namedElement{row.Case, element(row.Uncompressed)})
	}
	for _, row := range f.Sums {
		s.pairs = append(s.pairs, pair{row.Case, element(row.P), element(row.Q)})
	}
	var others []product
	for i, row := range f.Products {
		x := product{fmt.Sprintf("product %d, %s", i, row.Case), row.Case, must(s.g.NewScalar().SetCanonicalBytes(row.K)), element(row.P)}
		switch {
		case strings.HasPrefix(row.Case, "degenerate") && x.p.IsIdentity() == 0:
			s.degenerate = append(s.degenerate, x)
		case strings.HasPrefix(row.Case, "chosen base"):
			s.traps = append(s.traps, x)
		default:
			others = append(others, x)
		}
	}
	if len(f.Elements) == 0 || len(f.Sums) == 0 || len(s.traps) == 0 || len(s.degenerate) == 0 {
		log.Panic("a named set needs its vector file, with special sums, chosen bases and degenerate bases")
	}
	s.traps = kindsFirst(s.traps)
	s.products = slices.Concat(s.products, s.traps, others)
}

// kindsFirst moves one product of each kind to the front.
func kindsFirst(products []product) []product {
	var first, rest []product
	for _, x := range products {
		if slices.ContainsFunc(first, func(y product) bool { return y.kind == x.kind }) {
			rest = append(rest, x)
		} else {
			first = append(first, x)
		}
	}
	return append(first, rest...)
}

// isLow reports whether p is not the identity, and has degree below the genus.
func (s *suite) isLow(p *group.Element) bool {
	return p.IsIdentity() == 0 && p.Divisor().U().Degree() < s.g.Params().Genus()
}

// byteCases returns cases that fill b. None is zero as a scalar.
func byteCases(b []byte) []secret {
	random := func(seed byte) func() {
		return func() { must(mathrand.NewChaCha8([32]byte{seed}).Read(b)) }
	}
	return []secret{
		{"random", random(1)},
		{"nearly all zeros", func() { clear(b); b[0] = 1 }},
		{"all ones", func() { copy(b, bytes.Repeat([]byte{0xff}, len(b))) }},
		{"another random", random(2)},
		{"a third random", random(3)},
	}
}

// scalarCases returns cases that set k.
func (s *suite) scalarCases(k *group.Scalar) (cases []secret) {
	for _, x := range s.scalars {
		cases = append(cases, secret{x.name, func() { k.Set(x.Scalar) }})
	}
	return cases
}

// few applies -cases.
func (s *suite) few(cases []secret) []secret {
	if s.limit > 0 && len(cases) > s.limit {
		return cases[:s.limit]
	}
	return cases
}
