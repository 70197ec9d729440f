package domain

import (
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/params"
)

func customGroup(t *testing.T) *group.Group {
	t.Helper()
	data, err := os.ReadFile("../../../testdata/params/tiny-f5.json")
	if err != nil {
		t.Fatal(err)
	}
	set, err := params.Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	g, err := group.FromParams(set)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestOneGroupForEachID(t *testing.T) {
	first := Intern(customGroup(t))
	runtime.GC()
	if Intern(customGroup(t)) != first {
		t.Error("one ID has two groups")
	}
	if Intern(group.Default()) != group.Default() {
		t.Error("two IDs have one group")
	}
}

func TestUnusedGroupIsForgotten(t *testing.T) {
	id := Intern(customGroup(t)).ID()
	for range 500 {
		runtime.GC()
		mu.Lock()
		_, kept := chosen[id]
		mu.Unlock()
		if !kept {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Error("the table keeps a group that nothing uses")
}

func TestMissingGroupPanics(t *testing.T) {
	for _, g := range []*group.Group{nil, {}} {
		func() {
			defer func() {
				if _, explained := recover().(string); !explained {
					t.Errorf("Intern(%v) does not say what is wrong", g)
				}
			}()
			Intern(g)
		}()
	}
}
