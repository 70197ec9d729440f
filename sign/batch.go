package sign

import (
	"crypto/rand"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// BatchItem holds the arguments of one call of VerifyWithOptions.
type BatchItem struct {
	Key       *PublicKey
	Message   []byte
	Signature []byte
	Options   *Options
}

// VerifyBatch returns nil if every item verifies, and otherwise what
// VerifyWithOptions returns for each. The items may differ in set and options.
// Time is linear in their number, however many are bad.
//
// Where that is quicker it tests random combinations of the items, and the
// chance that one with a bad item passes is at most 2^-128.
func VerifyBatch(items []BatchItem) []error { return verifyBatch(items, quickest) }

// strategy is a way to verify a chunk. All give the same answers in every group.
type strategy int

const (
	singly strategy = iota
	inLanes
	combined
)

// quickest returns the strategy for count items of g, as BenchmarkBatch measures.
func quickest(g *group.Group, count int) strategy {
	switch lanes := g.BatchSize(); {
	case lanes == 4 && count >= 48 && g.ID() != surfaceSet:
		return combined
	case lanes > 1 && count >= 3:
		return inLanes
	case count >= 8:
		return combined
	}
	return singly
}

// surfaceSet has products so fast with vectors that a combination never wins.
const surfaceSet = "mestre5-k127"

// prefersTable reports whether k is quickest on its own: a precomputed key's
// table beats four lanes, though not eight.
func prefersTable(k *PublicKey) bool {
	s := k.state()
	return s != nil && s.Table != nil && s.Group().BatchSize() == 4
}

func verifyBatch(items []BatchItem, choose func(*group.Group, int) strategy) []error {
	var (
		errs keys.Errors
		c    chunk
	)
	for from := 0; from < len(items); from += keys.Chunk {
		window := items[from:min(from+keys.Chunk, len(items))]
		var taken [keys.Chunk]bool
		for first := range window {
			if taken[first] {
				continue
			}
			g := window[first].Key.Group()
			c.count = 0
			for i := first; i < len(window); i++ {
				item := &window[i]
				if !g.Equal(item.Key.Group()) {
					continue
				}
				if taken[i] = true; prefersTable(item.Key) {
					errs.Set(from+i, len(items), VerifyWithOptions(item.Key, item.Message, item.Signature, item.Options))
				} else {
					errs.Set(from+i, len(items), c.add(items, from+i))
				}
			}
			if c.count > 0 {
				c.verify(g, choose(g, c.count), items, &errs)
			}
		}
	}
	return errs
}

// chunk is well-formed items of one group.
type chunk struct {
	count  int
	index  [keys.Chunk]int // in the whole batch
	claims [keys.Chunk]claim
	points [keys.Chunk]group.Element // each R, computed or decoded
}

func (c *chunk) add(items []BatchItem, i int) error {
	item := &items[i]
	if err := c.claims[c.count].set(item.Key.state(), item.Message, item.Signature, item.Options.value()); err != nil {
		return err
	}
	c.index[c.count] = i
	c.count++
	return nil
}

func (c *chunk) verify(g *group.Group, how strategy, items []BatchItem, errs *keys.Errors) {
	if how == inLanes {
		c.verifyInLanes(g, items, errs)
		return
	}
	if how == combined && c.combinationHolds(g, items) {
		return
	}
	for j, i := range c.index[:c.count] {
		errs.Set(i, len(items), c.claims[j].check(items[i].Key.public, items[i].Signature))
	}
}

// verifyInLanes computes each R, as single verification does.
func (c *chunk) verifyInLanes(g *group.Group, items []BatchItem, errs *keys.Errors) {
	var (
		results, bases [keys.Chunk]*group.Element
		minusH, s      [keys.Chunk]*group.Scalar
	)
	n := c.count
	for j, i := range c.index[:n] {
		results[j], bases[j] = &c.points[j], &items[i].Key.public.Element
		minusH[j], s[j] = &c.claims[j].minusH, &c.claims[j].s
	}
	g.VarTimeDoubleScalarBaseMultBatch(results[:n], minusH[:n], bases[:n], s[:n])
	for j, i := range c.index[:n] {
		errs.Set(i, len(items), checkCommitment(results[j], items[i].Signature))
	}
}

// combinationHolds reports whether every R is in the subgroup, and the sum of
// [z]([s]G + [-h]A - R) is the identity for a random weight z of each item.
// It is false if n < 2^128, where a bad item would pass too often.
func (c *chunk) combinationHolds(g *group.Group, items []BatchItem) bool {
	const weightSize = 16
	if g.ScalarSize() <= weightSize {
		return false
	}
	var (
		random   [keys.Chunk * weightSize]byte
		padded   [domain.MaxUniformSize]byte
		factors  [2 * keys.Chunk]group.Scalar
		scalars  [2*keys.Chunk + 1]*group.Scalar
		elements [2*keys.Chunk + 1]*group.Element
	)
	n, sum := c.count, g.NewScalar()
	rand.Read(random[:n*weightSize])
	for j, i := range c.index[:n] {
		r := &c.points[j]
		if _, err := r.Set(g.NewIdentity()).SetBytes(items[i].Signature[:g.ElementSize()]); err != nil {
			return false
		}
		copy(padded[:weightSize], random[j*weightSize:])
		z := domain.Reduce(&factors[2*j], g, padded[:g.UniformSize()])
		sum.MultiplyAdd(z, &c.claims[j].s, sum)
		factors[2*j+1].Multiply(z, &c.claims[j].minusH)
		scalars[2*j], elements[2*j] = z, r.Negate(r)
		scalars[2*j+1], elements[2*j+1] = &factors[2*j+1], &items[i].Key.public.Element
	}
	scalars[2*n], elements[2*n] = sum, g.NewGenerator()
	return new(group.Element).VarTimeMultiScalarMult(scalars[:2*n+1], elements[:2*n+1]).IsIdentity() == 1
}
