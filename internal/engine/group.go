package engine

import (
	"fmt"
	"math/big"
	"sync"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/params"
)

// Config describes a subgroup of odd prime order that does not divide its
// cofactor. The curve must have an affine point.
type Config struct {
	ID                      string // see NewJacobian
	Eta                     *endo.Endomorphism
	ArtinSchreier           bool
	Order, Cofactor, Lambda *big.Int
	Generator               []byte
	Features                cpufeature.Set
}

// Group is the subgroup, with its scalar multiplications.
type Group struct {
	*Jacobian
	scalarLimbs  int
	cofactor     []uint64
	cofactorBits int
	generator    []uint64

	variable, fixed *plan
	generatorTable  func() *Table
	generatorJoint  func() *joint
	contains        func(w *vm.Work, x []uint64) bool
}

// Window widths, in bits of each short scalar. A table of a variable base has
// 2^(2g-1) entries; that of a fixed base has 2^(fixedWidth-1) for each window.
const (
	variableWidth = 2
	fixedWidth    = 5
)

// NewGroup returns the group. Its tables and masks are made on first use.
func NewGroup(cfg Config) (*Group, error) {
	g := &Group{
		Jacobian:     NewJacobian(cfg.Eta, cfg.ID, cfg.Features),
		scalarLimbs:  limbs.Count(cfg.Order.BitLen()),
		cofactor:     limbs.FromBig(cfg.Cofactor, limbs.Count(cfg.Cofactor.BitLen())),
		cofactorBits: cfg.Cofactor.BitLen(),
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
	g.fixed = &plan{lattice: whole, width: fixedWidth, windows: whole.Windows(fixedWidth)}
	g.contains = g.subgroupTest(cfg, split)
	g.generatorTable = sync.OnceValue(func() *Table { return g.NewTable(g.generator) })
	g.generatorJoint = sync.OnceValue(g.newJoint)

	w := vm.Acquire()
	defer w.Release()
	g.generator = make([]uint64, g.Words())
	if err := g.decode(w, g.generator, cfg.Generator); err != nil {
		return nil, fmt.Errorf("generator: %w", err)
	}
	return g, nil
}

// Generator returns the generator, which the caller must not change.
func (g *Group) Generator() []uint64 { return g.generator }

// GeneratorTable returns the generator's table.
func (g *Group) GeneratorTable() *Table { return g.generatorTable() }

// Decode sets z to the element that the public bytes b encode. On an error it
// leaves z unchanged.
func (g *Group) Decode(z []uint64, b []byte) error {
	w := vm.Acquire()
	defer w.Release()
	class := w.Take(g.Words())
	if err := g.checkSubgroup(w, class, g.decode(w, class, b)); err != nil {
		return err
	}
	copy(z, class)
	return nil
}

// checkSubgroup adds the subgroup check to the result of decoding class.
func (g *Group) checkSubgroup(w *vm.Work, class []uint64, err error) error {
	if err == nil && !g.contains(w, class) {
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
		Features:      features,
	}
}
