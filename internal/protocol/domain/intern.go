package domain

import (
	"runtime"
	"sync"
	"weak"

	"github.com/etajac/etajac/group"
)

// The table is weak, so a program that meets many custom sets does not keep
// their tables for ever.
var (
	mu     sync.Mutex
	chosen map[string]weak.Pointer[group.Group]
)

// Intern returns a group equal to g: the same pointer for every group with g's
// ID, for as long as anything holds that pointer. Adapters made from separate
// copies of a custom set then compare equal with ==, as circl's own do. It
// panics if g is nil or the zero value.
func Intern(g *group.Group) *group.Group {
	if g == nil || g.ID() == "" {
		panic("etajac: an adapter needs a group from group.Default, ByName or FromParams")
	}
	mu.Lock()
	defer mu.Unlock()
	if first := chosen[g.ID()].Value(); first != nil {
		return first
	}
	if chosen == nil {
		chosen = make(map[string]weak.Pointer[group.Group])
	}
	chosen[g.ID()] = weak.Make(g)
	runtime.AddCleanup(g, forget, g.ID())
	return g
}

func forget(id string) {
	mu.Lock()
	defer mu.Unlock()
	if chosen[id].Value() == nil { // another group may have taken the place since
		delete(chosen, id)
	}
}
