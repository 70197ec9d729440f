package main

import (
	"strings"
	"testing"

	"github.com/etajac/etajac/tools/ctcheck/internal/trace"
)

func TestConfirmPath(t *testing.T) {
	const inGo, sumsInGo = "smallchar.(*portableField5e37).Mul", "smallchar.(*portableField5e37).RunSums"
	for _, test := range []struct {
		set       string
		path      path
		operation string
		called    string
		ok        bool
	}{
		{"as5-5e37", portable, "Add", inGo, true},
		{"as5-5e37", portable, "Add", inGo + " mul5e37AVX2", false},
		{"as5-5e37", portable, "Add", "", false},
		{"as5-5e37", portable, "ScalarMult", inGo, false},
		{"as5-5e37", portable, "ScalarMult", inGo + " " + sumsInGo, true},
		{"as5-5e37", assembly, "Add", inGo + " mul5e37AVX2", true},
		{"as5-5e37", assembly, "Add", inGo, false},
		{"as5-5e37", avx512, "Add", inGo + " mul5e37AVX2", false},
		{"mestre5-k127", assembly, "Add", "mestre5k127SumMULX", true},
		{"mestre5-k127", assembly, "ECDH", "mestre5k127SumMULX chainAVX2", true},
		{"mestre5-k127", assembly, "ECDH", "mestre5k127StepMULX", false},
		{"mestre5-k127", mulx, "ECDH", "mestre5k127StepMULX", true},
		{"mestre5-k127", mulx, "ECDH", "mestre5k127StepMULX scanAVX2", false},
		{"mestre5-k127", avx512, "ECDHBatch", "chainIFMA", false},
	} {
		var called []trace.Place
		for name := range strings.FieldsSeq(test.called) {
			f := trace.Place{Function: "github.com/etajac/etajac/internal/" + name, File: "f_amd64.s"}
			if strings.Contains(name, "(") {
				f.File = "f.go"
			}
			called = append(called, f)
		}
		err := job{set: test.set, path: test.path}.confirmPath([]trace.Comparison{{Name: test.operation}}, called)
		if (err == nil) != test.ok {
			t.Errorf("%+v: %v", test, err)
		}
	}
}
