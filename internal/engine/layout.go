package engine

import "github.com/etajac/etajac/internal/engine/vm"

// Each type here is a view of words, in one of package formula's layouts. They
// are structs so that neither a bare slice nor another layout can stand in.
type (
	// Class is any class of the Jacobian: u_0 .. u_g, v_0 .. v_{g-1}.
	Class view
	// Scalar is little-endian limbs below the order. Where one is optional, the
	// zero value stands for none.
	Scalar view

	// point is a class of degree g in weighted coordinates: an entry's parts, Z, W.
	point view
	// entry is an affine class of degree g: u_0 .. u_{g-1}, v_0 .. v_{g-1}.
	entry view
	// signedEntry is an entry, then the lanes in which it is to be negated.
	signedEntry view
	// fraction is a class's parts, not normalised, then v's denominator.
	fraction view
)

type view = struct{ words []uint64 }

// AsClass views words, of length Words, as a class.
func AsClass(words []uint64) Class { return Class{words} }

// AsScalar views limbs as a scalar.
func AsScalar(limbs []uint64) Scalar { return Scalar{limbs} }

// Words returns the words that x views.
func (x Class) Words() []uint64 { return x.words }

// Set copies x into z.
func (z Class) Set(x Class) { copy(z.words, x.words) }

// Set copies k into z.
func (z Scalar) Set(k Scalar) { copy(z.words, k.words) }

func (z Scalar) given() bool { return len(z.words) > 0 }

func assign[T ~view](z, x T) { copy(view(z).words, view(x).words) }

// clone returns a copy of x in w.
func clone[T ~view](w *vm.Work, x T) T { return T{w.Copy(view(x).words)} }

// row is values of one layout, stride words apart.
type row[T ~view] struct {
	words  []uint64
	stride int
}

func takeRow[T ~view](w *vm.Work, count, stride int) row[T] {
	return row[T]{w.Take(count * stride), stride}
}

// only returns the row that holds x alone.
func only[T ~view](x T) row[T] { return row[T]{view(x).words, len(view(x).words)} }

func (r row[T]) len() int   { return len(r.words) / r.stride }
func (r row[T]) at(i int) T { return T{r.words[i*r.stride:][:r.stride]} }

// part returns count values, starting at from.
func (r row[T]) part(from, count int) row[T] {
	return row[T]{r.words[from*r.stride:][:count*r.stride], r.stride}
}

// layout knows the sizes and the parts of each type, for one curve and field.
// A part is a field element, as package arith takes it.
type layout struct {
	genus int
	n     int // the words of a field element
}

func (l *layout) entryWords() int { return 2 * l.genus * l.n }
func (l *layout) classWords() int { return l.entryWords() + l.n }
func (l *layout) pointWords() int { return l.entryWords() + 2*l.n }

// entryStride pads the entries of a table to whole cache lines, for the scans.
func (l *layout) entryStride() int { return vm.Aligned(l.entryWords()) }

// element returns field element i of a run of them.
func (l *layout) element(run []uint64, i int) []uint64 { return run[i*l.n:][:l.n] }

func (l *layout) u(x Class, i int) []uint64          { return l.element(x.words, i) }
func (l *layout) v(x Class, i int) []uint64          { return l.element(x.words, l.genus+1+i) }
func (l *layout) pointV(p point, i int) []uint64     { return l.element(p.words, l.genus+i) }
func (l *layout) pointZ(p point) []uint64            { return l.element(p.words, 2*l.genus) }
func (l *layout) pointW(p point) []uint64            { return l.element(p.words, 2*l.genus+1) }
func (l *layout) denominator(f fraction) []uint64    { return l.element(f.words, 2*l.genus+1) }
func (l *layout) entryOf(s signedEntry) entry        { return entry{s.words[:l.entryWords()]} }
func (l *layout) negatedLanes(s signedEntry) *uint64 { return &s.words[l.entryWords()] }

// affinePart returns the entry of a point with Z = W = 1.
func (l *layout) affinePart(p point) entry { return entry{p.words[:l.entryWords()]} }

// Values taken from a Work have arbitrary contents.

func (l *layout) takeElement(w *vm.Work) []uint64  { return w.Take(l.n) }
func (l *layout) takeClass(w *vm.Work) Class       { return Class{w.Take(l.classWords())} }
func (l *layout) takePoint(w *vm.Work) point       { return point{w.Take(l.pointWords())} }
func (l *layout) takeFraction(w *vm.Work) fraction { return fraction{w.Take(l.classWords() + l.n)} }

// takeSignedEntry leaves room for a scan, which writes a whole stride.
func (l *layout) takeSignedEntry(w *vm.Work) signedEntry {
	return signedEntry{w.Zeros(l.entryStride() + l.n)}
}

func (l *layout) takePoints(w *vm.Work, count int) row[point] {
	return takeRow[point](w, count, l.pointWords())
}

func (l *layout) takeEntries(w *vm.Work, count int) row[entry] {
	return takeRow[entry](w, count, l.entryStride())
}

func (l *layout) newClass() Class { return Class{make([]uint64, l.classWords())} }

func (l *layout) newEntries(count int) row[entry] {
	return row[entry]{make([]uint64, count*l.entryStride()), l.entryStride()}
}
