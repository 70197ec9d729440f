package notation

import (
	"math/big"
	"slices"
	"strings"
)

// MaxDegree bounds the degree in the first variable. That in the second is at most 2.
const MaxDegree = 4096

// Element is field.Element, which this package cannot import.
type Element[E any] interface {
	Add(E) E
	Mul(E) E
	Neg() E
	Exp(*big.Int) E
	IsZero() bool
}

// Field is *field.Field.
type Field[E any] interface {
	Characteristic() *big.Int
	Degree() int
	FromInt(*big.Int) (E, error)
}

// Polynomial reads a polynomial over k in up to two variables, each a letter of
// variables. The coefficient of x^i y^j is rows[j][i], and no row ends in 0.
//
// An integer is that multiple of 1, and z generates an extension field. In the
// place of x and y, a text may have the paper's u and v.
func Polynomial[E Element[E]](k Field[E], text, variables string) (rows [3][]E, err error) {
	if strings.ContainsAny(text, "uv") && !strings.ContainsAny(text, "xy") {
		variables = strings.NewReplacer("x", "u", "y", "v").Replace(variables)
	}
	s := &scanner{rest: text}
	// A sum of monomials never runs out of products.
	r := &ring[E]{s: s, k: k, p: k.Characteristic(), variables: variables, products: 1<<20/k.Degree() + 8*len(text)}
	a, err := parser[sparse[E]]{s, r}.whole()
	if err != nil {
		return rows, err
	}
	zero := []E{r.element(new(big.Int))}
	for m, c := range a {
		row := rows[m[1]]
		row = append(row, slices.Repeat(zero, max(0, m[0]+1-len(row)))...)
		row[m[0]], rows[m[1]] = c, row
	}
	return rows, nil
}

// monomial is the exponent of each variable.
type monomial [2]int

// sparse holds the non-zero terms of a polynomial.
type sparse[E Element[E]] map[monomial]E

func (a sparse[E]) addTerm(m monomial, c E) sparse[E] {
	if old, ok := a[m]; ok {
		c = c.Add(old)
	}
	if a[m] = c; c.IsZero() {
		delete(a, m)
	}
	return a
}

type ring[E Element[E]] struct {
	s         *scanner
	k         Field[E]
	p         *big.Int
	variables string
	products  int // how many more products in k the text may ask for
}

// element takes 0 <= n < q.
func (r *ring[E]) element(n *big.Int) E {
	c, _ := r.k.FromInt(n)
	return c
}

func (r *ring[E]) spend(products int) bool {
	if r.products -= products; r.products < 0 {
		r.s.fail("it takes too long to expand")
	}
	return r.s.err == nil
}

func (r *ring[E]) fits(m monomial) bool {
	if m[0] > MaxDegree {
		r.s.fail("the degree in %c is above %d", r.variables[0], MaxDegree)
	} else if m[1] > 2 {
		r.s.fail("the degree in %c is above 2", r.variables[1])
	}
	return r.s.err == nil
}

func (r *ring[E]) number(n *big.Int) sparse[E] {
	return sparse[E]{}.addTerm(monomial{}, r.element(n.Mod(n, r.p)))
}

func (r *ring[E]) letter(name rune) sparse[E] {
	var m monomial
	switch i := strings.IndexRune(r.variables, name); {
	case i >= 0:
		m[i] = 1
	case name == 'z' && r.k.Degree() > 1:
		return sparse[E]{m: r.element(r.p)}
	case name == 'z':
		r.s.fail("a prime field has no generator z")
	default:
		known := strings.Split(r.variables, "")
		if r.k.Degree() > 1 {
			known = append(known, "the field's generator z")
		}
		r.s.fail("%+q is unknown: use only %s", name, strings.Join(append(known, "integers"), ", "))
	}
	return sparse[E]{m: r.element(big.NewInt(1))}
}

func (r *ring[E]) add(a, b sparse[E]) sparse[E] {
	for m, c := range b {
		a.addTerm(m, c)
	}
	return a
}

func (r *ring[E]) negate(a sparse[E]) sparse[E] {
	for m, c := range a {
		a[m] = c.Neg()
	}
	return a
}

// multiply leaves its operands unchanged.
func (r *ring[E]) multiply(a, b sparse[E]) sparse[E] {
	product := sparse[E]{}
	if !r.spend(max(1, len(a)*len(b))) {
		return product
	}
	for m, c := range a {
		for n, d := range b {
			sum := monomial{m[0] + n[0], m[1] + n[1]}
			if !r.fits(sum) {
				return product
			}
			product.addTerm(sum, c.Mul(d))
		}
	}
	return product
}

func (r *ring[E]) divide(a, b sparse[E]) sparse[E] {
	return r.multiply(a, r.power(b, big.NewInt(-1)))
}

func (r *ring[E]) power(a sparse[E], k *big.Int) sparse[E] {
	if c, ok := a[monomial{}]; ok && len(a) == 1 {
		if r.spend(2 * k.BitLen()) {
			a[monomial{}] = c.Exp(k)
		}
		return a
	}
	if k.Sign() < 0 {
		r.s.fail("only a non-zero constant can divide")
	}
	result := r.number(big.NewInt(1))
	for i := k.BitLen() - 1; i >= 0 && r.s.err == nil; i-- {
		if result = r.multiply(result, result); k.Bit(i) == 1 {
			result = r.multiply(result, a)
		}
	}
	return result
}

// residue is PARI/GP's Mod, whose modulus must be 0 in the field.
func (r *ring[E]) residue(a, modulus sparse[E]) sparse[E] {
	if len(modulus) > 0 {
		r.s.fail("the modulus of a Mod belongs to another field")
	}
	return a
}
