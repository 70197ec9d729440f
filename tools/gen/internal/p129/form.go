package p129

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/tools/gen/internal/interval"
)

const (
	words  = 3
	offset = 573 // p - 2^128

	// rareBits bounds the low word of a tight value whose top word is 1.
	rareBits = 32
)

// box is a range for each word of w0 + w1 2^64 + w2 2^128.
type box [words]interval.Range

// form is the values that an element may take: those in any of its boxes.
type form []box

var (
	common = box{interval.Word, interval.Word, interval.Between(0, 0)}

	// stored is what package p129 and the kernels take and return: below 2^129.
	stored = form{common, {interval.Word, interval.Word, interval.Between(1, 1)}}

	// tight is below 2^128 + 2^rareBits. The assembly multiplies only these.
	tight = form{common, {interval.Between(0, 1<<rareBits-1), interval.Between(0, 0), interval.Between(1, 1)}}

	// condition has its truth in bit 0 of w0.
	condition = form{{interval.Word, interval.Word, interval.Word}}
)

func constantForm(n *big.Int) form {
	var b box
	for i, w := range limbs.FromBig(n, words) {
		b[i] = interval.Exactly(new(big.Int).SetUint64(w))
	}
	return form{b}
}

func (b box) within(c box) bool { return b[0].Within(c[0]) && b[1].Within(c[1]) && b[2].Within(c[2]) }

// check returns an error unless every value of f is one of g.
func (f form) check(g form) error {
	for _, b := range f {
		if !slices.ContainsFunc(g, b.within) {
			return fmt.Errorf("words in %v could be outside %v", b, g)
		}
	}
	return nil
}

func (f form) hull() box {
	h := f[0]
	for _, b := range f[1:] {
		for i := range h {
			h[i] = h[i].Hull(b[i])
		}
	}
	return h
}

// excess returns the most by which a value of f can exceed 2^128.
func (f form) excess() *big.Int {
	most := new(big.Int)
	for _, b := range f {
		n := new(big.Int).Sub(b[2].Hi, big.NewInt(1))
		n.Lsh(n, 64).Add(n, b[1].Hi)
		if n.Lsh(n, 64).Add(n, b[0].Hi); n.Cmp(most) > 0 {
			most = n
		}
	}
	return most
}

// ceiling describes the greatest value of f, for a comment.
func (f form) ceiling() string {
	excess := f.excess()
	if excess.IsUint64() {
		return fmt.Sprintf("at most 2^128 + %d", excess)
	}
	return fmt.Sprintf("below 2^%d", excess.Add(excess, new(big.Int).Lsh(big.NewInt(1), 128)).BitLen())
}

// element names the three words of a value.
type element [words]string

// operand is an element with all that is known of it.
type operand struct {
	element
	form form
}

// analyse returns the form of result after code, for every choice of the
// operands, or an error if a word could overflow. limit is interval.Run's.
func analyse(code []interval.Instruction, operands []operand, result element, limit int) (f form, err error) {
	starts := []interval.State{{}}
	for _, o := range operands {
		if _, repeated := starts[0][o.element[0]]; repeated {
			continue
		}
		var cases []interval.State
		for _, start := range starts {
			for _, b := range o.form {
				s := maps.Clone(start)
				for i, name := range o.element {
					s[name] = b[i]
				}
				cases = append(cases, s)
			}
		}
		starts = cases
	}
	for _, start := range starts {
		ends, err := interval.Run(code, start, limit)
		if err != nil {
			return nil, err
		}
		for _, s := range ends {
			var b box
			for i, name := range result {
				if b[i], err = s.Read(name); err != nil {
					return nil, err
				}
			}
			f = append(f, b)
		}
	}
	return f, nil
}
