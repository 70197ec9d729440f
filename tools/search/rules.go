package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/pointcount"
)

// model is a curve of Mestre's genus-2 family.
type model struct{ s, t field.Element }

// candidate is the models of a curve and of its twist, least first.
type candidate struct {
	label  string
	models []model
}

type verdict struct {
	passed bool
	text   string
}

type rule func(context.Context, candidate) (verdict, error)

func found(m model, n *big.Int) verdict {
	return verdict{true, fmt.Sprintf("found s = %v, t = %v, n = %v", m.s, m.t, n)}
}

// smallParameters returns s = 2 with t = 1, 2 and so on.
func smallParameters(k *field.Field) (candidates []candidate) {
	for t := 1; t <= 1000; t++ {
		candidates = append(candidates, candidate{strconv.Itoa(t), []model{{k.FromInt64(2), k.FromInt64(int64(t))}}})
	}
	return candidates
}

// primeOrder is the rule of mestre5-p127.
func primeOrder(ctx context.Context, c candidate) (verdict, error) {
	eta, err := endo.Mestre5(c.models[0].s, c.models[0].t)
	if err != nil {
		return verdict{text: "singular"}, nil
	}
	if !eta.Curve().F().IsIrreducible() {
		return verdict{text: "divisible by 2"}, nil
	}
	var known pointcount.Findings
	chi, err := pointcount.Schoof(ctx, eta, rand.Reader, func(f pointcount.Findings) bool { known = f; return f.Factor == 0 })
	switch {
	case errors.Is(err, pointcount.ErrDropped):
		return verdict{text: fmt.Sprintf("divisible by %d", known.Factor)}, nil
	case err != nil:
		return verdict{}, err
	case !chi.At(1).ProbablyPrime(20):
		return verdict{text: fmt.Sprintf("the order %v is composite", chi.At(1))}, nil
	}
	return found(c.models[0], chi.At(1)), nil
}

// readCandidates reads lines "LABEL S T S T ...".
func readCandidates(k *field.Field, r io.Reader) (candidates []candidate, err error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(string(text)) {
		label, rest, _ := strings.Cut(line, " ")
		words := strings.Fields(rest)
		var numbers []field.Element
		for _, word := range words {
			if n, ok := new(big.Int).SetString(word, 10); ok {
				if e, err := k.FromInt(n); err == nil {
					numbers = append(numbers, e)
				}
			}
		}
		if len(words) == 0 || len(words)%2 == 1 || len(numbers) != len(words) {
			return nil, fmt.Errorf("%q is not a label and pairs of numbers below p", line)
		}
		c := candidate{label: label}
		for i := 0; i < len(numbers); i += 2 {
			c.models = append(c.models, model{numbers[i], numbers[i+1]})
		}
		candidates = append(candidates, c)
	}
	return candidates, nil
}

// sixteenTimesPrime is the rule of mestre5-k127, whose candidates all have 16
// classes of order dividing 2.
func sixteenTimesPrime(ctx context.Context, c candidate) (verdict, error) {
	eta, err := endo.Mestre5(c.models[0].s, c.models[0].t)
	if err != nil {
		return verdict{}, err
	}
	var known pointcount.Findings
	chi, err := pointcount.Schoof(ctx, eta, rand.Reader, func(f pointcount.Findings) bool {
		known = f
		return f.Factor == 0 || f.TwistFactor == 0
	})
	if errors.Is(err, pointcount.ErrDropped) {
		return verdict{text: fmt.Sprintf("divisible by %d, and the twist by %d", known.Factor, known.TwistFactor)}, nil
	} else if err != nil {
		return verdict{}, err
	}
	return c.leastModel(chi.At(1), chi.At(-1))
}

// leastModel finds the first model whose order, one of the two, is 16 times a prime.
func (c candidate) leastModel(orders ...*big.Int) (verdict, error) {
	for _, m := range c.models {
		eta, err := endo.Mestre5(m.s, m.t)
		if err != nil {
			return verdict{}, err
		}
		for _, order := range orders {
			n := new(big.Int).Rsh(order, 4)
			if order.TrailingZeroBits() == 4 && n.ProbablyPrime(20) && pointcount.CheckOrder(eta.Curve(), order, rand.Reader) == nil {
				return found(m, n), nil
			}
		}
	}
	return verdict{text: fmt.Sprintf("no model has 16 times a prime, of the orders %v", orders)}, nil
}
