package trace

// Plan is what the traced program tells the checker: its traces, in order.
type Plan struct {
	Features    string // the CPU features in use, as package cpufeature writes them
	Comparisons []Comparison
}

// Comparison is one operation on several secrets, with one trace for each case.
type Comparison struct {
	Name  string
	Cases []string
	// Leak is empty if the traces must be equal. Otherwise they must differ, and
	// first in the function of that name.
	Leak string
}
