// Package etajac is key agreement and Schnorr signatures over Jacobians of
// genus 2 and 3. It is unaudited and not standardised.
package etajac

//go:generate go run -C tools/gen -tags purego .
