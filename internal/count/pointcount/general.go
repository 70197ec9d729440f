package pointcount

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/weil"
)

// GeneralLimit returns nil if GeneralOrder takes c, and otherwise the reason. At
// each limit a search takes seconds, and about 150 MB.
func GeneralLimit(c *hec.Curve) error {
	g, q, limit := c.Genus(), c.Field().Order(), 34
	if hasWordAdder(c) {
		if limit = 48; c.Field().Degree() > 1 {
			limit = 40
		}
	}
	// The width is above q^(g - 1/2), which spares working out a huge one.
	if (2*g-1)*(q.BitLen()-1) < 2*limit {
		if low, high := weil.Interval(q, g); high.Sub(high, low).BitLen() <= limit {
			return nil
		}
	}
	return fmt.Errorf("the Hasse-Weil interval has more than 2^%d integers, too many to search", limit)
}

// idleDraws is how many random classes in a row must lie in a subgroup for it to
// be taken as the whole group. Each misses a proper subgroup about half the time.
const idleDraws = 64

// GeneralOrder returns the order of the Jacobian of any curve within GeneralLimit.
//
// It grows a subgroup from random classes until just one multiple of its order
// lies in the Hasse-Weil interval, which proves the answer. One class is usually
// enough. If q is below about (6g)^2, even the whole group may have two multiples
// there, and then idleDraws decides.
func GeneralOrder(ctx context.Context, c *hec.Curve, random io.Reader) (*big.Int, error) {
	if err := GeneralLimit(c); err != nil {
		return nil, err
	}
	c, err := monicModel(c)
	if err != nil {
		return nil, err
	}
	if c.Genus() <= 3 && IsTiny(c) {
		return Exhaustive(c).At(1), nil
	}
	return growSubgroup(ctx, c, random)
}

func growSubgroup(ctx context.Context, c *hec.Curve, random io.Reader) (*big.Int, error) {
	q := c.Field().Order()
	low, high := weil.Interval(q, c.Genus())
	orders := candidates{low, high}
	likely := new(big.Int).Exp(q, big.NewInt(int64(c.Genus())), nil)
	known := big.NewInt(1) // the subgroup's order
	var parts []*sylow
	for idle := 0; idle < idleDraws && !orders.over(known).isSingle(); idle++ {
		d, err := c.RandomDivisor(random)
		if err != nil {
			return nil, err
		}
		rest := d.ScalarMultVarTime(known)
		multiple, err := findMultiple(ctx, rest, orders.over(known), new(big.Int).Quo(likely, known))
		if err != nil {
			return nil, err
		}
		multiple, primes, err := ClassOrder(ctx, rest, multiple)
		if err != nil {
			return nil, err
		}
		multiple.Mul(multiple, known) // kills d
		for _, l := range primes {
			if !slices.ContainsFunc(parts, func(s *sylow) bool { return s.prime.Cmp(l) == 0 }) {
				parts = append(parts, &sylow{prime: l})
			}
		}
		for _, s := range parts {
			if indexes := orders.over(known); indexes.isSingle() || indexes.over(s.prime).isEmpty() {
				continue // this part need not grow, or cannot
			}
			growth, err := s.include(ctx, d.ScalarMultVarTime(without(multiple, s.prime)))
			if err != nil {
				return nil, err
			}
			if growth.BitLen() > 1 {
				known, idle = growth.Mul(growth, known), -1
			}
		}
	}
	if indexes := orders.over(known); indexes.isSingle() {
		known.Mul(known, indexes.first)
	}
	return known, nil
}

// candidates is the integers from first to last.
type candidates struct{ first, last *big.Int }

// over returns the m for which m n is a candidate.
func (c candidates) over(n *big.Int) candidates {
	first := new(big.Int).Neg(c.first)
	return candidates{first.Neg(first.Div(first, n)), new(big.Int).Div(c.last, n)}
}

func (c candidates) isSingle() bool { return c.first.Cmp(c.last) == 0 }
func (c candidates) isEmpty() bool  { return c.first.Cmp(c.last) > 0 }

// monicModel returns the isomorphic curve v^2 = a^2g f(x/a), where a leads f.
func monicModel(c *hec.Curve) (*hec.Curve, error) {
	k, f := c.Field(), c.F()
	return hec.NewCurve(f.Compose(k.NewPoly(k.Zero(), f.Leading().Inverse())).Scale(f.Leading().Exp(big.NewInt(int64(2 * c.Genus())))))
}
