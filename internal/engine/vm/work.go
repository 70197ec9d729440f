package vm

import (
	"math/bits"
	"sync"
)

// Work is the scratch memory of one operation, handed out like a stack.
//
// Whatever is passed through an interface escapes to the heap. Operands are
// therefore copied into a pooled Work first, and operations allocate nothing.
type Work struct {
	words      []uint64
	used, peak int
	outgrown   [][]uint64 // earlier buffers, still in use until Release
}

var pool = sync.Pool{New: func() any { return new(Work) }}

// Acquire returns an empty Work.
func Acquire() *Work { return pool.Get().(*Work) }

// Release wipes w, whose memory must no longer be used.
func (w *Work) Release() {
	for _, old := range w.outgrown {
		clear(old)
	}
	clear(w.words[:w.peak])
	w.used, w.peak, w.outgrown = 0, 0, nil
	pool.Put(w)
}

// Aligned rounds a count of words up to whole cache lines.
func Aligned(n int) int { return (n + 7) &^ 7 }

// Take returns n words with arbitrary contents, starting on a cache line.
func (w *Work) Take(n int) []uint64 {
	start := w.used
	w.used += Aligned(n)
	if w.used > w.peak {
		w.reach()
	}
	return w.words[start : start+n : start+n]
}

func (w *Work) reach() {
	w.peak = w.used
	if w.used > len(w.words) {
		w.outgrown = append(w.outgrown, w.words)
		// The allocator aligns a buffer whose size is a power of two.
		w.words = make([]uint64, max(2048, 1<<bits.Len(uint(w.used))))
	}
}

// Copy returns a copy of x.
func (w *Work) Copy(x []uint64) []uint64 {
	z := w.Take(len(x))
	copy(z, x)
	return z
}

// Zeros returns n zero words.
func (w *Work) Zeros(n int) []uint64 {
	z := w.Take(n)
	clear(z)
	return z
}

// Mark returns a position for Rewind.
func (w *Work) Mark() int { return w.used }

// Rewind gives back all that was taken since the mark.
func (w *Work) Rewind(mark int) { w.used = mark }
