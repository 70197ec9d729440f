package trace

import (
	"debug/gosym"
	"slices"
	"strings"
	"testing"
)

// The entries of a made-up program's functions.
const (
	begin = 0x1000 + 0x100*iota
	end
	caller
	callee
	allocator
	morestack
	typeAssert
	textEnd
)

func madeUpProgram() *Program {
	p := &Program{
		textStart: begin, textEnd: textEnd, lines: new(gosym.Table),
		begin: begin, end: end, allocator: allocator, morestack: morestack, typeAssert: typeAssert,
	}
	for i, name := range strings.Fields("begin end caller callee allocator morestack typeAssert") {
		entry := uint64(begin + 0x100*i)
		p.lines.Funcs = append(p.lines.Funcs, gosym.Func{
			Entry: entry, End: entry + 0x100, Sym: &gosym.Sym{Name: name}, Obj: new(gosym.Obj), LineTable: gosym.NewLineTable(nil, 0),
		})
	}
	return p
}

type lastDifference struct {
	*Comparer
	d *Difference
}

func (*lastDifference) Start() error { return nil }

func (l *lastDifference) Finish() error {
	_, l.d = l.Comparer.Finish()
	return nil
}

func marked(parts ...[]Event) []Event {
	return slices.Concat([]Event{{caller, begin, 0}}, slices.Concat(parts...), []Event{{caller + 0xf0, end, 0}})
}

func allocate(size, at uint64) []Event {
	return []Event{{caller + 0x20, allocator, size}, {allocator + 1, access, at / 8}, {allocator + 9, caller + 0x25, at}}
}

func read(address uint64) []Event { return []Event{{callee + 0x10, access, address}} }

func TestFilter(t *testing.T) {
	enter := []Event{{caller + 0x10, callee, 7}, {callee, access, 0x8000}}
	preempt := []Event{
		{callee + 4, callee + 0x80, 0}, {callee + 0x80, access, 0x9000}, {callee + 0x88, morestack, 0},
		{morestack + 1, allocator, 64}, {allocator + 2, callee + 0x8d, 0},
		{callee + 0x8d, access, 0x9000}, {callee + 0x90, callee, 0}, {callee, access, 0x8000},
	}
	assert := func(random uint64) []Event {
		return []Event{{caller + 0x30, typeAssert, random}, {typeAssert + 1, access, random}, {typeAssert + 9, caller + 0x35, 0}}
	}
	long := slices.Repeat(read(1), batchSize+held-1)
	for _, test := range []struct {
		name string
		a, b []Event
		want string
	}{
		{"preemption", marked(enter, read(1)), marked(enter, preempt, preempt, read(1)), ""},
		{"preemption at a batch's end", marked(long, enter, read(1)), marked(long, enter, preempt, read(1)), ""},
		{"a type assertion", marked(assert(1)), marked(assert(2)), ""},
		{"another block", marked(allocate(32, 0x5000), read(0x501f)), marked(allocate(32, 0x7000), read(0x701f)), ""},
		{"another offset", marked(allocate(32, 0x5000), read(0x5000)), marked(allocate(32, 0x7000), read(0x7001)), "an address in callee"},
		{"past the block", marked(allocate(32, 0x5000), read(0x5020)), marked(allocate(32, 0x7000), read(0x7020)), "an address in callee"},
		{"another size", marked(allocate(32, 0x5000)), marked(allocate(48, 0x5000)), "an allocation in caller"},
		{"an address after preemption", marked(enter, read(1)), marked(enter, preempt, read(2)), "event 2, an address in callee"},
		{"a high address bit", marked(read(1)), marked(read(1 + 1<<46)), "event 0, an address in callee"},
		{"a longer trace", marked(enter), marked(enter, enter), "event 2, a jump in caller"},
		{"a shorter trace", marked(enter, enter), marked(enter), "event 2, the end in callee"},
	} {
		p := madeUpProgram()
		sink := &lastDifference{Comparer: NewComparer(p)}
		f := NewFilter(p, sink)
		for _, e := range slices.Concat(test.a, test.b) {
			if err := f.Consume([]Event{e}); err != nil {
				t.Fatalf("%s: %v", test.name, err)
			}
		}
		if (sink.d == nil) != (test.want == "") || sink.d != nil && !strings.Contains(sink.d.String(), test.want) {
			t.Errorf("%s: got %v, want %q", test.name, sink.d, test.want)
		}
	}
}

func TestBrokenMarkers(t *testing.T) {
	whole := marked(read(1))
	for want, events := range map[string][]Event{
		"outside the markers": whole[1:],
		"last trace":          whole[:2],
		"a trace has no end":  slices.Concat(whole[:2], whole),
		"never came back":     marked(allocate(8, 0x5000)[:2]),
		"outside a prologue":  marked([]Event{{callee + 0x88, morestack, 0}}),
	} {
		p := madeUpProgram()
		f := NewFilter(p, &lastDifference{Comparer: NewComparer(p)})
		err := f.Consume(events)
		if err == nil {
			err = f.Close()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
