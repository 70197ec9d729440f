// This program runs the tests' jobs on the CPU. They add the assembly, and the
// table of its functions.
package main

import (
	"encoding/gob"
	"log"
	"os"
	"unsafe"
)

type words [24]uint64

type function struct {
	name string
	run  func(words)
}

var jobs []struct {
	Name   string
	Words  words
	Memory [][]byte
}

func main() {
	if err := gob.NewDecoder(os.Stdin).Decode(&jobs); err != nil {
		log.Fatal(err)
	}
	byName := map[string]func(words){}
	for _, f := range functions {
		byName[f.name] = f.run
	}
	for _, j := range jobs {
		for i, data := range j.Memory {
			if len(data) > 0 {
				room := make([]byte, len(data)+64)
				j.Memory[i] = append(room[-uintptr(unsafe.Pointer(&room[0]))%64:][:0], data...)
				j.Words[i] = uint64(uintptr(unsafe.Pointer(&j.Memory[i][0])))
			}
		}
		byName[j.Name](j.Words)
	}
	if err := gob.NewEncoder(os.Stdout).Encode(jobs); err != nil {
		log.Fatal(err)
	}
}
