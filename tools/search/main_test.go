package main

import (
	"math/big"
	"strings"
	"testing"

	"github.com/etajac/etajac/params"
)

// The expected orders are PARI/GP's.
func TestRulesOnASmallField(t *testing.T) {
	p := big.NewInt(1019)
	for _, c := range []struct{ args, input, first, last string }{
		{"mestre5-p127", "", "1: found", "t = 1, n = 1093069"},
		{"mestre5-p127 2", "", "2: ", "13: found s = 2, t = 13, n = 1002721"},
		{"mestre5-k127", "3,7,8 56 66 203 811\n4,5,11 21 168 97 340 120 341\n1,3,8 27 501 74 455\n", "3,7,8: no model has", "1,3,8: found s = 27, t = 501, n = 67061"},
	} {
		var out strings.Builder
		err := run(p, strings.Fields(c.args), strings.NewReader(c.input), &out)
		if got := out.String(); err != nil || !strings.HasPrefix(got, c.first) || !strings.HasSuffix(got, c.last+"\n") {
			t.Errorf("%s: got %q, %v", c.args, got, err)
		}
	}
	for _, c := range []struct{ args, input, message string }{
		{"", "", "usage"}, {"other", "", "usage"}, {"mestre5-p127 x", "", "no candidate has"},
		{"mestre5-k127", "", "no candidate passed"}, {"mestre5-k127", "a 1\n", "pairs"}, {"mestre5-k127", "a 1 1019\n", "below p"},
		{"mestre5-k127", "a 0 1\n", "singular"},
	} {
		if err := run(p, strings.Fields(c.args), strings.NewReader(c.input), new(strings.Builder)); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// The line is the start of the last that mestre5-k127.gp needs to print.
func TestLeastModelIsTheNamedSet(t *testing.T) {
	const s, tt = "29670500136314480500790892618716484633", "88695582392209431470372849988819044081"
	set, err := params.ByName("mestre5-k127")
	if err != nil {
		t.Fatal(err)
	}
	candidates, err := readCandidates(set.Endomorphism().Curve().Field(),
		strings.NewReader("5,11,24 5356874589354021224545472597951776970 138730857191182446542345664090146798150 "+s+" "+tt))
	if err != nil {
		t.Fatal(err)
	}
	v, err := candidates[0].leastModel(new(big.Int).Lsh(set.Order(), 4))
	if err != nil || !v.passed || !strings.Contains(v.text, "s = "+s+", t = "+tt) {
		t.Errorf("got %+v, %v", v, err)
	}
}
