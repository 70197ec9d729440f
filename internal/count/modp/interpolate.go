package modp

// Progression is the points 1, g, g^2 and so on, at which evaluation is one
// product of polynomials (Bluestein, 1970).
type Progression struct {
	r      *Ring
	g      Element
	points []Element
}

// Progression returns the powers of g, which is not 0.
func (r *Ring) Progression(g Element) *Progression { return &Progression{r, g, []Element{r.K.one}} }

// Point returns g^i, or false if the progression has begun to repeat by then.
func (p *Progression) Point(i int) (Element, bool) {
	for len(p.points) <= i {
		next := p.r.K.Mul(p.points[len(p.points)-1], p.g)
		if next == p.r.K.one {
			return Element{}, false
		}
		p.points = append(p.points, next)
	}
	return p.points[i], true
}

// chirp returns g^T(i) for i below n, where T(i) = i (i - 1)/2.
func (k *Field) chirp(g Element, n int) []Element {
	out := make([]Element, n)
	for i, value, step := 0, k.one, k.one; i < n; i++ {
		out[i], value, step = value, k.Mul(value, step), k.Mul(step, g)
	}
	return out
}

// Eval returns a's values at the first n points, by i j = T(i+j) - T(i) - T(j).
func (p *Progression) Eval(a Poly, n int) []Element {
	if len(a) == 0 {
		return make([]Element, n)
	}
	k, length := p.r.K, len(a)+n-1
	down, weighted := k.chirp(k.Inverse(p.g), max(len(a), n)), make([]Element, len(a))
	for i, c := range a {
		weighted[len(a)-1-i] = k.Mul(c, down[i])
	}
	values := p.r.c.cyclic(weighted, k.chirp(p.g, length), transformSize(length), len(a)-1, length)
	for j := range values {
		values[j] = k.Mul(values[j], down[j])
	}
	return values
}

// Nodes is some points of a progression, to interpolate through.
type Nodes struct {
	Vanishing Poly // monic, with the nodes as its roots

	p       *Progression
	indexes []int
	weights []Element // 1/Vanishing' at each node
}

// Nodes selects points, by rising indexes that Point has accepted.
func (p *Progression) Nodes(indexes []int) *Nodes {
	n := &Nodes{Vanishing: p.vanishing(indexes), p: p, indexes: indexes}
	slopes := p.Eval(p.r.Derivative(n.Vanishing), indexes[len(indexes)-1]+1)
	for _, i := range indexes {
		n.weights = append(n.weights, slopes[i])
	}
	p.r.K.InvertAll(n.weights, slopes)
	return n
}

func (p *Progression) vanishing(indexes []int) Poly {
	if half := len(indexes) / 2; half > 0 {
		return p.r.Mul(p.vanishing(indexes[:half]), p.vanishing(indexes[half:]))
	}
	return Poly{p.r.K.Neg(p.points[indexes[0]]), p.r.K.one}
}

// Interpolate returns the polynomial of least degree with the given values at
// the nodes. Over Vanishing it is a sum of c_i/(x - g^i), whose series in 1/x
// has the values of the polynomial c at the progression as its coefficients.
func (n *Nodes) Interpolate(values []Element) Poly {
	c := make([]Element, n.indexes[len(n.indexes)-1]+1)
	for j, i := range n.indexes {
		c[i] = n.p.r.K.Mul(values[j], n.weights[j])
	}
	return n.p.r.Numerator(n.Vanishing, n.p.Eval(NewPoly(c...), len(n.indexes)))
}
