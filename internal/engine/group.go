package engine

import (
	"fmt"
	"math/big"
	"sync"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/params"
)

// Config describes a subgroup of odd prime order that does not divide its
// cofactor. The curve must have an affine point.
type Config struct {
	ID                      string // see chooseBackend
	Eta                     *endo.Endomorphism
	ArtinSchreier           bool
	Order, Cofactor, Lambda *big.Int
	Generator               []byte
	Surface                 *formula.Surface // nil for none; with one, the Jacobian is (Z/2)^4 x Z/n, and n is below 2^252
	Features                cpufeature.Set
}

// Group is the subgroup, with its scalar multiplications.
type Group struct {
	*Jacobian
	scalarLimbs int
	cofactor    multiplier
	generator   Class

	variable, fixed *plan
	generatorTable  func() *Table
	generatorJoint  func() *joint
	contains        func(w *vm.Work, x Class) bool
	surface         *surface // nil for none
}

// Window widths, in bits of each short scalar. A table of a variable base has
// 2^(2g-1) entries; that of a fixed base has 2^(fixedWidth-1) for each window.
const (
	variableWidth = 2
	fixedWidth    = 5
)

// NewGroup returns the group. Its tables and masks are made on first use.
func NewGroup(cfg Config) (*Group, error) {
	return newGroup(cfg, chooseBackend(cfg.Eta.Curve().Field(), cfg.ID, cfg.Features))
}

func newGroup(cfg Config, b backend) (*Group, error) {
	g := &Group{
		Jacobian:    newJacobian(cfg.Eta, b),
		scalarLimbs: limbs.Count(cfg.Order.BitLen()),
		cofactor:    multiplier{limbs.FromBig(cfg.Cofactor, limbs.Count(cfg.Cofactor.BitLen())), cfg.Cofactor.BitLen()},
	}
	split, err := glv.NewLattice(cfg.Order, cfg.Lambda, g.c.genus)
	if err != nil {
		return nil, err
	}
	whole, err := glv.NewLattice(cfg.Order, cfg.Lambda, 1)
	if err != nil {
		return nil, err
	}
	g.variable = newVariablePlan(split, variableWidth)
	g.fixed = newFixedPlan(whole, fixedWidth)
	forGenerator := newFixedPlan(whole, b.generatorWidth)
	if g.wide != nil && g.wide.spreadsFixedBase {
		forGenerator = newFixedPlan(whole, fixedWidth)
		forGenerator.spread = true
	}
	g.generatorTable = sync.OnceValue(func() *Table { return g.newTable(forGenerator, g.generator) })
	g.generatorJoint = sync.OnceValue(g.newJoint)

	w := vm.Acquire()
	defer w.Release()
	g.generator = g.c.newClass()
	if err := g.decode(w, g.generator, cfg.Generator); err != nil {
		return nil, fmt.Errorf("generator: %w", err)
	}
	g.surface = g.newSurface(cfg, b)
	g.contains = g.subgroupTest(cfg, split)
	return g, nil
}

func (g *Group) takeScalar(w *vm.Work) Scalar { return Scalar{w.Take(g.scalarLimbs)} }

// Generator returns the generator, which the caller must not change.
func (g *Group) Generator() Class { return g.generator }

// GeneratorTable returns the generator's table.
func (g *Group) GeneratorTable() *Table { return g.generatorTable() }

// Decode sets z to the element that the public bytes b encode. On an error it
// leaves z unchanged.
func (g *Group) Decode(z Class, b []byte) error {
	w := vm.Acquire()
	defer w.Release()
	class := g.c.takeClass(w)
	if err := g.decodeElement(w, class, b); err != nil {
		return err
	}
	z.Set(class)
	return nil
}

// decodeElement is decode with the subgroup check.
func (g *Group) decodeElement(w *vm.Work, class Class, b []byte) error {
	compressed, signs, err := g.parse(w, class, b)
	if err != nil {
		return err
	}
	if compressed && g.surface != nil {
		return elementError(g.surface.single.decompress(w, class, signs&1, signs>>1))
	}
	if err = g.complete(w, class, compressed, signs); err == nil && !g.contains(w, class) {
		return encoding.ErrSubgroup
	}
	return err
}

// elementError is decompressError with the subgroup check.
func elementError(offCurve, otherSigns, outside uint64) error {
	err := decompressError(offCurve, otherSigns)
	if err == nil && outside&1 == 1 {
		return encoding.ErrSubgroup
	}
	return err
}

// ConfigFor returns the configuration of a parameter set.
func ConfigFor(set *params.Set, features cpufeature.Set) Config {
	return Config{
		ID:            set.ID(),
		Eta:           set.Endomorphism(),
		ArtinSchreier: set.Family() == params.ArtinSchreier,
		Order:         set.Order(),
		Cofactor:      set.Cofactor(),
		Lambda:        set.Lambda(),
		Generator:     set.Generator(),
		Surface:       formula.NamedSurface(set.ID(), set.Endomorphism()),
		Features:      features,
	}
}
