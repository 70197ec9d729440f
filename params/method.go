package params

import (
	"context"
	"fmt"
	"io"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/pari"
	"github.com/etajac/etajac/internal/count/pointcount"
	"github.com/etajac/etajac/internal/count/weil"
)

// method is a way to count points over one field. Every method gives the same
// answer, which has passed pointcount.Check.
type method struct {
	name   string
	memory memory.Bytes // for one count
	jobs   int          // how many counts run at once
	// watch is that of pointcount.Schoof. The other methods never call it.
	count func(ctx context.Context, eta *endo.Endomorphism, random io.Reader, watch func(pointcount.Findings) bool) (weil.Polynomial, error)
}

// schoofFromBits is where Schoof's algorithm overtakes baby-step giant-step.
const schoofFromBits = 35

func (r *record) suitsSchoof() bool {
	return r.genus == 2 && r.degree == 1 && r.p.BitLen() >= schoofFromBits && r.p.BitLen() <= pointcount.MaxSchoofBits
}

func (r *record) suitsBabyGiant() bool { return r.q.BitLen() <= pointcount.MaxBits(r.genus, r.degree) }

// validateCountable reports whether any method reaches r's field.
func (r *record) validateCountable() error {
	if r.suitsSchoof() || r.suitsBabyGiant() || r.p.BitLen() <= pari.MaxCharacteristicBits {
		return nil
	}
	limit := pointcount.MaxBits(r.genus, r.degree)
	reach := fmt.Sprintf("Schoof's algorithm takes a prime field in genus 2, baby-step giant-step reaches 2^%d here", limit)
	if r.genus == 2 && r.degree == 1 {
		reach = fmt.Sprintf("Schoof's algorithm reaches 2^%d", pointcount.MaxSchoofBits)
	}
	return fmt.Errorf("points cannot be counted over this field of %d bits: %s, and PARI/GP needs a characteristic below 2^%d",
		r.q.BitLen(), reach, pari.MaxCharacteristicBits)
}

// chooseMethod takes a built-in method where it is the quicker one or the only
// one, for as many of the wanted jobs as fit in the budget. The field must have
// passed validateCountable.
func (r *record) chooseMethod(gpName string, jobs int, budget memory.Bytes) (m method, err error) {
	var gp pari.GP
	switch quicker := r.degree <= 3 || r.genus*r.q.BitLen() <= 52; {
	case r.suitsSchoof():
		m = method{name: "Schoof's algorithm", memory: pointcount.SchoofMemory(r.p), count: pointcount.Schoof}
	case r.suitsBabyGiant() && quicker:
		m = babyGiantMethod()
	default:
		if gp, err = pari.Find(gpName); err == nil {
			return r.gpMethod(gp, jobs, budget)
		}
		if m = babyGiantMethod(); !r.suitsBabyGiant() {
			return m, fmt.Errorf(`%w: install it with "apt install pari-gp", "dnf install pari-gp" or "brew install pari" (%w)`, ErrNoGP, err)
		}
	}
	return m, m.fit(jobs, budget)
}

func (m *method) fit(jobs int, budget memory.Bytes) (err error) {
	if m.jobs, err = budget.Fit(m.memory, jobs); err != nil {
		return fmt.Errorf("%w: with %s, %w", ErrLimit, m.name, err)
	}
	return nil
}

func babyGiantMethod() method {
	count := func(ctx context.Context, eta *endo.Endomorphism, random io.Reader, _ func(pointcount.Findings) bool) (weil.Polynomial, error) {
		return pointcount.Count(ctx, eta, random)
	}
	return method{name: "baby-step giant-step", memory: pointcount.Memory, count: count}
}

// gpMethod holds each gp to its share of the budget.
func (r *record) gpMethod(gp pari.GP, jobs int, budget memory.Bytes) (method, error) {
	m := method{name: "PARI/GP", memory: pari.Memory(r.p, r.degree, r.genus)}
	if err := m.fit(jobs, budget); err != nil {
		return m, err
	}
	share := budget / memory.Bytes(m.jobs)
	m.count = func(ctx context.Context, eta *endo.Endomorphism, random io.Reader, _ func(pointcount.Findings) bool) (weil.Polynomial, error) {
		return gp.CountWithin(ctx, eta.Curve(), random, share)
	}
	return m, nil
}
