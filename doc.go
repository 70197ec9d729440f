// Package etajac is key agreement and Schnorr signatures over Jacobians of
// genus 2 and 3. It is unaudited and not standardised: where you need a
// standard, use [crypto/ecdh] and [crypto/ed25519].
//
// This package exports nothing. The library is in the packages below it.
//
// # Where to start
//
// Every key belongs to a group, and both sides must use the same one. For new
// key agreement and signatures, take [github.com/etajac/etajac/group.K127].
// group.Default is another group, which never changes, so its keys keep working.
//
//	key, err := kex.GenerateKey(group.K127(), nil)
//
// Then read the package for your task:
//
//   - [github.com/etajac/etajac/kex] agrees a secret, in the shape of crypto/ecdh.
//   - [github.com/etajac/etajac/sign] signs, in the shape of crypto/ed25519.
//   - [github.com/etajac/etajac/keyfile] reads and writes the keys and
//     signatures of the etajac command.
//   - [github.com/etajac/etajac/hybrid] joins key agreement with ML-KEM. No
//     group alone resists a quantum computer.
//   - [github.com/etajac/etajac/group] is the constant-time group of prime
//     order, for protocols of your own.
//   - [github.com/etajac/etajac/params] names, checks and finds parameter sets.
//
// Adapters for circl, Noise and age are in the folders below group, kex, sign
// and hybrid.
//
// # The paper's algorithms
//
// Packages field, hec, endo, encoding and glv follow Kohel and Smith,
// "Efficiently Computable Endomorphisms for Hyperelliptic Curves" (2006). They
// are for study and public data, and only what says so is constant-time. The
// program in examples/paper goes through the paper's example with them.
package etajac

//go:generate go run -C tools/gen -tags purego .
