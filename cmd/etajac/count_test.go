package main

import (
	"testing"
	"time"
)

// The polynomials are PARI/GP's.
func TestCount(t *testing.T) {
	s := newSession(t)
	for flags, want := range map[string]string{
		"mestre --genus 2 --field 2^10-15 --s 2 --t 196":                 "x^4 + 27*x^3 + 2189*x^2 + 27243*x + 1018081\nOrder: 1047541\nTwist: 993001 (prime)\n",
		"artin-schreier --genus 2 --field 5^3 --t 7":                     "x^4 + 3*x^3 + 151*x^2 + 375*x + 15625\nOrder: 16155\nTwist: 15399\nModulus: z^3 + z + 1\n",
		"artin-schreier --genus 2 --field 5^3 --t 7 --modulus z^3+z^2-4": "x^4 - 12*x^3 + 286*x^2 - 1500*x + 15625\nOrder: 14400\nTwist: 17424\nModulus: z^3 + z^2 + 1\n",
		"cyclotomic --genus 3 --field 113 --t 5":                         "x^6 + 143*x^4 + 728*x^3 + 16159*x^2 + 1442897\nOrder: 1459928\nTwist: 1458472\n",
	} {
		if o := s.ok("params count --family " + flags); o.stdout != want {
			t.Errorf("%s: got %+v", flags, o)
		}
	}
	for flags, message := range map[string]string{
		"--field 101 --s 2":                       "needs --t",
		"--field 101 --t 3":                       "needs s",
		"--field 101 --s 2 --t z+1":               "--t is a whole number",
		"--field 101 --s -2 --t 3":                "--s is a whole number",
		"--field 101 --s 2 --t 3 --tau 0x1":       "--tau is a whole number",
		"--field 101 --s 0 --t 3":                 "singular",
		"--field 2^255-19 --s 2 --t 3":            "reaches 2^130",
		"--field 11^31 --s 2 --t 3 --gp ./absent": "pari-gp",
	} {
		s.refuses(2, message, "params count --family mestre --genus 2 "+flags)
	}
	s.contains(countLine("X", 40, 61*time.Second), "by X for 1m1s, about 40% done")
}
